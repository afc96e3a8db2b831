"""Results in a Python session: their text, HTML, tables and figures."""
