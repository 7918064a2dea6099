"""A run of any other kind: its inputs, its results and its working."""

from app.climate.lookup import LookupAnswer
from app.core.models import MODES
from app.report.cells import filled, result, spoken, titled, words
from app.report.document import Block, Section, Table
from app.report.figures.movement import mounds, suction_profiles
from app.report.figures.samples import mineral_chart, plasticity_chart
from app.report.sections.checks import in_words
from app.report.sections.drawable import drawable
from app.report.sections.records import inputs, results
from app.report.sections.slab import demand_cells, demand_columns, design_inputs
from app.report.sections.working import steps_table
from app.report.sections.ym_tables import asked_tables
from app.report.study import Study
from app.slab.comparison import STIFFNESS, ComparisonAnswer, ComparisonRequest
from app.slab.outline import DIRECTIONS
from app.soil.ym_table import TableAnswer


def other_sections(study: Study) -> list[Section]:
    if study.other is None:
        return []
    request, answer = study.other.request, study.other.answer
    found: list[Block]
    if isinstance(answer, ComparisonAnswer) and isinstance(request, ComparisonRequest):
        found, sent = [*_comparison(answer)], design_inputs(request, sized=answer.sized_by is not None)
    else:
        found, sent = [*(asked_tables(answer) if isinstance(answer, TableAnswer) else results(answer))], inputs(request)
    if study.site is None:
        figures = (mineral_chart, plasticity_chart, suction_profiles, mounds)
        found += [drawn for figure in figures for drawn in drawable(figure, study)]
    return [
        Section("Results", [] if isinstance(answer, LookupAnswer) else found),
        Section("Inputs", [*sent]),
        Section("Working", [steps_table("Steps", study.other.steps)]),
    ]


def _comparison(answer: ComparisonAnswer) -> list[Table]:
    values = [
        [
            *map(words, (row.method, spoken(mode), way)),
            *demand_cells(each),
            result(each.stiffness, STIFFNESS),
            result(each.support_index),
        ]
        for row in answer.methods
        for mode in MODES
        for way in DIRECTIONS
        if (each := getattr(getattr(row, mode), way, None))
    ]
    remarks = [
        [
            words(row.method),
            words({None: "", True: "passes", False: "FAILS"}[row.passes], strong=row.passes is False),
            words(row.governing and in_words(row.governing)),
            words(", ".join(row.needs)),
            words(" ".join(row.notes)),
        ]
        for row in answer.methods
    ]
    columns = ["Method", "Mode", "Way", *demand_columns(), titled("EI needed", STIFFNESS), "Support index"]
    return [
        filled("Every method on the same slab", columns, values, "Service values, before prestress."),
        filled("Remarks", ["Method", "Result", "Governing check", "Lacks", "Notes"], remarks),
    ]
