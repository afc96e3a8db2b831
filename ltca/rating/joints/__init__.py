"""What holds a gear on its shaft, and the clutch that starts it."""
