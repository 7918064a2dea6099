"""`/v1/slab/rib-strip`: the job of Wray's PRESS2 (Wray 1978 chapters IV and V)."""

import math

import numpy as np

from app.core.equations import WRAY, equation
from app.core.models import Mode
from app.core.units import INCHES, KIP_FEET_PER_FOOT, PERCENT, PSI, Feet, Inches
from app.core.working import Working
from app.plate import warnings
from app.plate.rib_strip.cracking import Beam, Stage
from app.plate.rib_strip.models import CurvePoint, Eccentricity, RibStripAnswer, RibStripRequest, StripResponse
from app.plate.rib_strip.strip_section import StripSection, strip_section
from app.plate.support.contact import Clock
from app.plate.support.mound import shape_mound
from app.slab.editions import EDITIONS

# The step and the limit of what each mode raises: the perimeter load in lb/ft, as Wray stepped it, or y_m in inches.
_STEPS: dict[Mode, tuple[float, float]] = {"center_lift": (200, 20_000), "edge_lift": (0.25, 24)}
# The curve runs on to this many times the cracking load.
_PAST_CRACKING = 2.5


@equation("Δ_c = √(6400 e² / (9 L))", PERCENT, WRAY("5-17"))
def deflection_reduction(e: Inches, L: Feet) -> float:
    """Reduction in deflection by Wray's equation."""
    return math.sqrt(6400 * e**2 / (9 * L))


def rib_strip(request: RibStripRequest, working: Working) -> RibStripAnswer:
    """One prestressed rib with its share of the slab, on the mound, loaded past cracking.

    Each mode gives the moment-deflection curve, and how the tendons' eccentricity changes the deflection.
    """
    request.soil.carry_warnings(working, request.edition)
    section, clock = strip_section(request), Clock()
    strength = _tensile_strength(request, working)
    found = {mode: _Loading(section, mode, strength, clock, working).response(working) for mode in request.modes}
    working.warn(warnings.CRACKING_DERIVED)
    return RibStripAnswer(
        direction=request.direction,
        length=section.stations[-1] / 6,
        width=section.width / 12,
        center_lift=found.get("center_lift"),
        edge_lift=found.get("edge_lift"),
    )


def _tensile_strength(request: RibStripRequest, working: Working) -> float:
    if request.tensile_strength is not None:
        return working.given("f_cr", "Cracking stress", request.tensile_strength, PSI)
    return float(working.write(EDITIONS[request.edition].cracking(request.slab.concrete_strength)))


