"""Finding the slab in a DXF drawing."""
