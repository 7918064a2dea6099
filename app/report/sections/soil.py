"""The soil's movement: by boring, in other years, and beside barriers and trees."""

from dataclasses import replace

from app.core.models import MODES, Step
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.report.cells import BLANK, filled, fixed, label, result, spoken, strong, titled, words
from app.report.document import Block, Cell, Paragraph, Section, Table
from app.report.figures import movement
from app.report.figures.samples import mineral_chart, plasticity_chart
from app.report.sections.drawable import drawable
from app.report.sections.laboratory import classification_table, tests_table
from app.report.sections.records import inputs, listed
from app.report.sections.working import steps_table
from app.report.study import Profile, Study
from app.site.lifts import Conditions, Lifts
from app.site.ranges import Ranges
from app.site.scenarios import Scenarios
from app.soil.lift import Mounds

_INFLUENCES_NAMED = 3


def _lift_columns() -> list[str]:
    return [titled(f"{label(mode)} {name}", unit) for mode in MODES for name, unit in (("e_m", FEET), ("y_m", INCHES))]


def _lift_cells(lifts: Lifts) -> list[Cell]:
    both = (lifts.center_lift, lifts.edge_lift)
    return [cell for lift in both for cell in (result(lift.e_m, FEET), result(lift.y_m, INCHES))]


def soil_sections(study: Study) -> list[Section]:
    if study.site is None:
        return []
    blocks: list[Block] = _by_boring(study) if study.profiles[0].name else []
    blocks += [*drawable(movement.suction_profiles, study), *drawable(movement.mounds, study)]
    for profile in study.governing_profiles:
        blocks += _particulars(profile)
    blocks.append(_mound_table(study.site.answer.mounds))
    # Defaults that the answer does not rest on would only mislead.
    unused = {"layers", "borings", "location", "scenarios", "ranges"} | (
        {"flow", "cap_correction"} - study.site.request.model_fields_set
    )
    blocks += inputs(study.site.request, unused, "Values given for the site")
    return [Section("Soil movement", blocks), Section("Soil working", _working(study, study.site.steps))]


def _by_boring(study: Study) -> list[Block]:
    rows, failed = [], []
    for profile in study.profiles:
        governs = [what for what, boring in study.governors.items() if boring is profile]
        if site := profile.answer:
            swell = result(site.effective_swell.effective_swell if site.effective_swell else None, INCHES)
            values = [result(site.active_depth, FEET), *_lift_cells(site), swell]
            decides = [None, None, "center_lift", None, "edge_lift", "effective_swell"]
            marked = [strong(cell, what in governs) for cell, what in zip(values, decides, strict=True)]
            rows.append([words(profile.name, bool(governs)), *marked])
        elif error := profile.error:
            failed.append([words(profile.name), words(error.field), words(error.message)])
    columns = ["Boring", titled("Active depth", FEET), *_lift_columns(), titled("Effective swell", INCHES)]
    return [
        Table("Borings that could NOT be computed, and might have governed", ["Boring", "Field", "Why"], failed),
        filled("Movement by boring", columns, rows, "The values in bold govern."),
    ]


def _particulars(profile: Profile) -> list[Block]:
    site, of = profile.answer, f", {profile.name}" if profile.name else ""
    if site is None:
        return []
    tables = [_scenarios(site.scenarios)] if site.scenarios else []
    tables += [_ranges(site.ranges)] if site.ranges else []
    if swell := site.effective_swell:
        for name, slices in (("swell", swell.slices), ("shrink", swell.shrink_slices)):
            tables += listed(f"SOGAD {name}, by slice", slices)
    return [replace(table, caption=table.caption + of) for table in tables]


