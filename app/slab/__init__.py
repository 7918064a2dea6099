"""Slab design by equation."""
