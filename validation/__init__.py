"""Comparisons with references that we did not make. Each module's `rows` gives its part of the manual's table."""
