"""The soil that a slab is checked for: what the request gives, laid over what its site gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from app.core.errors import InputError
from app.core.models import MODES, Basis, Edition, Mode, in_mode
from app.core.sourced import Origin, Sourced
from app.core.working import Working
from app.site.methods.seasonal import SeasonalAnswer
from app.site.parameters import SiteAnswer
from app.site.pipeline import SitePipeline
from app.site.result import ModeMovement, SiteResult
from app.slab.inputs import DesignSoil
from app.slab.request import OnSite
from app.soil.lift import Lift, MoundPoint, Mounds
from app.soil.sent_answers import LiftBasis, SoilBases

# `own_site` is the one inside a slab's request, in a study that has another.
FoundBy = Literal["site", "own_site", "normal_year", "seasonal"]
_GIVEN, _DERIVED = LiftBasis(e_m="given", y_m="given"), LiftBasis(e_m="derived", y_m="derived")


@dataclass(frozen=True)
class SoilRecord:
    """The movement to check a slab for. Each value says whether it was given or worked out, and from which boring."""

    movements: Mapping[Mode, ModeMovement] = field(default_factory=dict)
    mounds: Mapping[Mode, list[MoundPoint]] = field(default_factory=dict)
    effective_swell: Sourced[float] | None = None
    unsupported_length: Sourced[float] | None = None
    # What worked out the values that were not given, and by which edition.
    found_by: FoundBy = "site"
    edition: Edition | None = None
    # The caller's own soil. Settlement, frost heave and earlier warnings come only from it.
    given: DesignSoil = field(default_factory=DesignSoil)

    @classmethod
    def from_site(cls, site: SiteResult, found_by: FoundBy = "site") -> "SoilRecord":
        """Take a site's movement, which is that of its worst year where other years were asked for."""
        answer, swell = site.answer, site.answer.effective_swell
        movement = site.normal_year if found_by == "normal_year" else site.movement
        # A mound's profile is the normal year's.
        mounds = {mode: answer.mounds.surface(mode) for mode in MODES if not movement[mode].other_year}
        record = cls(
            movements={mode: movement[mode] for mode in MODES},
            mounds={mode: points for mode, points in mounds.items() if points},
            found_by=found_by,
            edition=site.options.edition,
        )
        if swell is None:
            return record
        length_origin = Origin.ASSUMED if site.options.unsupported_length is None else Origin.GIVEN
        return replace(
            record,
            effective_swell=None if swell.effective_swell is None else Sourced(swell.effective_swell, Origin.ESTIMATED),
            unsupported_length=Sourced(swell.unsupported_length, length_origin),
        )

    @classmethod
    def from_seasons(cls, seasons: SeasonalAnswer) -> "SoilRecord":
        """Take the seasonal model's movement."""
        return cls(
            movements={mode: _record_lift(seasons.lift(mode), Origin.ESTIMATED, _DERIVED) for mode in MODES},
            mounds={mode: points for mode in MODES if (points := seasons.mounds.surface(mode))},
            found_by="seasonal",
            edition=seasons.edition,
        )

    def overridden_by(self, given: DesignSoil | None) -> "SoilRecord":
        """Lay the caller's soil over this one. Each value that it gives wins, and every other stays."""
        if given is None:
            return self
        movements, mounds = dict(self.movements), dict(self.mounds)
        for mode in MODES:
            if lift := given.lift(mode):
                movements[mode] = _record_lift(lift, Origin.GIVEN, in_mode(given.bases, mode) or _GIVEN)
                # A mound belongs to its own e_m and y_m.
                mounds.pop(mode, None)
            if points := given.mounds and given.mounds.surface(mode):
                mounds[mode] = points
        swell, length = self.effective_swell, self.unsupported_length
        if given.effective_swell is not None:
            swell = Sourced(given.effective_swell, Origin.GIVEN)
        if given.unsupported_length is not None:
            length = Sourced(given.unsupported_length, Origin.GIVEN)
        elif length and length.origin is Origin.ASSUMED and given.center_lift:
            # SOGAD's unsupported length was assumed from the site's e_m, so a wider given e_m replaces it.
            length = replace(length, value=max(length.value, given.center_lift.e_m))
        edition = given.edition or (None if given.has_both_modes else self.edition)
        return SoilRecord(movements, mounds, swell, length, self.found_by, edition, given)

    def lift(self, mode: Mode) -> Lift | None:
        """Return e_m and y_m of one mode, or None if nothing gives them."""
        return self.movements[mode].lift if mode in self.movements else None

    @property
    def bases(self) -> SoilBases:
        """How far to trust each value."""
        sent = self.given.bases or SoilBases()
        lifts = {mode: LiftBasis(e_m=each.e_m_basis, y_m=each.y_m_basis) for mode, each in self.movements.items()}
        return SoilBases(
            center_lift=lifts.get("center_lift"),
            edge_lift=lifts.get("edge_lift"),
            effective_swell=_find_basis(self.effective_swell, sent.effective_swell),
            unsupported_length=_find_basis(self.unsupported_length, sent.unsupported_length),
        )

    @property
    def values(self) -> DesignSoil:
        """The bare values, as a slab's request holds them."""
        found = {
            "center_lift": self.lift("center_lift"),
            "edge_lift": self.lift("edge_lift"),
            "mounds": Mounds.model_validate(self.mounds) if self.mounds or (self.movements and self.edition) else None,
            "effective_swell": self.effective_swell and self.effective_swell.value,
            "unsupported_length": self.unsupported_length and self.unsupported_length.value,
            "edition": self.edition,
        }
        return self.given.model_copy(update={name: value for name, value in found.items() if value is not None})


def _record_lift(lift: Lift, origin: Origin, basis: LiftBasis) -> ModeMovement:
    return ModeMovement(Sourced(lift.e_m, origin), Sourced(lift.y_m, origin), basis.e_m, basis.y_m, other_year=False)


def _find_basis(value: Sourced[float] | None, sent: Basis | None) -> Basis | None:
    if value is None:
        return None
    return (sent or "given") if value.origin is Origin.GIVEN else "derived"


def resolve_soil(
    request: OnSite, working: Working, pipeline: SitePipeline | None = None
) -> tuple[DesignSoil, SiteAnswer | None]:
    """Return the soil to check a slab for, and the site's answer where the request has a site.

    A study passes the `pipeline` to run that site in, so as to keep its ground and movement.
    """
    given, found, site = request.soil or DesignSoil(), SoilRecord(), None
    given.carry_warnings(working, request.edition)
    if request.site is not None:
        with working.about("site") as part:
            result = (pipeline or SitePipeline()).work_out(request.site, part)
        assert isinstance(result.answer, SiteAnswer)
        site, found = result.answer, SoilRecord.from_site(result)
        found.values.carry_warnings(working, request.edition)
    soil = found.overridden_by(given).values
    if soil.is_empty:
        advice = "Give e_m and y_m for center lift and edge lift, the site's soil parameters, or the site itself."
        raise InputError("soil", f"This answer holds no design values. {advice}" if soil.versions else advice)
    return soil, site
