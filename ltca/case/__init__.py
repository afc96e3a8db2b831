"""The case file: typed models, reading, checks and materials."""