class _Loading:
    """One mode. `level` is what it raises: the perimeter load in center lift, and y_m in edge lift."""

    def __init__(self, section: StripSection, mode: Mode, strength: float, clock: Clock, working: Working) -> None:
        self.section, self.mode, self.strength, self.clock = section, mode, strength, clock
        profile = shape_mound(section.request, mode, working)
        self.drop = profile(section.beam(clock).soil_distance)
        self.y_m = float(np.abs(np.append(self.drop, profile(np.zeros(1)))).max())
        self.service = section.request.loads.perimeter if mode == "center_lift" else self.y_m

    def stage(self, level: float) -> Stage:
        request = self.section.request
        uniform = self.section.weight + (request.loads.live + request.loads.dead) / 144
        if self.mode == "center_lift":
            return Stage(level / 12, uniform, self.drop)
        added = request.uniform_load_step / 144 * max(level - self.y_m, 0) / _STEPS[self.mode][0]
        return Stage(request.loads.perimeter / 12, uniform + added, self.drop * level / (self.y_m or 1))

    def stressed(self, eccentricity: float | None = None) -> Beam:
        """Under its own weight on level ground, where the tendons are anchored."""
        beam = self.section.beam(self.clock, eccentricity)
        beam.load(Stage(0, self.section.weight, 0 * self.drop), self.strength)
        beam.anchor()
        return beam

    def point(self, beam: Beam, level: float) -> CurvePoint:
        stage, sign = self.stage(level), 1 if self.mode == "center_lift" else -1
        stresses = [force / t.area for (force, _), t in zip(beam.tendon_forces(beam.state), beam.tendons, strict=True)]
        return CurvePoint(
            perimeter_load=12 * stage.edge_load,
            uniform_load=144 * stage.uniform_load,
            y_m=self.y_m if self.mode == "center_lift" else level,
            moment=(-sign * beam.moment).max(initial=0) / 1000 + 0.0,
            deflection=(sign * (beam.deflection[0] - beam.deflection)).max() + 0.0,
            tendon_stress=max(stresses, default=0),
            cracked_length=beam.length[beam.cracked].sum() / 12,
        )

    def _first_crack(self, beam: Beam, whole: float, broken: float) -> tuple[float, float, list[CurvePoint]]:
        """Between two levels: the level and the place of the first crack, and the points just before and after it."""
        for _ in range(16):
            beam.balance(self.stage(middle := (whole + broken) / 2))
            whole, broken = (whole, middle) if beam.tension.max() > self.strength else (middle, broken)
        beam.balance(self.stage(whole))
        before, worst = self.point(beam, whole), beam.tension.argmax()
        beam.cracked[worst] = True
        beam.load(self.stage(whole), self.strength)
        return whole, beam.stations[worst + 1] / 12, [before] if beam.is_crushed else [before, self.point(beam, whole)]

    def response(self, working: Working) -> StripResponse:
        step, limit = _STEPS[self.mode]
        # Level ground has no swell to raise.
        highest = limit if self.mode == "center_lift" or self.y_m else 0
        beam, last, far_enough = self.stressed(), None, math.inf
        curve: list[CurvePoint] = []
        service = cracking = crack_at = None
        for level in np.union1d(np.arange(0, highest + step / 2, step), self.service):
            beam.balance(self.stage(level))
            if far_enough == math.inf and beam.tension.max() > self.strength:
                onset = level
                if last is not None:
                    onset, crack_at, either_side = self._first_crack(beam, last, level)
                    cracking, curve = either_side[0], curve + either_side
                far_enough = max(_PAST_CRACKING * onset, onset + 10 * step, self.service)
            beam.load(self.stage(level), self.strength)
            if beam.is_crushed:
                break
            curve.append(self.point(beam, last := level))
            service = curve[-1] if level == self.service else service
            if level >= far_enough:
                break
        found = StripResponse(
            mode=self.mode,
            service=service,
            cracking=cracking,
            crack_at=crack_at,
            curve=curve,
            ended="crushing" if beam.is_crushed else "past_cracking" if level >= far_enough else "load_limit",
            eccentricities=self.eccentricities(working),
        )
        _record_response(found, working)
        return found

    def _service_deflection(self, eccentricity: float) -> float | None:
        beam = self.stressed(eccentricity)
        for level in np.linspace(0, self.service, 5):
            beam.load(self.stage(level), self.strength)
        return None if beam.is_crushed else self.point(beam, self.service).deflection

    def eccentricities(self, working: Working) -> list[Eccentricity]:
        """Wray's three places: the centroid, halfway up, and the slab's mid-depth."""
        if not (self.section.tendons and self.section.centroid):
            return []
        heights = np.linspace(0, self.section.centroid, 3).tolist()
        deflections = [found for height in heights if (found := self._service_deflection(height)) is not None]
        if len(deflections) < len(heights):
            return []
        return [
            Eccentricity(
                eccentricity=height,
                deflection=deflection,
                reduction=100 * (1 - deflection / deflections[0]) if deflections[0] > 1e-4 else None,
                wray_reduction=self._by_wray(index, height, working) if self.mode == "center_lift" else None,
            )
            for index, (height, deflection) in enumerate(zip(heights, deflections, strict=True))
        ]

    def _by_wray(self, index: int, eccentricity: float, working: Working) -> float:
        field = f"center_lift.eccentricities.{index}.wray_reduction"
        return working.apply(deflection_reduction, eccentricity, float(self.section.stations[-1]) / 6, field=field)


def _record_response(found: StripResponse, working: Working) -> None:
    mode = found.mode.replace("_", " ")
    if found.service is None:
        working.warn(warnings.CRUSHES_IN_SERVICE, mode=mode)
    elif found.service.cracked_length:
        working.warn(warnings.STRIP_CRACKS, mode=mode)
    if found.cracking is None and found.ended == "load_limit":
        working.warn(warnings.NO_CRACKING, mode=mode)
    for name, point in (("service", found.service), ("cracking", found.cracking)):
        if point is None:
            continue
        for field, symbol, value, quantity in (
            ("moment", "M", point.moment, KIP_FEET_PER_FOOT),
            ("deflection", "Δ", point.deflection, INCHES),
        ):
            working.step(
                symbol,
                f"{name.capitalize()} {field} in {mode}",
                float(value),
                quantity,
                equation="a beam on compression-only springs, of Hognestad's concrete with unbonded tendons",
                source="after Wray 1978, PRESS2",
                basis="derived",
                kind="numerical",
                field=f"{found.mode}.{name}.{field}",
            )
