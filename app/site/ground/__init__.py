"""The ground under a site: its layers, what stands in for missing tests, fill, and deep clay."""
