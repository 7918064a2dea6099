"""What a design's plate check says of the outline that it was handed."""

from app.core.notices import WarningKind

OUTLINE_STRAIGHTENED = WarningKind(
    "outline_straightened",
    "note",
    "Edges that were drawn slightly off square were made square. No corner moved more than {moved}.",
    fields=("slab.outline",),
)
