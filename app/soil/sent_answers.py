"""The earlier answers that a mound, a table of y_m or a slab can start from."""

from typing import Annotated, Any

from pydantic import Field, ValidationError

from app.core.earlier_answers import EarlierAnswer
from app.core.errors import InputError, first_error, join_path
from app.core.models import MODES, Basis, Mode, Model
from app.core.units import INCHES, INCHES_PER_MONTH, NUMBER, PERCENT, PF
from app.soil.charts.curves import THORNTHWAITE_INDEX
from app.soil.index_tests.lab_values import LabValues
from app.soil.index_tests.minerals import Mineral
from app.soil.lift import Lift, MoundPoint
from app.soil.suction import INDEX_ERROR, Distance


class SentClassification(EarlierAnswer):
    """The answer of /v1/soil/classification, as it came."""

    sample: LabValues = Field(description="The tests behind it.")
    mineral: Mineral | None = Field(None, description="The predominant clay mineral.")
    clay_percent: Annotated[float | None, PERCENT("The clay behind γ_h.", 0, 100)] = None
    suction_compression_index: Annotated[float | None, NUMBER("γ_h.")] = None


class SentSuction(EarlierAnswer):
    """The answer of /v1/soil/equilibrium-suction, as it came."""

    thornthwaite_index: Annotated[float, THORNTHWAITE_INDEX]
    index_uncertainty: Annotated[float | None, INDEX_ERROR] = None
    suction_pf: Annotated[float, PF("Equilibrium suction.")]
    velocity: Annotated[float, INCHES_PER_MONTH("Moisture velocity.")]
    center_lift: Distance = Field(description="e_m for center lift.")
    edge_lift: Distance = Field(description="e_m for edge lift.")


class TakesEarlierAnswers(Model):
    classification: SentClassification | None = Field(
        None, description="A classification's answer, in place of the mineral and the clay."
    )
    suction: SentSuction | None = Field(
        None, description="An equilibrium suction's answer, in place of the suction, the velocity and e_m."
    )
    potential_vertical_rise: Annotated[
        float | None,
        INCHES("The ground's deep heave, which settles the earlier answers' warning of deep clay.", 0, 100),
    ] = None
    heave_limit: Annotated[float | None, INCHES("The most deep heave to allow; 4.5 in if left out.", 0, 100)] = None

    @property
    def earlier_answers(self) -> list[EarlierAnswer]:
        """Whichever of the classification and the equilibrium suction were sent."""
        return [answer for answer in (self.classification, self.suction) if answer]

    def refuse_unused_heave(self) -> None:
        """Deep heave is judged only where an earlier answer says what the clay or the climate is."""
        if self.potential_vertical_rise is not None or self.heave_limit is not None:
            field = "heave_limit" if self.potential_vertical_rise is None else "potential_vertical_rise"
            raise InputError(field, "Is used only beside the answer of a classification or an equilibrium suction.")


class SentMound(EarlierAnswer, Lift):
    """The answer of /v1/soil/mound, as it came."""

    model_config = EarlierAnswer.model_config

    mode: Mode = Field(description="The lift mode.")
    profile: list[MoundPoint] = Field(min_length=2, max_length=2001, description="The soil's surface.")


class LiftBasis(Model):
    e_m: Basis = Field(description="How far to trust e_m.")
    y_m: Basis = Field(description="How far to trust y_m.")


class SoilBases(Model):
    """How far to trust each value of a soil that was worked out earlier. A value with no basis here was given."""

    center_lift: LiftBasis | None = Field(None, description="Of center lift.")
    edge_lift: LiftBasis | None = Field(None, description="Of edge lift.")
    effective_swell: Basis | None = Field(None, description="Of SOGAD's ES.")
    unsupported_length: Basis | None = Field(None, description="Of SOGAD's UL.")


def find_weakest_basis(edition: object, computed_y_m: bool = True) -> LiftBasis:
    """A soil answer states its bases only in its steps, so one that is sent on takes the weakest of its edition."""
    y_m: Basis = "unverified" if edition == "pti-2008" else "derived"
    return LiftBasis(e_m="derived" if edition == "wray-1978" else "unverified", y_m=y_m if computed_y_m else "given")


def unpack_mound_answers(soil: dict[str, Any]) -> dict[str, Any]:
    """Replace a slab's mound answers with their e_m, y_m and profiles, and gather what came with them."""
    mounds = {mode: _read_mound(sent, mode) for mode in MODES if _is_answer(sent := soil.get(mode))}
    if not mounds:
        return soil
    editions = sorted({mound.edition for mound in mounds.values()})
    if len(editions) > 1:
        raise InputError("edge_lift", f"The two mounds are by {' and '.join(editions)}. Use one edition for both.")
    gathered: dict[str, Any] = {
        "mounds": {mode: mound.profile for mode, mound in mounds.items()},
        "bases": {mode: find_weakest_basis(mound.edition) for mode, mound in mounds.items()},
        "warnings": [warning for mound in mounds.values() for warning in mound.warnings],
        "versions": {name: version for mound in mounds.values() for name, version in mound.versions.items()},
    }
    for name, carried in gathered.items():
        given = soil.get(name)
        if isinstance(given, type(carried)):
            gathered[name] = carried + given if isinstance(carried, list) else carried | given
        elif given is not None:
            gathered[name] = given  # for the slab's own validation to refuse
    # These are already in US units, so they must not pass through the slab's own conversion again.
    lifts = {mode: Lift.model_construct(e_m=mound.e_m, y_m=mound.y_m) for mode, mound in mounds.items()}
    return soil | lifts | gathered | {"edition": soil.get("edition") or editions[0]}


def _is_answer(sent: Any) -> bool:
    return isinstance(sent, dict) and "legend" in sent


def _read_mound(sent: Any, mode: Mode) -> SentMound:
    try:
        mound = SentMound.model_validate(sent)
    except ValidationError as error:
        fault = first_error(error)
        raise fault.at(join_path(mode, fault.field)) from error
    if mound.mode != mode:
        raise InputError(f"{mode}.mode", f"This is the mound for {mound.mode.replace('_', ' ')}. Swap the two.")
    return mound
