"""The chain from a location and its borings to design parameters."""
