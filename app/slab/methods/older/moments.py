"""How each method of Wray's chapter III gets its moment: what it needs, its working and its doubts."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Annotated

from pydantic import Field

from app.core.equations import WRAY, Line, given
from app.core.models import MODES, Mode, Model, in_mode
from app.core.units import FEET, KIP_FEET_PER_FOOT, NUMBER, PERCENT, PLF, PSF
from app.slab.checks.ledger import Ledger
from app.slab.methods.older import equations as older
from app.soil.lift import Lift

LYTTON_LONGEST = 70.0  # ft
_LONGEST_IN_TABLE_21 = 2.1  # times the width
FARGHER_LENGTH, FARGHER_EXPONENT = 6 / FEET.si_per_us, 4.0
_LEAST_Y_M = 1e-6  # in; both support indices divide by it


class ModeIndices(Model):
    center_lift: Annotated[float | None, NUMBER("For center lift.", 0, 1)] = None
    edge_lift: Annotated[float | None, NUMBER("For edge lift.", 0, 1)] = None


class SupportIndices(Model):
    """The share of the slab that the soil supports."""

    brab: Annotated[float | None, NUMBER("C, from BRAB's chart, which runs from 0.6 to 1.", 0, 1)] = None
    oakleigh: Annotated[float | None, NUMBER("Oakleigh specifies 0.7 to 0.9.", 0, 1)] = None
    lytton: ModeIndices = Field(ModeIndices(), description="Wins over Eq. 3-13.")
    walsh: ModeIndices = Field(ModeIndices(), description="Wins over Table 6.")


class MoundExponents(Model):
    """The defaults are those of Wray's Table 22."""

    center_lift: Annotated[float, NUMBER("For center lift.", 0.1, 20)] = 3.0
    edge_lift: Annotated[float, NUMBER("For edge lift.", 0.1, 20)] = 0.92


class OlderInputs(Model):
    """What only the older methods use."""

    support_index: SupportIndices = Field(SupportIndices(), description="Given support indices.")
    mound_exponent: MoundExponents = Field(MoundExponents(), description="Lytton's m.")
    average_load: Annotated[float | None, PSF("w: every load over the area; wins over the slab's own.", 1, 20_000)] = (
        None
    )
    center_load: Annotated[float, PLF("A wall along the middle of the slab, q_c.", 0, 20_000)] = 0.0
    rigby_coefficient: Annotated[float | None, NUMBER("Rigby and Dekena's K, usually 0.5 to 0.8.", 0, 1)] = None
    ultimate_bearing: Annotated[float | None, PSF("Salas and Serratosa's q_f.", 100, 300_000)] = None
    swelling_pressure: Annotated[float | None, PSF("Their p_1, where a layer relieves it.", 0, 300_000)] = None
    linear_shrinkage: Annotated[float | None, PERCENT("Knox's effective linear shrinkage.", 0, 50)] = None
    embedment: Annotated[float | None, FEET("Knox's depth of the rib below the ground.", 0, 10)] = None


@dataclass(frozen=True)
class Raft:
    """A rectangle bending along `length`. Loads are in psf and lb/ft."""

    length: float
    width: float
    uniform_load: float
    perimeter_load: float
    center_load: float  # a wall along the middle, the long way

    @property
    def average_load(self) -> float:
        walls = 2 * self.perimeter_load * (self.length + self.width) + self.center_load * max(self.length, self.width)
        return self.uniform_load + walls / (self.length * self.width)


@dataclass(frozen=True)
class RaftCase:
    """One rectangle, direction and mode. A method adds what it wants said to `notes`."""

    raft: Raft
    is_long: bool
    mode: Mode
    lift: Lift
    allowable_deflection: float
    subgrade_modulus: float
    inputs: OlderInputs
    ledger: Ledger
    notes: list[str] = field(default_factory=list)


# The moment, and the support index where the method has one.
Result = tuple[Line, float | None]


def _given_index(trial: RaftCase, index: float | None) -> float:
    return float(trial.ledger.write(given("C", "Support index", index)))


def _brab(trial: RaftCase, index: float | None = None) -> Result:
    index = _given_index(trial, trial.inputs.support_index.brab) if index is None else index
    return older.brab_moment.line(trial.raft.average_load, trial.raft.length, index), index


def _walsh(trial: RaftCase) -> Result:
    if (index := in_mode(trial.inputs.support_index.walsh, trial.mode)) is not None:
        return _brab(trial, _given_index(trial, index))
    raft, y_m = trial.raft, max(trial.lift.y_m, _LEAST_Y_M)
    ratios = {
        "e / L": trial.lift.e_m / raft.length,
        "w / (k y_m)": raft.average_load / 144 / (trial.subgrade_modulus * y_m),
        "Δ / y_m": trial.allowable_deflection / y_m,
    }
    index, within = older.walsh_support_index(trial.mode, *ratios.values())
    if not within:
        trial.notes.append(
            f"In {trial.mode.replace('_', ' ')} this slab is beyond Table 6, whose nearest edge is used."
        )
    if trial.mode == "edge_lift":
        trial.notes.append("Wray, citing Washusen, finds Walsh's edge lift unfit for design.")
    rule = "straight lines between the table's cells"
    trial.ledger.write(Line("C", "Support index", index, NUMBER, rule, ratios, f"{WRAY} Table 6", kind="lookup"))
    return _brab(trial, index)


