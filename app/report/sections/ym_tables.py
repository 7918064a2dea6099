"""Tables of y_m: for the site's own layers, or as a run asked for them."""

from app.core.display.formatting import format_number
from app.core.display.tables import Table
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.report.cells import (
    in_bold,
    input_cell,
    label_with_unit,
    result_cell,
    show_result,
    spell_out,
    text_cell,
    unit_name,
)
from app.report.document import Section
from app.report.ground import ModeGround, list_governing_grounds
from app.soil.editions import SOIL_RULES
from app.soil.soilsuk.ym_table import TableAnswer
from app.study.parts import Study

# The axes of the printed tables.
_SUCTIONS, _VELOCITIES, _DISTANCES = (3.2, 3.4, 3.6), (0.3, 0.5, 0.7), range(1, 9)
_DERIVED = "Derived by Wray's method; these are not the printed tables."
_BOUNDS = f"{_DERIVED} Where suction is over pF 3.6 at depth, or reaches pF 1 or 4.8, that bound holds y_m down."
_ENVELOPE = "Unverified: the post-equilibrium suction envelope, in which y_m depends on neither e_m nor the velocity."
_MOST_DISTANCES = 10


def ym_sections(study: Study) -> list[Section]:
    """Build the tables of y_m for the governing boring at other suctions, velocities and e_m."""
    return [
        Section(
            "Tables of y_m", [_for_the_site(ground) for ground in list_governing_grounds(study) if ground.case is None]
        )
    ]


def _for_the_site(mode: ModeGround) -> Table:
    own = (mode.ground.suction_pf, mode.ground.velocity)
    cases = sorted({own, *((suction, velocity) for suction in _SUCTIONS for velocity in _VELOCITIES)})
    distances = sorted({mode.e_m, *_DISTANCES})
    rows = [
        [
            in_bold(result_cell(case[0], PF), case == own),
            in_bold(result_cell(case[1], INCHES_PER_MONTH), case == own),
            *(in_bold(result_cell(mode.y_m(*case, e_m), INCHES), (case, e_m) == (own, mode.e_m)) for e_m in distances),
        ]
        for case in cases
    ]
    columns = [label_with_unit("Suction", PF), label_with_unit("Velocity", INCHES_PER_MONTH)]
    columns += [f"{'Site ' if e_m == mode.e_m else ''}e_m\n{show_result(e_m, FEET)}" for e_m in distances]
    basis = f"From {tables.source}." if (tables := mode.charts.ym_tables()) else _DERIVED
    note = (
        f"{basis} For the layers of {mode.boring or 'the site'} on bare ground, to an active depth of "
        f"{show_result(mode.ground.active_depth, FEET)}. The site's own case is in bold. A suction over pF 3.6 "
        "is held there, and a blank is beyond the method."
    )
    return Table(f"y_m in {spell_out(mode.mode)} ({unit_name(INCHES)})", columns, rows, note)


def asked_tables(answer: TableAnswer) -> list[Table]:
    """Tabulate the answer of a run that asked for a table of y_m."""
    if answer.mineral and answer.clay_percent is not None:
        clay = f"{format_number(answer.clay_percent, 6)} % {answer.mineral}"
    else:
        clay = f"γ_h of {format_number(answer.suction_compression_index, 3)}"
    caption = f"y_m in {spell_out(answer.mode)} ({unit_name(INCHES)}): {clay}"
    columns = [
        label_with_unit("Active depth", FEET),
        label_with_unit("Suction", PF),
        label_with_unit("Velocity", INCHES_PER_MONTH),
    ]
    return [
        Table(
            caption + (", continued" if start else ""),
            [
                *columns,
                *(f"e_m\n{input_cell(e_m, FEET).text} {unit_name(FEET)}" for e_m in answer.e_m[shown]),
                "Bound reached",
            ],
            [
                [
                    input_cell(row.active_depth, FEET),
                    input_cell(row.suction_pf),
                    input_cell(row.velocity, INCHES_PER_MONTH),
                    *(result_cell(y_m, INCHES) for y_m in row.y_m[shown]),
                    text_cell("yes" if row.bound_reached else "no"),
                ]
                for row in answer.rows
            ],
            _ENVELOPE if SOIL_RULES[answer.edition].method == "envelope" else _BOUNDS,
        )
        for start in range(0, len(answer.e_m), _MOST_DISTANCES)
        for shown in [slice(start, start + _MOST_DISTANCES)]
    ]
