"""Laboratory files, read into samples and paired into profiles."""
