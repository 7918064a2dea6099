"""Tables of y_m in the layout of the printed ones, computed by SOILSUK on any axes."""

from itertools import product
from math import prod
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from app.core.equations import Line
from app.core.errors import InputError
from app.core.models import Answer, Basis, Mode, Model, Request
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, NUMBER, PERCENT, PF
from app.core.working import UNRECORDED, Working
from app.files.text import write_csv
from app.soil import warnings
from app.soil.active_depth import ACTIVE_DEPTH
from app.soil.editions import SOIL_RULES, warn_if_rebuilt
from app.soil.envelope.cases import SuctionCase, SurfaceSuctions
from app.soil.envelope.equations import RECALLED
from app.soil.envelope.lifts import sum_strain
from app.soil.index_tests.classification import find_compression_index
from app.soil.index_tests.minerals import Array, Mineral
from app.soil.layering import Stratum
from app.soil.lift import MAX_E_M
from app.soil.sent_answers import TakesEarlierAnswers
from app.soil.soilsuk import suction_flow as soilsuk
from app.soil.soilsuk.limits import warn_of_bounds, warn_of_limits
from app.soil.soilsuk.mound import SOURCE, SUCTION, VELOCITY
from app.soil.soilsuk.suction_flow import Flow

MOST_CELLS = 20_000
MOST_ROWS = 2_500


def _split_at_commas(sent: Any) -> Any:
    """A query may list an axis as `e_m=2,4` or as `e_m=2&e_m=4`."""
    if not isinstance(sent, list):
        return sent
    return [part for item in sent for part in (item.split(",") if isinstance(item, str) else [item])]


Axis = Annotated[list[float], Field(min_length=1, max_length=100), BeforeValidator(_split_at_commas)]


class TableAxes(Request):
    mode: Mode = Field(description="The lift mode.", examples=["center_lift"])
    active_depth: Annotated[Axis, ACTIVE_DEPTH] = Field([3.0, 5.0, 7.0])
    suction_pf: Annotated[Axis, SUCTION] = Field([3.2, 3.4, 3.6])
    velocity: Annotated[Axis, VELOCITY] = Field([0.1, 0.3, 0.5, 0.7])
    e_m: Annotated[Axis, FEET("Edge moisture variation distance.", 0, MAX_E_M)] = Field(
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]
    )
    suction_case: SuctionCase | None = Field(None, description="For `pti-2008`; by default post-equilibrium.")

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        axes = {
            "active_depth": self.active_depth,
            "suction_pf": self.suction_pf,
            "velocity": self.velocity,
            "e_m": self.e_m,
        }
        lengths = {name: len(axis) for name, axis in axes.items()}
        cells = prod(lengths.values())
        if cells > MOST_CELLS or cells // len(self.e_m) > MOST_ROWS:
            raise InputError(
                max(lengths, key=lambda name: lengths[name]),
                f"These axes make {cells:,} cells in {cells // len(self.e_m):,} rows; the limits are {MOST_CELLS:,} "
                f"and {MOST_ROWS:,}. Ask for several smaller tables.",
            )
        return self


class ClayTableRequest(TableAxes):
    """A table's request with no earlier answer in it, as a query can send it."""

    mineral: Mineral = Field(description="The predominant clay mineral.", examples=["montmorillonite"])
    clay_percent: Annotated[float, PERCENT("Clay content.", 0, 100)] = Field(examples=[60])


class TableRequest(TakesEarlierAnswers, TableAxes):
    mineral: Mineral | None = Field(None, description="The predominant clay mineral.")
    clay_percent: Annotated[float | None, PERCENT("Clay content.", 0, 100)] = None

    @model_validator(mode="after")
    def _says_what_the_clay_is(self) -> Self:
        if not self.earlier_answers:
            self.refuse_unused_heave()
        if not self.classification and (self.mineral is None or self.clay_percent is None):
            missing = "mineral" if self.mineral is None else "clay_percent"
            raise InputError(missing, "Give the clay mineral and the clay content, or a classification's answer.")
        return self


class TableRow(Model):
    active_depth: Annotated[float, FEET("Depth to constant suction.")]
    suction_pf: Annotated[float, PF("Equilibrium suction.")]
    velocity: Annotated[float, INCHES_PER_MONTH("Moisture velocity.")]
    y_m: Annotated[list[float], INCHES("Differential movement for each `e_m`.")]
    bound_reached: bool = Field(
        description="Suction is held at pF 3.6 at depth, or reaches pF 1 or 4.8 in this row, which holds y_m down."
    )


class TableAnswer(Answer):
    mode: Mode = Field(description="The lift mode.")
    mineral: Mineral | None = Field(description="The predominant clay mineral; null if a classification gave none.")
    clay_percent: Annotated[float | None, PERCENT("Clay content; null if a classification gave none.")]
    suction_compression_index: Annotated[float, NUMBER("γ_h.")]
    e_m: Annotated[list[float], FEET("The columns.")]
    rows: list[TableRow] = Field(description="One for each combination of depth, suction and velocity.")
    suction_case: SuctionCase | None = Field(None, description="The case of `pti-2008`.")


