"""From an index and a profile to e_m and y_m in both modes. A given value wins at every step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, TypeVar

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.errors import InputError
from app.core.models import MODES, Mode, Model
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.core.working import UNRECORDED, Working
from app.site.ground.profile import Ground
from app.site.ground.strata import make_whole_profile
from app.site.options import SiteOptions
from app.site.remedies.features import Solved, Surroundings, with_features
from app.soil.charts.by_index import e_m_at, suction_at, velocity_at
from app.soil.charts.curves import Charts
from app.soil.envelope import lifts as envelope
from app.soil.envelope.cases import CASE_LIMIT, WATERED_PF, SuctionCase, case_without_index
from app.soil.envelope.equations import RECALLED
from app.soil.layering import Stratum
from app.soil.lift import Lift, Surface, require_possible
from app.soil.soilsuk.mound import FlowConditions, march_mound


class Lifts(Model):
    center_lift: Lift = Field(description="The edge dries and drops.")
    edge_lift: Lift = Field(description="The edge wets and rises.")

    def lift(self, mode: Mode) -> Lift:
        """Return one mode's e_m and y_m."""
        return self.center_lift if mode == "center_lift" else self.edge_lift


class OtherLift(Model):
    """By another case or method, so not bounded by what a slab takes."""

    e_m: Annotated[float, FEET("Edge moisture variation distance.")]
    y_m: Annotated[float, INCHES("Differential soil movement.")]


class OtherLifts(Model):
    center_lift: OtherLift = Field(description="The edge dries and drops.")
    edge_lift: OtherLift = Field(description="The edge wets and rises.")

    def lift(self, mode: Mode) -> OtherLift:
        """Return one mode's e_m and y_m."""
        return self.center_lift if mode == "center_lift" else self.edge_lift


AnyLift = TypeVar("AnyLift", Lift, OtherLift)


class Conditions(Lifts):
    thornthwaite_index: float | None = Field(description="The index; null where nothing needed one.")
    suction_pf: Annotated[float | None, PF("Equilibrium suction; null where both y_m were given.")]
    velocity: Annotated[
        float | None, INCHES_PER_MONTH("Moisture velocity; null in `pti-2008`, or where both y_m were given.")
    ]


@dataclass(frozen=True)
class Site:
    """What stays the same whatever the year's weather."""

    options: SiteOptions
    charts: Charts
    index: float | None
    ground: Ground
    # The layers that y_m counts, down to the active depth; and all of them, for trees and barriers.
    strata: Sequence[Stratum]
    profile: Sequence[Stratum]
    case: SuctionCase | None
    surroundings: Surroundings | None = None

    @property
    def by_envelope(self) -> bool:
        """Whether the edition finds y_m by the suction envelope, and not by SOILSUK."""
        return self.charts.rules.method == "envelope"

    @property
    def suction(self) -> float | None:
        """As given or measured; None leaves it to the climate."""
        return self.ground.suction.value if self.ground.suction else None


@dataclass(frozen=True)
class SiteYear:
    index: float | None
    watered: bool = False


@dataclass
class YearOutcome:
    index: float | None
    suction: float | None
    velocity: float | None
    e_m: dict[Mode, float] = field(default_factory=dict)
    y_m: dict[Mode, float] = field(default_factory=dict)
    # For each mode whose y_m was computed: y_m without the site's features, and SOILSUK's mound of it.
    bare_y_m: dict[Mode, float] = field(default_factory=dict)
    marched: dict[Mode, Surface] = field(default_factory=dict)
    ratios: dict[Mode, float] = field(default_factory=dict)

    def conditions(self) -> Conditions:
        """Return this year as an answer holds it, or refuse a y_m that no ground has."""
        lifts = {mode: Lift(e_m=self.e_m[mode], y_m=require_possible(self.y_m[mode], f"{mode}.y_m")) for mode in MODES}
        return Conditions(thornthwaite_index=self.index, suction_pf=self.suction, velocity=self.velocity, **lifts)

    def lifts(self) -> OtherLifts:
        """Return e_m and y_m alone, however large."""
        return OtherLifts(**{mode: OtherLift(e_m=self.e_m[mode], y_m=self.y_m[mode]) for mode in MODES})

    def surface(self, mode: Mode) -> Surface:
        """Return one mode's mound, from the edge inward."""
        if mode not in self.marched:
            return envelope.power_law(mode, self.e_m[mode], self.y_m[mode])
        ratio = self.ratios.get(mode, 1)
        return [(distance, ratio * movement) for distance, movement in self.marched[mode]]


def largest(cases: Sequence[OtherLifts]) -> OtherLifts:
    """Return the largest e_m and y_m of each mode."""
    return OtherLifts(**{mode: envelop_lifts([case.lift(mode) for case in cases]) for mode in MODES})


def envelop_lifts(lifts: Sequence[AnyLift]) -> AnyLift:
    """Return the largest e_m and the largest y_m: a lean clay's wide e_m can bend a slab more than a fat clay's y_m.

    Ground that does not move has an e_m too, but it bends no slab.
    """
    moving = [lift for lift in lifts if lift.y_m] or lifts
    return type(lifts[0])(e_m=max(lift.e_m for lift in moving), y_m=max(lift.y_m for lift in lifts))


