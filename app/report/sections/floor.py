"""An industrial floor: its thickness, its loads and their stresses, and what goes with it."""

from app.core.display.formatting import format_number
from app.core.display.tables import Table
from app.core.units import FEET, INCHES, PCI, POUNDS, PSI
from app.floor.answer import FloorAnswer, GroupAnswer
from app.floor.equations import STEEL_AREA
from app.report.cells import (
    facts_table,
    input_cell,
    label_with_unit,
    name_as_label,
    result_cell,
    show_input,
    show_result,
    text_cell,
)
from app.report.document import Section
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.floor import GROUP_TITLES, floor_loads, list_load_groups
from app.report.sections.checks import checks_table
from app.report.sections.records import input_tables
from app.report.sections.working import steps_table
from app.study.parts import Study

_LOADINGS = {
    **{position: f"One load, {position}" for position in ("interior", "edge", "corner")},
    **GROUP_TITLES,
    "aisle": "Goods beside an aisle",
    "storage": "Goods in any layout",
    "wall": "Wall",
}


def floor_sections(study: Study) -> list[Section]:
    """Build the sections on an industrial floor."""
    if study.floor is None:
        return []
    answer = study.floor.answer
    groups = [_group_table(title, group) for title, group in list_load_groups(answer).items()]
    checks = [checks_table("Checks", answer.checks)] if answer.checks else []
    return [
        Section("Floor", [_loadings_table(study, answer), *checks, *figure_if_possible(floor_loads, study), *groups]),
        Section("Floor inputs", [*input_tables(study.floor.request)]),
        Section("Floor working", [steps_table("Steps", study.floor.steps)], is_working=True),
    ]


def floor_table(study: Study) -> Table:
    """Tabulate the floor to build, for the page that is signed."""
    if study.floor is None:
        return Table("", [], [])
    request, answer = study.floor.request, study.floor.answer
    strength = f"modulus of rupture {show_result(answer.modulus_of_rupture, PSI)}"
    pairs: list[tuple[str, str | None]] = [
        (
            "Thickness",
            f"{show_input(answer.thickness, INCHES)}, {'as given' if request.thickness else 'the least that passes'}",
        ),
        ("Concrete", f"{strength}; allowable stress {show_result(answer.allowable_stress, PSI)}"),
        ("Subgrade modulus", show_result(answer.subgrade_modulus, PCI) if answer.subgrade_modulus else None),
        (
            "Steel, if used",
            f"{show_result(answer.steel.crack_control, STEEL_AREA)} to do without sawcut joints; "
            f"{show_result(answer.steel.moment_capacity, STEEL_AREA)} to carry the moment once cracked",
        ),
    ]
    if request.fibers:
        pairs.append(
            (
                "Steel fibers",
                f"residual strength factor of at least {format_number(request.fibers.residual_strength, 6)} %",
            )
        )
    if (tendons := answer.post_tensioning) and request.post_tensioning:
        spacing = request.post_tensioning.tendon_spacing or tendons.tendon_spacing
        leaves = f"which leaves {show_result(tendons.residual_prestress, PSI)}"
        pairs.append(("Tendons", f"at most {show_result(12 * spacing, INCHES)} apart, {leaves}"))
    if joints := answer.joints:
        depth, opening = show_result(joints.sawcut_depth, INCHES), show_result(joints.opening, INCHES)
        cut = f"sawcut {depth} deep; they may open {opening}"
        pairs.append(("Joints", f"{show_input(joints.spacing, FEET)} apart; {cut}"))
        plates = "to be designed separately"
        if joints.diamond_plate_thickness and joints.diamond_plate_spacing:
            thick, apart = joints.diamond_plate_thickness, joints.diamond_plate_spacing
            plate = f"{show_input(thick, INCHES)} diamond plates at {show_input(apart, INCHES)}"
            plates = f"{plate} in construction joints"
        pairs.append(("Dowels", f"needed under wheels: {plates}" if joints.needs_dowels else None))
    if expanding := answer.shrinkage_compensating:
        pairs.append(("Isolation joint", f"{show_result(expanding.joint_width, INCHES)} wide at each free end"))
    return facts_table("Floor", pairs)


def _loadings_table(study: Study, answer: FloorAnswer) -> Table:
    point = study.floor and study.floor.request.concentrated_load
    skipped = {"interior", "edge", "corner"} - set(point.positions if point else ())
    rows = [
        [
            text_cell(title),
            result_cell(found.stress, PSI),
            result_cell(found.required_thickness, INCHES) if found.required_thickness else text_cell("none will do"),
            text_cell("not checked" if name in skipped else ""),
        ]
        for name, title in _LOADINGS.items()
        if (found := getattr(answer, name))
    ]
    columns = ["Load", label_with_unit("Greatest stress", PSI), label_with_unit("Least thickness", INCHES), "Note"]
    return Table.from_values("Each load on its own", columns, rows, "Stresses are before prestress.")


def _group_table(title: str, group: GroupAnswer) -> Table:
    rows = [
        [
            text_cell(each.name or name_as_label(f"load {number}")),
            *(result_cell(place, FEET) for place in (each.x, each.y)),
            input_cell(each.load, POUNDS),
            *(result_cell(stress, PSI) for stress in (each.interior_stress, each.joint_stress)),
        ]
        for number, each in enumerate(group.loads, 1)
    ]
    stresses = (label_with_unit(name, PSI) for name in ("Interior stress", "At a joint"))
    return Table.from_values(
        title,
        ["Load", label_with_unit("x", FEET), label_with_unit("y", FEET), label_with_unit("Load", POUNDS), *stresses],
        rows,
    )