def movements(request: TableAxes, gamma_h: float | Array) -> tuple[Array, Array]:
    """y_m by depth, suction, velocity and e_m, after any axes of `gamma_h`; and the suction in the last column."""
    flow, e_m = Flow(), np.array(request.e_m)
    depths = soilsuk.depth_nodes(np.array(request.active_depth))[:, None, None]
    equilibrium = soilsuk.equilibrium_column(np.array(request.suction_pf)[:, None], depths, flow)
    _, *columns = soilsuk.march(request.mode, equilibrium, np.array(request.velocity)[:, None], e_m.max(), flow)
    by_step = soilsuk.movement(equilibrium, np.array(columns), flow.factor(request.mode) * soilsuk.node_shares(depths))
    by_e_m = np.tensordot(by_step, soilsuk.step_shares(e_m, len(columns), flow)[:, 1:], axes=(0, 1))
    return np.multiply.outer(gamma_h, by_e_m), columns[-1]


def table_from_values(request: TableRequest | ClayTableRequest, working: Working) -> TableAnswer:
    """Answer a request that gives the mineral and the clay content themselves."""
    assert request.mineral is not None and request.clay_percent is not None
    return tabulate(request, find_compression_index(request.mineral, request.clay_percent, working), False, working)


def tabulate(
    request: TableRequest | ClayTableRequest, gamma_h: float, suction_from_climate: bool, working: Working
) -> TableAnswer:
    """Work out y_m for every combination of the request's axes."""
    by_envelope = SOIL_RULES[request.edition].method == "envelope"
    case = (request.suction_case or "post_equilibrium") if by_envelope else None
    if case:
        y_m, bounded = _by_envelope(request, case, gamma_h, suction_from_climate, working)
    else:
        y_m, bounded = _by_soilsuk(request, gamma_h, working)
    cases = product(request.active_depth, request.suction_pf, request.velocity)
    return TableAnswer(
        edition=request.edition,
        mode=request.mode,
        mineral=request.mineral,
        clay_percent=request.clay_percent,
        suction_compression_index=gamma_h,
        e_m=request.e_m,
        suction_case=case,
        rows=[
            TableRow(active_depth=depth, suction_pf=suction, velocity=velocity, y_m=row, bound_reached=reached)
            for (depth, suction, velocity), row, reached in zip(
                cases, y_m.reshape(bounded.size, -1).tolist(), bounded.ravel().tolist(), strict=True
            )
        ],
    )


def _by_soilsuk(request: TableAxes, gamma_h: float, working: Working) -> tuple[Array, Any]:
    y_m, edge = movements(request, gamma_h)
    working.warn(warnings.TABLE_COMPUTED)
    axes = (request.active_depth, request.suction_pf, request.velocity, request.e_m)
    depth, suction, velocity, e_m = (max(axis) for axis in axes)
    warn_of_limits(request.mode, Flow(), depth, suction, velocity, e_m, working)
    warn_of_bounds(edge, working)
    inputs = {"F": Flow().factor(request.mode), "γ_h": gamma_h}
    _record(y_m, "F ∫ γ_h |ΔpF| dz for each cell", inputs, SOURCE, "derived", working)
    held = np.array(request.suction_pf)[:, None] > soilsuk.DRIEST_TABULATED_PF
    return y_m, held | ((edge >= soilsuk.DRIEST) | (edge <= soilsuk.WETTEST)).any(axis=-1)


def _by_envelope(
    request: TableAxes, case: SuctionCase, gamma_h: float, from_climate: bool, working: Working
) -> tuple[Array, Any]:
    warn_if_rebuilt(request.edition, working)
    working.warn(warnings.TABLE_BY_ENVELOPE if request.suction_case else warnings.TABLE_CASE_ASSUMED)
    mode, surface = request.mode, SurfaceSuctions()
    changes = [surface.change(mode, case, suction, UNRECORDED, from_climate) for suction in request.suction_pf]
    by_case = [
        [sum_strain(mode, change, [Stratum(depth, gamma_h)], UNRECORDED, None) for change in changes]
        for depth in request.active_depth
    ]
    y_m = np.multiply.outer(by_case, np.ones((len(request.velocity), len(request.e_m))))
    _record(y_m, "the envelope's strain, summed over depth", {"γ_h": gamma_h}, RECALLED, "unverified", working)
    return y_m, np.zeros(y_m.shape[:-1], bool)


def _record(y_m: Array, how: str, inputs: dict[str, float], source: str, basis: Basis, working: Working) -> None:
    name, largest = "Largest movement in the table", float(y_m.max())
    working.write(Line("y_m", name, largest, INCHES, how, inputs, source, basis, "numerical"), "rows")


def table_csv(answer: TableAnswer) -> str:
    """One row for each case and one column for each e_m. Every row says what it is, since rows get copied alone."""
    table, unit = answer.model_dump(), answer.legend
    header = [
        f"active_depth ({unit['rows.active_depth']})",
        "suction_pf",
        f"velocity ({unit['rows.velocity']})",
        *(f"y_m ({unit['rows.y_m']}) at e_m {e_m:.10g} {unit['e_m']}" for e_m in table["e_m"]),
        *("mode", "mineral", "clay_percent", "basis", "bound_reached"),
        *(["suction_case"] if answer.suction_case else []),
    ]
    basis = "unverified" if SOIL_RULES[answer.edition].rebuilt else "derived"
    about = (answer.mode, answer.mineral, answer.clay_percent, basis)
    rows = (
        [
            row["active_depth"],
            row["suction_pf"],
            row["velocity"],
            *(round(y_m, 6) for y_m in row["y_m"]),
            *about,
            row["bound_reached"],
            *([answer.suction_case] if answer.suction_case else []),
        ]
        for row in table["rows"]
    )
    return write_csv([header, *rows])
