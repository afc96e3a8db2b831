"""Whole jobs, and the cache that they share."""