def _scenarios(scenarios: Scenarios) -> Table:
    rows = []
    for name, case in scenarios:
        if isinstance(case, Conditions):
            weather = [fixed(case.thornthwaite_index, 0), result(case.suction_pf, PF)]
            rows.append([words(label(name)), *weather, result(case.velocity, INCHES_PER_MONTH), *_lift_cells(case)])
    rows.append([strong(cell) for cell in (words("Envelope"), BLANK, BLANK, BLANK, *_lift_cells(scenarios.envelope))])
    columns = ["Case", "Index", titled("Suction", PF), titled("Velocity", INCHES_PER_MONTH), *_lift_columns()]
    return filled("Other years", columns, rows, "Derived. The design parameters are those of the normal year.")


def _ranges(ranges: Ranges) -> Table:
    rows = [
        [
            words(label(mode)),
            *(result(y_m, INCHES) for y_m in (spread.p10, spread.p50, spread.p90)),
            words("; ".join(f"{each.input} {each.share:.0f} %" for each in spread.influences[:_INFLUENCES_NAMED])),
        ]
        for mode in MODES
        if (spread := getattr(ranges, mode))
    ]
    columns = ["Mode", *(titled(name, INCHES) for name in ("10th percentile", "Median", "90th percentile"))]
    spreads = "; ".join(f"{spoken(name)} {spread:g}" for name, spread in ranges.spreads if spread is not None)
    note = (
        f"Derived from {ranges.samples:,} draws of the inputs (seed {ranges.seed}); the method's own error is not "
        f"included. Standard deviations, assumed unless given: {spreads}."
    )
    return Table("Range of y_m", [*columns, "Largest shares of the variance"], rows, note)


def _mound_table(mounds: Mounds) -> Table:
    rows = [
        [words(label(mode)), result(point.distance, FEET), result(point.movement, INCHES)]
        for mode in MODES
        for point in getattr(mounds, mode) or []
    ]
    columns = ["Mode", titled("Distance in from the edge", FEET), titled("Movement", INCHES)]
    return Table("The mounds, point by point", columns, rows, "Derived.", workbook_only=True)


def _working(study: Study, steps: list[Step]) -> list[Block]:
    """A printed report shows the working of the borings that govern, and a workbook that of all."""
    if not study.profiles[0].name:
        return [steps_table("Site", steps)]
    by_path: dict[str, list[Step]] = {}
    path = ""
    for step in steps:
        # A step without a field belongs with the one before it.
        if step.field:
            path = ".".join(step.field.split(".")[:3]) + "." if step.field.startswith("borings.") else ""
        by_path.setdefault(path, []).append(step)
    shown = study.governing_profiles
    blocks: list[Block] = [steps_table("Site", by_path.pop("", []))]
    blocks += [steps_table(f"Boring {profile.name}", by_path.pop(profile.path, [])) for profile in shown]
    if others := [step for group in by_path.values() for step in group]:
        blocks.insert(0, Paragraph("The borings that do not govern follow the same steps; the XLSX report lists them."))
        blocks.append(steps_table("The other borings", others, workbook_only=True))
    return blocks


def seasonal_sections(study: Study) -> list[Section]:
    if study.seasonal is None:
        return []
    request, answer = study.seasonal.request, study.seasonal.answer
    reached = {None: "", True: "yes", False: "NO"}[answer.target_reached]
    found = filled(
        "Movement by the diffusion model",
        [*_lift_columns(), titled("Barrier depth", FEET), "Target y_m reached"],
        [[*_lift_cells(answer), result(answer.barrier_depth, FEET), words(reached)]],
        "Derived; not PTI DC10.5.",
    )
    blocks: list[Block] = [found, movement.seasonal_mounds(answer), movement.seasonal_suction(answer)]
    blocks += [*inputs(request, ("layers",)), tests_table([("", request.layers)])]
    blocks += [classification_table([("", answer.layers)]), _mound_table(answer.mounds)]
    if study.site is None:
        blocks += [*drawable(mineral_chart, study), *drawable(plasticity_chart, study)]
    working = steps_table("Diffusion model", study.seasonal.steps)
    return [Section("Seasonal movement", blocks), Section("Seasonal working", [working])]
