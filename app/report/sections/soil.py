"""The soil's movement: by boring, in other years, and beside barriers and trees."""

from dataclasses import replace
from typing import Any

from app.core.display.formatting import format_number
from app.core.display.tables import Cell, Table
from app.core.models import MODES, Step, in_mode
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.report.cells import (
    BLANK,
    fixed_cell,
    in_bold,
    label_with_unit,
    lift_columns,
    name_as_label,
    result_cell,
    show_result,
    text_cell,
)
from app.report.document import Block, Paragraph, Section
from app.report.figures import movement
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.samples import mineral_chart, plasticity_chart
from app.report.figures.soil_comparison import METHOD_NAMES, named_lifts, soil_comparison, swells
from app.report.sections.laboratory import classification_table, tests_table
from app.report.sections.records import input_tables, list_tables
from app.report.sections.working import steps_table
from app.site.methods.comparison import SoilComparison
from app.site.movement.advice import SiteFindings
from app.site.movement.lifts import Conditions
from app.site.movement.scenarios import Scenarios
from app.site.ranges.draws import WORDS
from app.site.ranges.percentiles import Ranges
from app.site.remedies.replacement import Replacement
from app.soil.envelope.cases import SUCTION_CASES, name_suction_case
from app.soil.lift import Mounds
from app.study.parts import Study, StudyBoring

_INFLUENCES_NAMED = 3
_OPTIONAL = {"flow", "cap_correction", "strict", "watered", "suction_change_pf", "dry_suction_pf", "barrier", "apron"}
_IBC = {
    "expansive": "By its expansion index, the soil is expansive under the IBC.",
    "presumed_expansive": "By the IBC's index tests the soil counts as expansive, unless an expansion index clears it.",
    "not_expansive": "By the IBC's tests, no tested layer is expansive.",
}


def _lift_cells(lifts: Any) -> list[Cell]:
    both = (lifts.center_lift, lifts.edge_lift)
    return [cell for lift in both for cell in (result_cell(lift.e_m, FEET), result_cell(lift.y_m, INCHES))]


def soil_sections(study: Study) -> list[Section]:
    """Build the sections on the soil's movement and its working."""
    if study.site is None:
        return []
    blocks: list[Block] = _boring_tables(study) if study.profiles[0].name else []
    blocks += _other_cases_blocks(study.site.answer)
    blocks += [*figure_if_possible(movement.suction_profiles, study), *figure_if_possible(movement.mounds, study)]
    for profile in study.governing_profiles:
        blocks += _profile_tables(profile, _uses_sogad(study))
    blocks.append(_mound_table(study.site.answer.mounds))
    # Defaults that the answer does not rest on would only mislead.
    request = study.site.request
    unused = {"layers", "borings", "location", "scenarios", "ranges"} | (_OPTIONAL - request.model_fields_set)
    blocks += input_tables(request, unused, "Values given for the site")
    return [
        Section("Soil movement", blocks),
        Section("Soil working", _working_blocks(study, study.site.steps), is_working=True),
    ]


def _uses_sogad(study: Study) -> bool:
    return study.design is None or study.design.answer.method == "sogad"


