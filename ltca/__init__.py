"""Loaded tooth contact and fatigue life of bevel and hypoid gears.

import ltca
ltca.run("pair.toml").life.hours
"""

import lazy_loader

__version__ = "0.1.0"

# The public names stand in __init__.pyi. Each is imported on first use, so that `ltca --help` does not wait for numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
