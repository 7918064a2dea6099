"""The plate analysis."""

import math
from functools import partial

from app.core.display.formatting import format_number
from app.core.display.tables import Table
from app.core.models import MODES, in_mode
from app.core.units import CUBIC_YARDS, FEET, INCHES, KIP_FEET_PER_FOOT, KIPS_PER_FOOT, PERCENT, POUNDS, PSF, PSI
from app.plate.answer import ModeResult, SupportReaction
from app.plate.request import AnalysisRequest
from app.plate.verification.answer import DesignAnswer
from app.report.cells import (
    fixed_cell,
    in_units,
    input_cell,
    label_with_unit,
    name_as_label,
    result_cell,
    show_result,
    significant_cell,
    text_cell,
    unit_name,
)
from app.report.document import Block, Paragraph, Section
from app.report.figures.catalogue import PLATE_FIGURES, figure_if_possible
from app.report.figures.foundation import foundation_sheets
from app.report.figures.plan import plan_figure
from app.report.figures.strips import strip_diagrams
from app.report.foundation.schedule import COLUMNS, schedule_tendons
from app.report.foundation.sheets import MOST_ROWS
from app.report.sections.checks import checks_table, ratio_cell, summarise_checks
from app.report.sections.records import input_tables
from app.report.sections.slab import demand_cells, demand_columns, with_modulus_used
from app.report.sections.working import steps_table
from app.report.slab_plan import analysed_plan, analyses_the_design, designed_plan
from app.slab.checks.ratio import Case
from app.slab.shape.outline import DIRECTIONS, in_direction
from app.study.parts import Study

_RESULTS = {
    "max_deflection": ("Largest movement", INCHES),
    "differential_deflection": ("From the highest point to the lowest", INCHES),
    "max_pressure": ("Peak soil pressure", PSF),
    "edge_pressure": ("Mean pressure under the edges", PSF),
    "contact_percent": ("Area in contact", PERCENT),
    "total_load": ("Total load", POUNDS),
    "total_reaction": ("Total reaction", POUNDS),
    "gap": ("Gap, a", FEET),
    "edge_displacement": ("Edge displacement, Δ", INCHES),
}
_ALONG_A_STRIP = {
    "distance": FEET,
    "width": FEET,
    "moment": KIP_FEET_PER_FOOT,
    "shear": KIPS_PER_FOOT,
    "top_stress": PSI,
    "bottom_stress": PSI,
    "shear_stress": PSI,
}


def plate_sections(study: Study) -> list[Section]:
    """Build the sections on the plate analysis, its working and its strips."""
    if study.analysis is None:
        return []
    request, answer = study.analysis.request, study.analysis.answer
    modes = answer.cases
    blocks: list[Block] = [Paragraph(summarise_checks(answer.checks, plate_unchecked(study)), strong=True)]
    if not analyses_the_design(study):
        blocks.append(plan_figure(analysed_plan(study), "Plan of the slab analysed"))
    mesh = (
        f"Derived: finite elements, {answer.mesh.nodes:,} nodes, sides up to {result_cell(answer.mesh.size, FEET).text}"
    )
    blocks += [
        _results_table(modes, f"{mesh} {unit_name(FEET)}."),
        _plate_and_equations_table(modes),
        _reactions_table(modes),
    ]
    blocks.append(checks_table("Plate checks", answer.checks))
    blocks += [
        each
        for mode in modes
        for figure in PLATE_FIGURES.values()
        for each in figure_if_possible(partial(figure, mode=mode), study)
    ]
    blocks += input_tables(
        with_modulus_used(request, answer.subgrade_modulus),
        [
            "soil",
            "site",
            "mesh_fields",
            *_list_unused_fields(request),
            *(["slab"] if analyses_the_design(study) else []),
        ],
        "Analysis inputs",
        assumed=study.assumed["analysis"],
    )
    diagrams = [figure for mode, found in modes.items() for figure in strip_diagrams(mode, found)]
    steps = [step.model_copy(update={"name": step.name.replace("_lift", " lift")}) for step in study.analysis.steps]
    return [
        Section("Plate analysis", blocks),
        Section("Plate working", [steps_table("Plate analysis", steps)], is_working=True),
        Section("Strip forces", [*diagrams, _strip_forces_table(modes)]),
    ]


def foundation_sections(study: Study) -> list[Section]:
    """Build the section of the plan's sheets. A workbook, and a long schedule, have the schedule as a table too."""
    if study.design is None:
        return []
    blocks: list[Block] = [*foundation_sheets(study)]
    if rows := schedule_tendons(designed_plan(study)).rows:
        note = "Lengths and elongations are in the plan's units. Elongations are unverified; see its notes."
        cells = [[text_cell(text) for text in row] for row in rows]
        blocks.append(Table("Tendon schedule", COLUMNS, cells, note, workbook_only=len(rows) <= MOST_ROWS))
    return [Section("Foundation plan", blocks)]


