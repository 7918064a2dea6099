"""What the design values rest on, how sure they are, and what would lessen them."""

from app.core.display.tables import Cell, Table
from app.core.models import MODES, in_mode
from app.core.units import FEET, INCHES
from app.report.cells import (
    fixed_cell,
    in_bold,
    input_cell,
    label_with_unit,
    lift_columns,
    name_as_label,
    result_cell,
    text_cell,
)
from app.report.document import Items, Paragraph
from app.report.summary.design_values import lift_cells
from app.study.answer import Findings, MovementSpan
from app.study.evidence.fill_costs import FillDepth
from app.study.parts import Study

_MOST_ROWS = 10


def conditions_in_brief(findings: Findings) -> list[Paragraph]:
    """Say what must be built and what was not measured. This stands under the values, on the first page."""
    said = [
        f"{standing.capitalize()}: {'; '.join(items)}."
        for standing in ("estimated", "assumed")
        if (items := [_in_a_sentence(each.item) for each in findings.inputs if each.standing == standing])
    ]
    relied_on = [Paragraph(each.text, strong=True) for each in findings.recommendations if each.in_design_soil]
    return [*relied_on, *([Paragraph(" ".join(said))] if said else [])]


def _in_a_sentence(item: str) -> str:
    return item if item.startswith(("Thornthwaite", "Atterberg")) else item[0].lower() + item[1:]


def inputs_table(findings: Findings) -> Table:
    """Tabulate what was measured, given, estimated and assumed."""
    rows = [
        [text_cell(each.item), text_cell(each.standing, strong=each.standing == "assumed"), text_cell(each.detail)]
        for each in findings.inputs
    ]
    caption = "What was measured, estimated and assumed"
    return Table(
        caption, ["Input", "Standing", "Value, and where it comes from"], rows, shares=(0.2, 0.11, 0.69), may_break=True
    )


def sensitivity_table(findings: Findings) -> Table:
    """Tabulate how far y_m moves as each input is varied."""

    def span(found: MovementSpan) -> str:
        low, high = result_cell(found.low, INCHES).text, result_cell(found.high, INCHES).text
        return low if low == high else f"{low} to {high}"

    rows = [
        [
            text_cell(each.input, strong=number == 0),
            text_cell(each.varied),
            *(text_cell(span(in_mode(each, mode))) for mode in MODES),
            text_cell(each.settled_by),
        ]
        for number, each in enumerate(findings.sensitivity)
    ]
    columns = [
        "Input",
        "Varied",
        *(label_with_unit(f"{name_as_label(mode)} y_m", INCHES) for mode in MODES),
        "To settle it",
    ]
    note = "One input is varied at a time, the most telling first. The method's own error is not included."
    return Table("How far y_m could move", columns, rows, note, shares=(0.17, 0.33, 0.13, 0.13, 0.24))


def recommendations(findings: Findings) -> list[Items]:
    """List the ways to lessen the movement that the design values do not count on."""
    texts = [each.text for each in findings.recommendations if not each.in_design_soil]
    return [Items("Ways to lessen the movement", texts)] if texts else []


def fill_costs_table(findings: Findings) -> Table:
    """Tabulate each depth of fill that was priced, with its heave and its slab. The cheapest is in bold."""
    costs = findings.fill_costs
    rows = (
        [[in_bold(cell, each == costs.cheapest) for cell in list_fill_cells(each)] for each in costs.depths]
        if costs
        else []
    )
    note = "Slabs are priced by the design equations alone. None is offered where the heave may be over its limit."
    return Table.from_values("Fill against concrete", list_fill_columns(), rows, note)


def list_fill_columns() -> list[str]:
    """Return the headings of a table of fill against concrete."""
    measures = (("Fill", FEET), ("Larger y_m", INCHES), ("Heave", INCHES))
    return [*(label_with_unit(*each) for each in measures), "Fill's cost", "Slab's cost", "Together"]


def list_fill_cells(fill: FillDepth) -> list[Cell]:
    """Return one row of that table."""
    return [
        input_cell(fill.depth, FEET),
        result_cell(max(fill.center_lift.y_m, fill.edge_lift.y_m), INCHES),
        text_cell("not known") if fill.heave is None else result_cell(fill.heave, INCHES),
        fixed_cell(fill.fill_cost, 0),
        text_cell("no slab") if fill.slab_cost is None else fixed_cell(fill.slab_cost, 0),
        fixed_cell(fill.cost, 0),
    ]


def borings_table(study: Study) -> Table:
    """Tabulate the borings that move most, if there are several."""
    found = [(each, each.answer) for each in study.profiles if each.name and each.answer]
    governors = {mode: study.governors[mode].name for mode in MODES} if found else {}
    found.sort(
        key=lambda each: (each[0].name not in governors.values(), -each[1].center_lift.y_m - each[1].edge_lift.y_m)
    )
    rows = [
        [
            text_cell(boring.name),
            *lift_cells(site.center_lift, site.edge_lift),
            text_cell(" and ".join(mode.replace("_", " ") for mode in MODES if governors[mode] == boring.name)),
        ]
        for boring, site in found[:_MOST_ROWS]
        if len(found) > 1
    ]
    note = f"The {_MOST_ROWS} that move most, of {len(found):,}." if len(found) > _MOST_ROWS else ""
    return Table.from_values("The borings", ["Boring", *lift_columns(), "Governs"], rows, note)
