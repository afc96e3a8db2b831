"""Summaries, HDF5 and figures."""