def verification_blocks(study: Study) -> list[Block]:
    """Describe what the plate check changed in the design, and what that took."""
    answer = study.design and study.design.answer
    if not (study.design and isinstance(answer, DesignAnswer) and (found := answer.verification)):
        return []
    blocks: list[Block] = [Paragraph(found.summary)]
    if found.changes:
        rows = [
            [
                text_cell(change.name + (f" ({change.unit})" if change.unit else "")),
                input_cell(change.before),
                input_cell(change.after),
            ]
            for change in found.changes
        ]
        before, after = found.by_equations.quantities, answer.quantities
        for name, both, quantity in (
            ("Concrete", (before.concrete_volume, after.concrete_volume), CUBIC_YARDS),
            ("Strand", (before.strand_length, after.strand_length), FEET),
        ):
            rows.append(
                [
                    text_cell(label_with_unit(name, quantity)),
                    *(significant_cell(in_units(value, quantity)) for value in both),
                ]
            )
        ratios = (ratio_cell(check) for check in (found.by_equations.governing, found.governing))
        rows.append([text_cell("Highest ratio on the plate"), *ratios])
        blocks.append(Table("What the plate check changed", ["Item", "By the equations alone", "As designed"], rows))
    if study.analysis is None:
        blocks.append(checks_table("Plate checks", found.checks))
    return blocks


def plate_unchecked(study: Study) -> list[str]:
    """Name what the plate analysis did not check. Release 0.1.0 stored no such list, so it is worked out."""
    if study.analysis is None:
        return []
    request, answer = study.analysis.request, study.analysis.answer
    if "unchecked" in answer.model_fields_set:
        return answer.unchecked
    modes: list[str] = [mode for mode in MODES if in_mode(answer, mode) is None]
    return [*modes, *(["bearing"] if request.allowable_bearing is None else [])]


def _list_unused_fields(request: AnalysisRequest) -> list[str]:
    unused = ["subgrade_modulus"] if request.soil_model == "half_space" else ["soil_poisson_ratio"]
    if request.procedure == "mound":
        unused.append("enhanced_pti")
    if request.procedure != "mound" or (request.soil.mounds and request.mound_shape != "power"):
        # Where a mode does use the power law, its step shows the exponent.
        unused += [f"{mode}_exponent" for mode in MODES]
    return unused


def one_in(slope: float) -> str:
    """Write a rise over a run as "1 in 300", rounded to the steeper side."""
    if slope < 1e-5:
        return "level"
    return f"1 in {format_number(math.floor(1 / slope), decimals=0) if slope < 0.1 else format_number(1 / slope, 2)}"


def _results_table(modes: dict[Case, ModeResult], note: str) -> Table:
    rows = [
        [
            text_cell(label_with_unit(name, quantity)),
            *(result_cell(getattr(found, field), quantity) for found in modes.values()),
        ]
        for field, (name, quantity) in _RESULTS.items()
        if any(getattr(found, field) is not None for found in modes.values())
    ]
    rows.append(
        [text_cell("Steepest slope anywhere"), *(text_cell(one_in(found.steepest_slope)) for found in modes.values())]
    )
    if lengths := [found.slope.length for found in modes.values() if found.slope]:
        slopes = (text_cell(one_in(found.slope.ratio) if found.slope else "") for found in modes.values())
        rows.append([text_cell(f"Steepest slope over {show_result(min(lengths), FEET)} or more"), *slopes])
    return Table("Plate results", ["Item", *map(name_as_label, modes)], rows, note)


def _reactions_table(modes: dict[Case, ModeResult]) -> Table:
    def place(support: SupportReaction) -> str:
        ends = dict.fromkeys([support.start, support.end])
        return " to ".join(f"({', '.join(result_cell(each, FEET).text for each in end)})" for end in ends)

    rows = [
        [text_cell(place(alike[0])), *(result_cell(each.reaction, POUNDS) for each in alike)]
        for alike in zip(*(found.supports for found in modes.values()), strict=True)
    ]
    columns = [label_with_unit("At x, y", FEET), *(label_with_unit(name_as_label(mode), POUNDS) for mode in modes)]
    return Table("Reactions of the supports", columns, rows, "Derived. Upward on the slab; 0 where it has lifted off.")


def _plate_and_equations_table(modes: dict[Case, ModeResult]) -> Table:
    rows = [
        [text_cell(name_as_label(mode)), text_cell(way), *demand_cells(values), *demand_cells(values.equations)]
        for mode, found in modes.items()
        for way in DIRECTIONS
        for values in [in_direction(found, way)]
    ]
    columns = [
        "Mode",
        "Way",
        *(f"{by}: {name[0].lower()}{name[1:]}" for by in ("Plate", "Equations") for name in demand_columns()),
    ]
    note = "Over the whole width. The design equations see the enclosing rectangle, and deflection before prestress."
    return Table.from_values("The plate beside the design equations", columns, rows, note)


def _strip_forces_table(modes: dict[Case, ModeResult]) -> Table:
    rows = [
        [
            text_cell(name_as_label(mode)),
            fixed_cell(number, 0),
            text_cell(strip.direction),
            *map(result_cell, section, _ALONG_A_STRIP.values()),
        ]
        for mode, found in modes.items()
        for number, strip in enumerate(found.strips, 1)
        for section in zip(*(getattr(strip.sections, name) for name in _ALONG_A_STRIP), strict=True)
    ]
    columns = [
        "Mode",
        "Strip",
        "Way",
        *(label_with_unit(name_as_label(name), quantity) for name, quantity in _ALONG_A_STRIP.items()),
    ]
    note = "Derived. Prestress is included; tension, and a moment that puts the bottom in tension, are positive."
    return Table("Forces along each design strip", columns, rows, note, workbook_only=True)
