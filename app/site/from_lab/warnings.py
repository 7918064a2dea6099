"""What a site says of the doubts in the laboratory file that it came from."""

from app.core.notices import WarningKind

DOUBTS_WITHOUT_EFFECT = WarningKind(
    "doubts_without_effect",
    "note",
    "Some doubts about the laboratory file cannot raise this site's movement, so they are not critical. They concern "
    "another boring, a depth or a test that does not count, or a reading that gives no more.",
)
OTHER_READING_MOVES_MORE = WarningKind(
    "other_reading_moves_more",
    "caution",
    "Read another way ({reading}), the laboratory file gives more movement: y_m is then {center} for center lift and "
    "{edge} for edge lift.",
    "Say which reading is right.",
)
