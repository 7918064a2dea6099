"""Warnings about the soil that a slab is handed."""

from app.core.notices import WarningKind

EDITION_MISMATCH = WarningKind(
    "edition_mismatch",
    "caution",
    "The soil values were worked out by {soil}, but the slab is checked by {slab}. The editions' charts differ.",
    "Use one edition for both.",
    ("edition",),
)