def _other_cases_blocks(found: SiteFindings) -> list[Block]:
    cases: dict[str, Any] = {}
    if found.suction_cases:
        for case in SUCTION_CASES:
            name = name_suction_case(case).capitalize() + (" (used)" if case == found.suction_case else "")
            cases[name] = found.suction_cases.in_case(case)
    if found.cross_check:
        cases = {"This edition (used)": found, "pti-2008, on bare ground": found.cross_check}
    if fill := found.replacement:
        cases[_label_fill_case(fill)] = fill
    rows = [
        [in_bold(cell, "(used)" in name) for cell in (text_cell(name), *_lift_cells(each))]
        for name, each in cases.items()
    ]
    effects = [
        [
            text_cell(name_as_label(mode)),
            result_cell(effect.bare_y_m, INCHES),
            fixed_cell(effect.ratio, 2),
            result_cell(in_mode(found, mode).y_m, INCHES),
        ]
        for mode in MODES
        if (effect := in_mode(found.features, mode))
    ]
    return [
        Table(
            "The site in other cases",
            ["Case", *lift_columns()],
            rows,
            "The editions and cases are for a normal year. pti-2008 is unverified.",
        ),
        Table(
            "Trees, beds, barriers and aprons",
            ["Mode", label_with_unit("y_m on bare ground", INCHES), "Ratio", label_with_unit("y_m with them", INCHES)],
            effects,
            "Derived: the ratio is the diffusion model's y_m with them, over its y_m without them.",
        ),
        *([Paragraph(f"{_IBC[found.ibc_screen]} The IBC's limits were seen second-hand.")] if found.ibc_screen else []),
    ]


def _label_fill_case(fill: Replacement) -> str:
    target = f"a y_m of {show_result(fill.target_y_m, INCHES)}"
    if fill.depth is None:
        return f"No depth of select fill meets {target if fill.depth_for_y_m is None else 'the limit on heave'}"
    heave = "is not known" if fill.heave is None else f"is {show_result(fill.heave, INCHES)}"
    return f"{FEET.show(fill.depth, 3)} of select fill meets {target}; deep heave on it {heave}"


def comparison_blocks(answer: SoilComparison) -> list[Block]:
    """Build the table and the figure of the soil methods side by side."""
    rows = [[text_cell(name), *_lift_cells(each), BLANK, BLANK] for name, each in named_lifts(answer).items()]
    rows += [
        [text_cell(name), *[BLANK] * 4, result_cell(inches, INCHES), BLANK] for name, inches in swells(answer).items()
    ]
    rows += [
        [text_cell(METHOD_NAMES.get(row.method, row.method)), *[BLANK] * 5, text_cell(row.notes[0])]
        for row in answer.methods
        if row.needs
    ]
    columns = ["Method", *lift_columns(), label_with_unit("Swell or heave", INCHES), "Why it is not applied"]
    note = "Effective swell and heave are not y_m, and do not go into the same slab equations."
    return [Table.from_values("The soil methods side by side", columns, rows, note), soil_comparison(answer)]


def _boring_tables(study: Study) -> list[Block]:
    rows, failed = [], []
    for profile in study.profiles:
        governs = [what for what, boring in study.governors.items() if boring is profile]
        if site := profile.answer:
            swell = result_cell(
                sogad.effective_swell if (sogad := _uses_sogad(study) and site.effective_swell) else None, INCHES
            )
            values = [result_cell(site.active_depth, FEET), *_lift_cells(site), swell]
            decides = [None, None, "center_lift", None, "edge_lift", "effective_swell"]
            marked = [in_bold(cell, what in governs) for cell, what in zip(values, decides, strict=True)]
            rows.append([text_cell(profile.name, bool(governs)), *marked])
        elif error := profile.error:
            failed.append([text_cell(profile.name), text_cell(error.message)])
    columns = [
        "Boring",
        label_with_unit("Active depth", FEET),
        *lift_columns(),
        label_with_unit("Effective swell", INCHES),
    ]
    return [
        Table("Borings that could NOT be computed, and might have governed", ["Boring", "Why"], failed),
        Table.from_values(
            "Movement by boring",
            columns,
            rows,
            "The values in bold govern. The site takes the largest e_m of the borings that move.",
        ),
    ]


def _profile_tables(profile: StudyBoring, with_sogad: bool) -> list[Block]:
    site, of = profile.answer, f", {profile.name}" if profile.name else ""
    if site is None:
        return []
    tables = [_scenarios_table(site.scenarios)] if site.scenarios else []
    tables += [_ranges_table(site.ranges)] if site.ranges else []
    if with_sogad and (swell := site.effective_swell):
        for name, slices in (("swell", swell.slices), ("shrink", swell.shrink_slices)):
            tables += list_tables(f"SOGAD {name}, by slice", slices)
    return [replace(table, caption=table.caption + of) for table in tables]


