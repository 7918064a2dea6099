"""Numbers, text and tables, as a reader is shown them."""
