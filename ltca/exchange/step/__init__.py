"""Both gears as solids in a STEP file. Only `solid` and `assembly` need OpenCASCADE."""
