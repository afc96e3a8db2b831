"""Wöhler curves, damage and life."""
