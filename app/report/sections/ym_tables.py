"""Tables of y_m: for the site's own layers, or as a run asked for them."""

from app.core.tables import Table
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.report.cells import amount, given, result, spoken, strong, titled, unit_of, words
from app.report.document import Section
from app.report.ground import ModeGround, grounds_of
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
    return [Section("Tables of y_m", [_for_the_site(ground) for ground in grounds_of(study) if ground.case is None])]


def _for_the_site(mode: ModeGround) -> Table:
    own = (mode.ground.suction_pf, mode.ground.velocity)
    cases = sorted({own, *((suction, velocity) for suction in _SUCTIONS for velocity in _VELOCITIES)})
    distances = sorted({mode.e_m, *_DISTANCES})
    rows = [
        [
            strong(result(case[0], PF), case == own),
            strong(result(case[1], INCHES_PER_MONTH), case == own),
            *(strong(result(mode.y_m(*case, e_m), INCHES), (case, e_m) == (own, mode.e_m)) for e_m in distances),
        ]
        for case in cases
    ]
    columns = [titled("Suction", PF), titled("Velocity", INCHES_PER_MONTH)]
    columns += [f"{'Site ' * (e_m == mode.e_m)}e_m\n{amount(e_m, FEET)}" for e_m in distances]
    basis = f"From {tables.source}." if (tables := mode.charts.ym_tables()) else _DERIVED
    note = (
        f"{basis} For the layers of {mode.boring or 'the site'} on bare ground, to an active depth of "
        f"{amount(mode.ground.active_depth, FEET)}. The site's own case is in bold. A suction over pF 3.6 "
        "is held there, and a blank is beyond the method."
    )
    return Table(f"y_m in {spoken(mode.mode)} ({unit_of(INCHES)})", columns, rows, note)


def asked_tables(answer: TableAnswer) -> list[Table]:
    caption = f"y_m in {spoken(answer.mode)} ({unit_of(INCHES)}): {answer.clay_percent:g} % {answer.mineral}"
    columns = [titled("Active depth", FEET), titled("Suction", PF), titled("Velocity", INCHES_PER_MONTH)]
    return [
        Table(
            caption + ", continued" * bool(start),
            [
                *columns,
                *(f"e_m\n{given(e_m, FEET).text} {unit_of(FEET)}" for e_m in answer.e_m[shown]),
                "Bound reached",
            ],
            [
                [
                    given(row.active_depth, FEET),
                    given(row.suction_pf),
                    given(row.velocity, INCHES_PER_MONTH),
                    *(result(y_m, INCHES) for y_m in row.y_m[shown]),
                    words("yes" if row.bound_reached else "no"),
                ]
                for row in answer.rows
            ],
            _ENVELOPE if SOIL_RULES[answer.edition].method == "envelope" else _BOUNDS,
        )
        for start in range(0, len(answer.e_m), _MOST_DISTANCES)
        for shown in [slice(start, start + _MOST_DISTANCES)]
    ]
