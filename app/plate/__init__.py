"""Finite-element analysis of the slab as drawn."""
