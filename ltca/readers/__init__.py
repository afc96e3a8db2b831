"""Reads tables and logged channels from users' files, block by block."""
