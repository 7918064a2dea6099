"""A tract of lots and a few house plans to a few foundation types for each plan."""
