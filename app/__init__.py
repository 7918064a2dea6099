"""Claymound. The HTTP API and the command line are the public interface; these modules are internal."""

__version__ = "0.3.0"
