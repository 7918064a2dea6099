"""A sheet of lots, read into one request for each lot."""
