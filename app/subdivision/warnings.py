"""The warnings that only a whole subdivision can give."""

from app.core.notices import WarningKind

LOTS_STAND_APART = WarningKind(
    "lots_stand_apart",
    "critical",
    "There is no foundation type for {count} of the {total} lots, and the cost leaves them out.",
    "A lot that stands apart has its reason beside it. Do not build it on a neighbour's slab.",
)
PLAN_UNUSED = WarningKind(
    "plan_unused", "note", "No lot is built to {plans}.", "Check the sheet's Plan column.", ("plans",)
)
PRICES_ASSUMED = WarningKind(
    "prices_assumed",
    "caution",
    "No prices were given for the slabs, so the costs rest on placeholders. They rank the slabs, and are no estimate.",
    "Give your own prices.",
    ("design.prices",),
)
