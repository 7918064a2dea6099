"""A run of any other kind: its inputs, its results and its working."""

from collections.abc import Sequence

from app.core.display.tables import Table
from app.core.models import MODES, in_mode
from app.report.cells import label_with_unit, result_cell, spell_out, text_cell
from app.report.document import Block, Section
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.movement import mounds, suction_profiles
from app.report.figures.samples import mineral_chart, plasticity_chart
from app.report.sections.checks import describe_check
from app.report.sections.records import input_tables, result_tables
from app.report.sections.slab import demand_cells, demand_columns, design_inputs
from app.report.sections.soil import comparison_blocks
from app.report.sections.working import steps_table, with_rectangles_named
from app.report.sections.ym_tables import asked_tables
from app.site.methods.comparison import SoilComparison
from app.slab.comparison import STIFFNESS, ComparisonAnswer, ComparisonRequest, MethodRow
from app.slab.shape.outline import DIRECTIONS, in_direction
from app.soil.soilsuk.ym_table import TableAnswer
from app.study.parts import Study

MOST_ON_PAGE_ONE = 20


def other_sections(study: Study) -> list[Section]:
    """Build the sections of a run that is no part of a study: its results, inputs and working."""
    if study.other is None:
        return []
    request, answer, steps = study.other.request, study.other.answer, study.other.steps
    tables: Sequence[Block]
    if isinstance(answer, ComparisonAnswer) and isinstance(request, ComparisonRequest):
        tables, sent = _comparison_tables(answer), design_inputs(study, request, sized=answer.sized_by is not None)
        steps = with_rectangles_named(steps)
    elif isinstance(answer, SoilComparison):
        tables, sent = comparison_blocks(answer), input_tables(request)
    elif isinstance(answer, TableAnswer):
        tables, sent = asked_tables(answer), input_tables(request)
    else:
        first, *rest = result_tables(answer)
        tables, sent = rest if len(first.rows) <= MOST_ON_PAGE_ONE else [first, *rest], input_tables(request)
    figures = () if study.site else (mineral_chart, plasticity_chart, suction_profiles, mounds)
    return [
        Section("Results", [*tables, *(drawn for figure in figures for drawn in figure_if_possible(figure, study))]),
        Section("Inputs", [*sent]),
        Section("Working", [steps_table("Steps", steps)], is_working=True),
    ]


def _comparison_tables(answer: ComparisonAnswer) -> list[Table]:
    # The newest edition's row comes last in the answer, so that release 0.1.0's keep their positions.
    methods = sorted(answer.methods, key=lambda row: row.method != "pti-2008")
    values = [
        [
            *map(text_cell, (row.method, spell_out(mode), way)),
            *demand_cells(each),
            result_cell(each.stiffness, STIFFNESS),
            result_cell(each.support_index),
        ]
        for row in methods
        for mode in MODES
        if (both := in_mode(row, mode))
        for way in DIRECTIONS
        if (each := in_direction(both, way))
    ]
    remarks = [
        [
            text_cell(row.method),
            text_cell({None: "", True: "passes", False: "FAILS"}[row.passes], strong=row.passes is False),
            text_cell(" ".join(said)),
        ]
        for row in methods
        if (said := _list_remarks(row))
    ]
    columns = ["Method", "Mode", "Way", *demand_columns(), label_with_unit("EI needed", STIFFNESS), "Support index"]
    return [
        Table.from_values("Every method on the same slab", columns, values, "Service values, before prestress."),
        Table.from_values("Remarks", ["Method", "Result", "Remarks"], remarks),
    ]


def _list_remarks(row: MethodRow) -> list[str]:
    governing = [f"Governing: {describe_check(row.governing)}."] if row.governing else []
    governing += [f"NOT CHECKED: {', '.join(map(spell_out, row.unchecked))}."] if row.unchecked else []
    return [*governing, *([f"Needs {', '.join(row.needs)}."] if row.needs else []), *row.notes]
