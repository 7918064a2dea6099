"""The soil's movement, as a slab takes it."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from app.core.earlier_answers import CarriedVersions, CarriedWarnings
from app.core.errors import InputError
from app.core.models import MODES, Document, Edition, Mode, Model, in_mode
from app.core.units import FEET, INCHES, messages_in_units
from app.core.working import Working
from app.slab.checks.ratio import Case
from app.slab.warnings import EDITION_MISMATCH
from app.soil.lift import MAX_E_M, MAX_Y_M, Lift, Mounds
from app.soil.sent_answers import SentMound, SoilBases, find_weakest_basis, unpack_mound_answers


class DesignSoil(Document):
    """The movement to design for."""

    center_lift: Lift | None = Field(None, description="The edges dry and drop.")
    edge_lift: Lift | None = Field(None, description="The edges wet and rise.")
    mounds: Mounds | None = Field(None, description="The soil's surface, for plate analysis.")
    effective_swell: Annotated[float | None, INCHES("SOGAD's ES, for edge lift.", 0, 120)] = None
    unsupported_length: Annotated[float | None, FEET("SOGAD's UL, for edge drop.", 0, MAX_E_M)] = None
    settlement: Annotated[float | None, INCHES("Of compressible soil, under the total load as uniform.", 0, 24)] = None
    frost_heave: Lift | None = Field(None, description="Heave as y_m, checked as a further case of edge lift.")
    edition: Edition | None = Field(None, description="The edition that these values were worked out by.")
    bases: SoilBases | None = Field(None, description="Of values worked out earlier. An answer sent on sets these.")
    warnings: CarriedWarnings = Field([], description="Warnings that came with these values.")
    versions: CarriedVersions = Field({}, description="Versions of the charts behind these values.")

    @model_validator(mode="before")
    @classmethod
    def _from_an_answer(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if "legend" not in data:
            return unpack_mound_answers(data)
        if data.get("mode") in MODES and "profile" in data:
            return unpack_mound_answers({data["mode"]: data})
        kept = {name: value for name, value in data.items() if name in cls.model_fields}
        kept.setdefault("bases", _find_bases(data))
        if isinstance(scenarios := data.get("scenarios"), dict) and isinstance(scenarios.get("envelope"), dict):
            worst = {mode: lift for mode in MODES if (lift := scenarios["envelope"].get(mode)) != kept.get(mode)}
            kept |= {mode: _keep_larger(lift, kept.get(mode)) for mode, lift in worst.items()}
            # A mound's profile is the normal year's.
            if isinstance(kept.get("mounds"), dict):
                kept["mounds"] = {mode: mound for mode, mound in kept["mounds"].items() if mode not in worst}
        if isinstance(swell := kept.get("effective_swell"), dict):
            kept["effective_swell"] = swell.get("effective_swell")
            if kept.get("unsupported_length") is None:
                kept["unsupported_length"] = swell.get("unsupported_length")
        return kept

    @model_validator(mode="after")
    def _is_no_slip_of_units(self) -> Self:
        """Values that come with versions were worked out here, and not typed in."""
        moved = {f"{case}.y_m": lift.y_m for case, lift in self.lifts.items()}
        for mode, mound in self.mounds or ():
            moved |= {f"mounds.{mode}.{at}.movement": point.movement for at, point in enumerate(mound or ())}
        for field, y_m in moved.items():
            if y_m > MAX_Y_M and not self.versions:
                with messages_in_units(self.units):
                    raise InputError(field, f"Must be at most {INCHES.show(MAX_Y_M)}; got {INCHES.show(y_m)}.")
        return self

    def lift(self, mode: Mode) -> Lift | None:
        """Return e_m and y_m of one mode, if they are given."""
        return in_mode(self, mode)

    @property
    def lifts(self) -> dict[Case, Lift]:
        """e_m and y_m of each case that has them."""
        cases: dict[Case, Lift | None] = {mode: self.lift(mode) for mode in MODES}
        cases["frost_heave"] = self.frost_heave
        return {case: lift for case, lift in cases.items() if lift}

    @property
    def movements(self) -> dict[Case, Lift | float]:
        """The lift or the settlement of each case that the design equations check."""
        found: dict[Case, Lift | float] = {**self.lifts}
        return found if self.settlement is None else found | {"settlement": self.settlement}

    @property
    def has_both_modes(self) -> bool:
        return self.center_lift is not None and self.edge_lift is not None

    @property
    def is_empty(self) -> bool:
        """Whether it holds no movement of any kind."""
        lifts = (self.center_lift, self.edge_lift, self.frost_heave, self.mounds)
        return all(each is None for each in (*lifts, self.effective_swell, self.unsupported_length, self.settlement))

    def carry_warnings(self, working: Working, edition: Edition) -> None:
        """Carry the soil's warnings and versions into the answer that uses it, and warn if their editions differ."""
        working.carry(self.warnings)
        working.versions = self.versions | working.versions
        if self.edition and self.edition != edition:
            working.warn(EDITION_MISMATCH, soil=self.edition, slab=edition)


def _keep_larger(envelope: Any, own: Any) -> Any:
    """An answer's own lift is the normal year's, so one that exceeds the envelope was typed in, and must count."""
    try:
        if own["y_m"]:
            return envelope | {name: max(envelope[name], own[name], key=abs) for name in ("e_m", "y_m")}
    except (KeyError, TypeError):
        # Validation names the fault in whichever of the two is malformed.
        return own if isinstance(envelope, dict) and own is not None else envelope
    return envelope


def _find_bases(answer: dict[str, Any]) -> dict[str, Any]:
    """Return the bases of the values that a soil answer worked out. It has a mound for each y_m that it computed."""
    mounds, swell = answer.get("mounds"), answer.get("effective_swell")
    if not isinstance(mounds, dict):
        # Only the answer of /v1/soil/effective-swell has no mounds.
        return {"effective_swell": "derived"}
    bases: dict[str, Any] = {mode: find_weakest_basis(answer.get("edition"), bool(mounds.get(mode))) for mode in MODES}
    if isinstance(swell, dict):
        bases["effective_swell"] = "derived"
        bases["unsupported_length"] = "derived" if answer.get("unsupported_length") is None else None
    return bases


class SoilAnswer(Model):
    """Any soil calculation's answer, exactly as it came. Where it has scenarios, their envelope is designed for."""

    model_config = ConfigDict(extra="allow")

    legend: dict[str, Any] = Field(description="As the soil calculation gave it. It marks this as an answer.")


class MoundAnswers(Model):
    """The answers of /v1/soil/mound, as they came. Any other field of a slab's soil may stand beside them."""

    model_config = ConfigDict(extra="allow")

    center_lift: SentMound | None = Field(None, description="The mound of center lift.")
    edge_lift: SentMound | None = Field(None, description="The mound of edge lift.")


# DesignSoil reads all three; this only names the others in the schema. A generated client takes the first
# that fits and drops the fields that it does not list, so the two that keep every field come first.
_AS_SENT = SoilAnswer | MoundAnswers | DesignSoil
SentSoil = Annotated[DesignSoil, BeforeValidator(lambda sent: sent, json_schema_input_type=_AS_SENT)]
