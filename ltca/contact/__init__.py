"""Gaps, unloaded contact, the loaded solver and tiles."""
