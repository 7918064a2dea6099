"""The sections of a report, each from the answer that it describes."""
