"""What every layer uses: errors, array types, compiled kernels and safe file writing."""