def prepare_site(
    options: SiteOptions,
    charts: Charts,
    climate: LookupAnswer | None,
    ground: Ground,
    strata: Sequence[Stratum],
    solved: Solved,
    working: Working,
) -> Site:
    """Gather what one boring's movement rests on: the index, the suction case and the site's features."""
    index = climate.index if climate and options.thornthwaite_index is None else options.thornthwaite_index
    computed = options.computes_movement
    case = _choose_case(options, index, working) if options.by_envelope and computed else None
    site = Site(options, charts, index, ground, strata, make_whole_profile(ground.layers), case)
    if not (computed and options.has_features):
        return site
    profile = site.profile or strata
    native = make_whole_profile(ground.native) if ground.fill else profile
    surroundings = Surroundings(
        options,
        find_equilibrium_suction(SiteYear(index), site, UNRECORDED),
        site.suction is None,
        native or profile,
        solved,
    )
    return replace(site, profile=profile, surroundings=surroundings)


def _choose_case(options: SiteOptions, index: float | None, working: Working) -> SuctionCase:
    if options.suction_case:
        return working.given("case", "Suction case", options.suction_case, field="suction_case")
    if index is None:
        return case_without_index(None, working)
    return working.step(
        "case",
        "Suction case",
        options.case_at(index),
        equation=f"post-construction for an index within ±{CASE_LIMIT:g}, and otherwise post-equilibrium",
        inputs={"I_m": index},
        source=RECALLED,
        basis="unverified",
        kind="choice",
        field="suction_case",
    )


def find_outcome(
    year: SiteYear, site: Site, working: Working, known_e_m: Mapping[Mode, float] | None = None
) -> YearOutcome:
    """Work out e_m and y_m of both modes in one year."""
    options = site.options
    found = YearOutcome(year.index, site.suction, None if site.by_envelope else options.velocity)
    if options.computes_movement:
        found.suction = find_equilibrium_suction(year, site, working)
        found.velocity = None if site.by_envelope else _velocity(year, site, working)
    flow = FlowConditions(site.strata, found.suction or 0, found.velocity or 0, options.flow)
    for mode in MODES:
        found.e_m[mode] = e_m = known_e_m[mode] if known_e_m else _e_m(mode, year, site, working)
        if (given := options.given(mode).y_m) is not None:
            name = f"Differential movement, {mode.replace('_', ' ')}"
            found.y_m[mode] = working.given("y_m", name, abs(given), INCHES, f"{mode}.y_m")
            continue
        path = None if site.surroundings else f"{mode}.y_m"
        if site.case:
            y_m = envelope.sum_strain(
                mode, find_suction_change(mode, year, site, flow.suction_pf, working), site.strata, working, path
            )
        else:
            mound = march_mound(mode, flow, e_m, site.charts, working, path)
            y_m, found.marched[mode] = mound.y_m, mound.surface()
        found.y_m[mode] = found.bare_y_m[mode] = y_m
        if site.surroundings:
            found.ratios[mode] = ratio = site.surroundings.ratio(mode, site.case, site.profile, working)
            name = f"Differential movement with the site's features, {mode.replace('_', ' ')}"
            # A scaled value is no surer than the bare one.
            line = replace(with_features.line(ratio, y_m), basis="unverified" if site.case else "derived")
            found.y_m[mode] = working.write(line, f"{mode}.y_m", name)
    return found


def find_suction_change(mode: Mode, year: SiteYear, site: Site, equilibrium: float, working: Working) -> float:
    """Return how far the surface dries or wets, in the suction envelope."""
    surface = site.options
    if year.watered:
        surface = surface.model_copy(update={"wet_suction_pf": min(surface.wet, WATERED_PF)})
    return surface.change(
        mode, site.case or "post_equilibrium", equilibrium, working, from_climate=site.suction is None
    )


def find_equilibrium_suction(year: SiteYear, site: Site, working: Working) -> float:
    """Return the equilibrium suction. Water on the surface does not reset it, as it lies at depth.

    In SOILSUK a dry year does dry it, on the safe side. In the envelope that would lower center lift.
    """
    if site.suction is not None:
        return site.suction
    index = _require_index(site.index, "the equilibrium suction")
    if year.index is not None and not site.by_envelope:
        index = min(index, year.index)
    return suction_at(index, site.charts, working)


def _velocity(year: SiteYear, site: Site, working: Working) -> float:
    """An unusual year never slows the flow."""
    if site.options.velocity is not None:
        return site.options.velocity
    index = max(_require_index(site.index, "the velocity"), year.index or 0, key=abs)
    return velocity_at(index, site.charts.rules, working)


def _e_m(mode: Mode, year: SiteYear, site: Site, working: Working) -> float:
    words, path = mode.replace("_", " "), f"{mode}.e_m"
    name = f"Edge moisture variation distance, {words}"
    if (given := site.options.given(mode).e_m) is not None:
        return working.given("e_m", name, float(given), FEET, path)
    index = _require_index(year.index, f"e_m for {words}")
    if not site.by_envelope:
        return e_m_at(index, mode, site.charts, working)
    from_soil = envelope.find_soil_e_m(mode, site.strata or [Stratum(1, 0)], working)
    if (from_climate := e_m_at(index, mode, site.charts, UNRECORDED)) > from_soil:
        return from_climate if working is UNRECORDED else e_m_at(index, mode, site.charts, working)
    return working.step(
        "e_m",
        name,
        from_soil,
        FEET,
        equation="the larger of the soil's value and that of the climate's chart",
        inputs={"from the soil": (from_soil, FEET), "from the climate": (from_climate, FEET)},
        source=RECALLED,
        basis="unverified",
        kind="choice",
        field=path,
    )


def _require_index(index: float | None, needed_for: str) -> float:
    if index is None:
        raise InputError("location", f"Give the site's location or its Thornthwaite index, or else {needed_for}.")
    return index