def _scenarios_table(scenarios: Scenarios) -> Table:
    rows = []
    for name, case in scenarios:
        if isinstance(case, Conditions):
            weather = [fixed_cell(case.thornthwaite_index, 0), result_cell(case.suction_pf, PF)]
            rows.append(
                [
                    text_cell(name_as_label(name)),
                    *weather,
                    result_cell(case.velocity, INCHES_PER_MONTH),
                    *_lift_cells(case),
                ]
            )
    rows.append(
        [in_bold(cell) for cell in (text_cell("Envelope"), BLANK, BLANK, BLANK, *_lift_cells(scenarios.envelope))]
    )
    columns = [
        "Case",
        "Index",
        label_with_unit("Suction", PF),
        label_with_unit("Velocity", INCHES_PER_MONTH),
        *lift_columns(),
    ]
    return Table.from_values("Other years", columns, rows, "Derived. A slab on this site is designed for the envelope.")


def _ranges_table(ranges: Ranges) -> Table:
    rows = [
        [
            text_cell(name_as_label(mode)),
            *(result_cell(y_m, INCHES) for y_m in (spread.p10, spread.p50, spread.p90)),
            text_cell(
                "; ".join(
                    f"{each.name or each.input} {each.share:.0f} %" for each in spread.influences[:_INFLUENCES_NAMED]
                )
            ),
        ]
        for mode in MODES
        if (spread := in_mode(ranges, mode))
    ]
    columns = ["Mode", *(label_with_unit(name, INCHES) for name in ("10th percentile", "Median", "90th percentile"))]
    spreads = "; ".join(
        f"{WORDS[name]} {format_number(spread, 6)}"
        for name, spread in ranges.spreads
        if spread is not None and name in WORDS
    )
    note = (
        f"Derived from {ranges.samples:,} draws of the inputs (seed {ranges.seed}); the method's own error is not "
        f"included. Standard deviations, assumed unless given: {spreads}."
    )
    return Table("Range of y_m", [*columns, "Largest shares of the variance"], rows, note)


def _mound_table(mounds: Mounds) -> Table:
    rows = [
        [text_cell(name_as_label(mode)), result_cell(point.distance, FEET), result_cell(point.movement, INCHES)]
        for mode in MODES
        for point in in_mode(mounds, mode) or []
    ]
    columns = ["Mode", label_with_unit("Distance in from the edge", FEET), label_with_unit("Movement", INCHES)]
    return Table("The mounds, point by point", columns, rows, "Derived.", workbook_only=True)


def _working_blocks(study: Study, steps: list[Step]) -> list[Block]:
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
    """Build the sections on the diffusion model and its working."""
    if study.seasonal is None:
        return []
    request, answer = study.seasonal.request, study.seasonal.answer
    reached = {None: "", True: "yes", False: "NO"}[answer.target_reached]
    found = Table.from_values(
        "Movement by the diffusion model",
        [*lift_columns(), label_with_unit("Barrier depth", FEET), "Target y_m reached"],
        [[*_lift_cells(answer), result_cell(answer.barrier_depth, FEET), text_cell(reached)]],
        "Derived; not PTI DC10.5.",
    )
    blocks: list[Block] = [found, movement.seasonal_mounds(answer), movement.seasonal_suction(answer)]
    blocks += [*input_tables(request, ("layers",)), tests_table([("", request.layers)])]
    blocks += [classification_table([("", answer.layers)]), _mound_table(answer.mounds)]
    if study.site is None:
        blocks += [*figure_if_possible(mineral_chart, study), *figure_if_possible(plasticity_chart, study)]
    working = steps_table("Diffusion model", study.seasonal.steps)
    return [Section("Seasonal movement", blocks), Section("Seasonal working", [working], is_working=True)]