def _lytton_index(trial: RaftCase, exponent: float) -> float:
    soil = (trial.subgrade_modulus, max(trial.lift.y_m, _LEAST_Y_M))
    return float(trial.ledger.write(older.lytton_support_index.line(exponent, trial.raft.average_load, *soil)))


def _lytton_beam(trial: RaftCase, index: float) -> Line:
    """The moment on rigid line supports, less the soil's give."""
    raft, beam = trial.raft, older.lytton_center_lift if trial.mode == "center_lift" else older.lytton_edge_lift
    loads = (raft.perimeter_load, raft.center_load, raft.uniform_load, raft.average_load)
    return beam.line(raft.length, raft.width, *loads, index)


def _lytton(trial: RaftCase) -> Result:
    index, raft = in_mode(trial.inputs.support_index.lytton, trial.mode), trial.raft
    exponent = in_mode(trial.inputs.mound_exponent, trial.mode)
    index = _lytton_index(trial, exponent) if index is None else _given_index(trial, index)
    short, long = sorted((raft.length, raft.width))
    beam = _lytton_beam(replace(trial, raft=replace(raft, length=long, width=short)), index)
    if raft.length > LYTTON_LONGEST:
        trial.notes.append(f"Lytton's method is for slabs up to about {FEET.show(LYTTON_LONGEST)} long.")
    if beam.value <= 0:
        return beam, index
    trial.ledger.write(replace(beam, symbol="M_1", name="Moment as a beam, the long way"))
    if not trial.is_long:
        trial.notes.append(
            "Eq. 3-10 is doubtful. It is read so as to give the ratio of the two ways in Table 21's house."
        )
        return older.lytton_short_moment.line(beam.value, long, short, index), index
    moment = older.lytton_long_moment.line(beam.value, long, short)
    least = older.lytton_least_long_moment.line(beam.value, index)
    if least.value <= moment.value:
        return moment, index
    # Eq. 3-8 alone falls to nothing as a slab grows longer.
    if long / short > _LONGEST_IN_TABLE_21:
        return least, index
    raised = f"the long way's {trial.mode.replace('_', ' ')} moment to {KIP_FEET_PER_FOOT.show(least.value, 3)}"
    trial.notes.append(f"Eq. 3-9 is left out, as Table 21 implies. It would raise {raised}.")
    return replace(moment, basis="unverified"), index


def _oakleigh(trial: RaftCase) -> Result:
    index = _given_index(trial, trial.inputs.support_index.oakleigh)
    return _lytton_beam(trial, index), index


def _fargher(trial: RaftCase) -> Result:
    trial.notes.append("Read as Lytton's beam, 6 m long with m = 4 and no plate correction: Wray gives no equation.")
    trial = replace(trial, raft=replace(trial.raft, length=FARGHER_LENGTH))
    index = _lytton_index(trial, FARGHER_EXPONENT)
    return replace(_lytton_beam(trial, index), basis="derived"), index


def _rigby(trial: RaftCase) -> Result:
    raft, coefficient = trial.raft, trial.inputs.rigby_coefficient or 0
    trial.notes.append("The moments of the two walls are spread over the slab's width.")
    return older.rigby_moment.line(coefficient, raft.perimeter_load, raft.length, raft.width), None


def _salas(trial: RaftCase) -> Result:
    return older.salas_moment.line(trial.raft.average_load, trial.raft.length, trial.inputs.ultimate_bearing or 0), None


def _salas_relieved(trial: RaftCase) -> Result:
    pressure = trial.inputs.swelling_pressure or 0
    return older.salas_relieved_moment.line(trial.raft.average_load, trial.raft.length, pressure), None


def _knox(trial: RaftCase) -> Result:
    shrinkage, depth = trial.inputs.linear_shrinkage or 0, trial.inputs.embedment or 0
    trial.notes.append("Wray gives no units for w or the shrinkage: they are read as the average load and as percent.")
    return older.knox_moment.line(trial.raft.average_load, shrinkage, depth), None


@dataclass(frozen=True)
class OlderMethod:
    """One older method: how it gets its moment, and what it needs."""

    moment: Callable[[RaftCase], Result]
    needs: tuple[str, ...] = ()  # paths within OlderInputs
    uses_lift: bool = False
    modes: tuple[Mode, ...] = ("center_lift",)
    # The divisor in Δ = M L² / (n EI), for a method that gives shear and deflection. Eq. 3-3 and 3-12.
    deflection_divisor: int | None = None
    span: float | None = None  # where the method fixes it


OLDER_METHODS = {
    "brab": OlderMethod(_brab, ("support_index.brab",), modes=MODES, deflection_divisor=6),
    "lytton": OlderMethod(_lytton, uses_lift=True, modes=MODES, deflection_divisor=12),
    "walsh": OlderMethod(_walsh, uses_lift=True, modes=MODES, deflection_divisor=12),
    "rigby-dekena": OlderMethod(_rigby, ("rigby_coefficient",)),
    "salas-serratosa": OlderMethod(_salas, ("ultimate_bearing",)),
    "salas-serratosa-relieved": OlderMethod(_salas_relieved, ("swelling_pressure",)),
    "knox": OlderMethod(_knox, ("linear_shrinkage", "embedment")),
    "oakleigh": OlderMethod(_oakleigh, ("support_index.oakleigh",), modes=MODES, deflection_divisor=12),
    "fargher": OlderMethod(_fargher, uses_lift=True, modes=MODES, deflection_divisor=12, span=FARGHER_LENGTH),
}
