"""The warnings of a firm's own chart, as it is stored."""

from app.core.notices import WarningKind

NOT_PRINTED = WarningKind(
    "not_printed",
    "caution",
    "Steps will show this chart as given, but its file marks the values as derived or unverified, not printed.",
)
VALUES_NOT_USED = WarningKind(
    "values_not_used",
    "caution",
    "A chart of this kind has no use for these columns: {columns}.",
    "Store each kind under its own name.",
    ("kind",),
)
COLUMN_NOT_READ = WarningKind(
    "column_not_read",
    "caution",
    "These name nothing in a chart, and were not read: {columns}.",
    "Reword any that should.",
    ("file",),
)
