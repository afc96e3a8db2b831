"""The models that CalculiX solves for us."""
