"""From laboratory values and an index to soil movement."""
