"""Tooth mesh, finite elements, half-space and influence coefficients."""
