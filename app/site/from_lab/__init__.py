"""A site whose borings come from a laboratory's file."""
