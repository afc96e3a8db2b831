"""The search in the machine settings themselves."""
