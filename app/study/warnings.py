"""The warnings that only the whole job can give."""

from app.core.notices import WarningKind

_PLATE_CHECK = ("design.verify_by_plate",)


def _uses_less(code: str, user: str) -> WarningKind:
    return WarningKind(
        code,
        "critical",
        f"The {user} uses less movement than this study finds: {{gaps}}. The slab may be too weak for this soil.",
        "Check it for the larger values, or leave the values out to take the site's.",
        cannot_be_accepted=True,
    )


DESIGN_USES_LESS = _uses_less("slab_design_uses_less", "slab design")
ANALYSIS_USES_LESS = _uses_less("plate_analysis_uses_less", "plate analysis")
CALCULATION_USES_LESS = _uses_less("calculation_uses_less", "calculation")
MUST_BE_RERUN = WarningKind(
    "must_be_rerun",
    "critical",
    "This must be re-run. Its y_m was computed by release 0.1.0, whose suction method gave only 0.4 to 0.7 of the "
    "published movements.",
    "Do not design with these values, and check again any slab that was.",
    cannot_be_accepted=True,
)
EDITION_NOT_NAMED = WarningKind(
    "edition_not_named",
    "critical",
    "No edition was chosen, so the slab was checked by {edition}. On this soil pti-2008 gives much more movement.",
    "Name the edition to design by.",
    ("edition",),
    cannot_be_accepted=True,
)
GOVERNING_BORING_UNTESTED = WarningKind(
    "governing_boring_untested",
    "critical",
    "The site's y_m comes from {borings}, where nothing was tested in the ground that moves. The borings that were "
    "tested there give at most {center} for center lift and {edge} for edge lift. The larger values are kept, on the "
    "safe side.",
    "Test that ground before you design for them, or for less.",
)
CORNERS_NOT_CHECKED = WarningKind(
    "corners_not_checked",
    "critical",
    "The slab is not a rectangle, and the design equations see it only as overlapping rectangles. They miss the "
    "stress at an inside corner, which can be twice the limit in a slab that they pass.",
    "Turn on the plate check.",
    _PLATE_CHECK,
)
OPENINGS_NOT_CHECKED = WarningKind(
    "openings_not_checked",
    "critical",
    "The drawing has openings, and the design equations cannot see them, so the slab is checked as solid. It is "
    "weaker than that.",
    "Turn on the plate check.",
    _PLATE_CHECK,
)
_LOADS = (
    "That suits one storey of brick veneer. Heavier walls raise center lift's moments, and lighter ones raise edge "
    "lift's deflection."
)
LOADS_ASSUMED = WarningKind(
    "loads_assumed",
    "critical",
    f"No loads were given, so the walls are taken as {{perimeter}}. {_LOADS}",
    "Give the house's own loads before the slab is built.",
    ("design.loads",),
)
LOADS_AND_BEARING_ASSUMED = WarningKind(
    "loads_assumed",
    "critical",
    f"No loads were given, so the walls are taken as {{perimeter}} and the allowable bearing as {{bearing}}. {_LOADS}",
    "Give the house's own loads and the allowable bearing before the slab is built.",
    ("design.loads", "design.allowable_bearing"),
)
PARTITION_NOT_ANALYSED = WarningKind(
    "partition_not_analysed",
    "caution",
    "The plate analysis leaves out the design's partition load, which has no place on the plan. The slab may bend "
    "more under that wall.",
    "Draw it as a line load.",
    ("analysis.loads",),
)
_ON_FILL = "y_m relies on {depth} of select fill in place of the top of the ground."
_PONDING = "Clay under it can still heave if water ponds in it."
FILL_RELIED_ON = WarningKind(
    "fill_relied_on", "caution", f"{_ON_FILL} {_PONDING}", "Put the fill and its drainage on the drawings.", ("fill",)
)
NON_PLASTIC_FILL_RELIED_ON = WarningKind(
    "fill_relied_on",
    "caution",
    f"{_ON_FILL} It is taken as non-plastic. {_PONDING}",
    "If it has any plasticity, give its limits. Put the fill and its drainage on the drawings.",
    ("fill",),
)
BORINGS_NOT_CHOSEN = WarningKind(
    "borings_not_chosen",
    "caution",
    "The study leaves out {count:,} of the borings in {name}. Any that is on this site may govern.",
    "Add those that are.",
)
ACCEPTANCE_REFUSED = WarningKind(
    "acceptance_refused",
    "caution",
    "A failed check or a job outside the method cannot be accepted, so the reason given for {codes} is not counted.",
    "Change the job until that warning goes.",
    ("accepted",),
)
ACCEPTANCE_LAPSED = WarningKind(
    "acceptance_lapsed",
    "note",
    "The finding of {codes} has changed since it was accepted, so the reason is not counted.",
    "Read it, and accept it again if the reason holds.",
    ("accepted",),
)
ACCEPTANCE_UNUSED = WarningKind(
    "acceptance_unused",
    "note",
    "A reason was given for accepting {codes}, but the job has no such warning.",
    "Check the code's spelling, or leave it out.",
    ("accepted",),
)
