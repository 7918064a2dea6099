"""Claymound. The HTTP API and the command line are the public interface; these modules are internal."""

from pathlib import Path

__version__ = "0.3.0"

PACKAGE = Path(__file__).resolve().parent
# `data/` and `migrations/` are inside the package in a wheel, and beside it in a checkout.
_ROOT = PACKAGE if (PACKAGE / "data").is_dir() else PACKAGE.parent
DATA = _ROOT / "data"
MIGRATIONS = _ROOT / "migrations"
