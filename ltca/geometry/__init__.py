"""Blank, cutting kinematics, flanks and ease-off."""
