"""The limits, the versions, and the block for the engineer's review."""

from app.core.display.tables import Table
from app.report.cells import facts_table, text_cell
from app.report.document import Block, Form, Items, Section
from app.report.summary.warnings import list_accepted
from app.study.parts import Study

_BASES = {
    "given": "Supplied for this job, or read from the firm's own chart.",
    "printed": "Stated in the source that is cited.",
    "derived": "Worked out from printed values or from first principles.",
    "unverified": "Believed to match a publication that could not be checked.",
}
_ALWAYS = ("This is a calculation, and no design until a licensed engineer has reviewed it.",)
_NOT_DC10_5 = ("It does not implement PTI DC10.5, the current standard, which a building code may require.",)
_FLOOR = (
    "The floor follows ACI 360R-06. It is taken to be in full contact with stable ground: curling, settlement and "
    "expansive soil are not allowed for.",
    "Each kind of load is checked on its own. Stresses under wheels and posts come from plate theory, not the charts.",
)
_ROUNDING = "Results are rounded for reading, and computed unrounded. The working shows one more figure."
_FROM_MEMORY = (
    "Parts of the pti-2008 method are written from memory, and the rest from second-hand sources. PTI's own text was "
    "not available to check it against, so its results are marked unverified.",
)
_OLDER_CHARTS = (
    "The built-in charts of suction, e_m and clay mineral, and the values of y_m, are not the printed charts and "
    "tables, which were not available to check them against.",
)
_SITE = (
    "Trees, watering, leaks, poor drainage, slopes and fill can cause more movement than is allowed for here. "
    "The borings stand for the soil only where they were drilled.",
)
_SEASONAL = ("The seasonal model is linear and two-dimensional. It is very sensitive to the diffusivity.",)
_DESIGN = (
    "The design equations are fitted to analyses of rectangles, and a warning says where this slab is outside their "
    "range. The superstructure is not designed here, and the plan's details are for the engineer to confirm.",
)
_PRESTRESSED = ("The slab's stresses are checked for uncracked concrete under service loads.",)
_REINFORCED = ("The ribs are expected to crack. Their bars are sized by ACI 318's rules as recalled, unverified.",)
_PLATE = ("The plate is elastic and uncracked, and its soil takes compression only. Its results are derived.",)
_STORED = (
    "This report shows a stored answer with the versions that gave it; nothing was recomputed. What that answer "
    "does not hold, such as a site's suction profiles and tables of y_m, is left out. A plan's schedules and details "
    "follow the present version's rules.",
)


def _list_limitations(study: Study, stored: bool) -> list[str]:
    editions = {part.answer.edition for part in study.parts if part is not study.floor}
    has_layers = any(boring.layers for boring in study.profiles)
    groups = [
        (_ALWAYS, True),
        (_NOT_DC10_5, study.parts != [study.floor]),
        (_FLOOR, study.floor),
        (_FROM_MEMORY, "pti-2008" in editions),
        (_OLDER_CHARTS, has_layers and study.site and study.site.answer.edition != "pti-2008"),
        (_SITE, has_layers),
        (_SEASONAL, study.seasonal),
        (_DESIGN, study.design),
        (_PRESTRESSED if study.design and study.design.answer.slab.post_tensioned else _REINFORCED, study.design),
        (_PLATE, study.analysis),
        (_STORED, stored),
    ]
    return [limit for group, applies in groups if applies for limit in group]


def review_form() -> Form:
    """Make the boxes for the engineer's review and seal."""
    boxes = {"Reviewed by": 2, "License number and state": 2, "Comments": 2, "Signature and date": 3, "Seal": 9}
    return Form(boxes, "Engineer's review")


def limits_in_brief(study: Study, stored: bool) -> list[Block]:
    """List the limits for a summary. They stay with the seal, so that nobody seals an empty page."""
    bases = " ".join(f"{name.capitalize()}: {meaning[0].lower()}{meaning[1:]}" for name, meaning in _BASES.items())
    version = f"Computed by Claymound {study.versions.get('claymound', '')}. The full report has the working."
    return [
        Items(
            "Limits", [*_list_limitations(study, stored), f"Each value has a basis. {bases}", version], with_next=True
        )
    ]


def versions_section(versions: dict[str, str]) -> Section:
    """Tabulate the versions of the program, and of the charts and maps that it read."""
    rows = [[text_cell(name), text_cell(version)] for name, version in versions.items()]
    return Section("Versions", [Table("The program, and each chart and map used", ["Item", "Version"], rows)])


def closing_sections(study: Study, stored: bool) -> list[Section]:
    """Build the sections that close a full report: the limits, the versions and the seal."""
    accepted = list_accepted(study.findings.warnings if study.findings else [])
    limits: list[Block] = [
        Items("", [*_list_limitations(study, stored), _ROUNDING]),
        facts_table("What each basis means", _BASES.items()),
    ]
    return [
        Section("Limits", limits),
        versions_section(study.versions),
        Section("Engineer's review", [*accepted, Form(review_form().boxes)]),
    ]
