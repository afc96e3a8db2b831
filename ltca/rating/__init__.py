"""The rating of bevel and hypoid gears by ISO 10300, method B1."""
