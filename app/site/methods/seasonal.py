"""`/v1/soil/seasonal-movement`: e_m and y_m from a diffusion model, for sites with barriers, trees or watering."""

import math
from bisect import bisect_left
from typing import Annotated

import numpy as np
from pydantic import Field

from app.core.equations import equation
from app.core.errors import InputError
from app.core.models import MODES, Answer, Mode, Model
from app.core.units import FEET, INCHES, NUMBER, PERCENT, PF
from app.core.working import Working
from app.site import warnings
from app.site.ground.doubts import warn_of_organic_soil
from app.site.ground.profile import measured_suction
from app.site.ground.strata import classify_layers
from app.site.ground.untested import find_stand_ins, settle_layers
from app.site.layers import ClassifiedLayer, Layer
from app.site.movement.lifts import Lifts
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.charts.curves import Charts
from app.soil.editions import warn_if_rebuilt
from app.soil.envelope.equations import DIFFUSIVITY
from app.soil.envelope.strain import COUNTED_DEPTH
from app.soil.index_tests.classification import EstimatingRequest
from app.soil.layering import MOST_LAYERS, active_bottoms
from app.soil.lift import MAX_E_M, MAX_Y_M, Lift, Mounds, list_mound_points, require_possible, warn_if_large
from app.soil.seasonal.diffusion import DEFAULT_DIFFUSIVITY, damping_depth, middles
from app.soil.seasonal.ground import SoilColumn, SoilSection
from app.soil.seasonal.movement import LEAST_DEFAULT_DEPTH, MODEL, Seasons, solve_seasons

BARRIER_STEP = 0.25


@equation("pF = (wet + dry) / 2", PF, MODEL, "derived")
def midway(wet: float, dry: float) -> float:
    """Equilibrium suction."""
    return (wet + dry) / 2


class SectionLayer(Layer):
    diffusivity: Annotated[float | None, DIFFUSIVITY("α; 0.004 if left out, with a warning.", 1e-5, 0.1)] = None


class SeasonalRequest(SoilSection, EstimatingRequest):
    layers: list[SectionLayer] = Field(
        min_length=1,
        max_length=MOST_LAYERS,
        description="Each with `suction_compression_index` or the tests behind it.",
    )
    vertical_share: Annotated[float, NUMBER("The share of the volume change that is vertical.", 0.01, 1)] = 1
    e_m_threshold: Annotated[float, PERCENT("e_m reaches to where movement falls to this share of y_m.", 1, 90)] = 10
    target_y_m: Annotated[
        float | None, INCHES("Find the least barrier depth that holds both y_m to this.", 0.001, MAX_Y_M)
    ] = None


class Envelopes(Model):
    distance: Annotated[list[float], FEET("Each column's distance inward from the edge; negative outside.")]
    depth: Annotated[list[float], FEET("Depth of each row.")]
    wet: Annotated[list[list[float]], PF("The year's least suction: one list for each column, from the surface down.")]
    dry: Annotated[list[list[float]], PF("The year's greatest suction, likewise.")]


class SeasonalAnswer(Lifts, Answer):
    mounds: Mounds = Field(description="The soil's surface in each mode, from the edge to the slab's middle.")
    barrier_depth: Annotated[float, FEET("The barrier depth that these results are for.")]
    target_reached: bool | None = Field(description="Whether that depth meets `target_y_m`; null without a target.")
    suction_pf: Annotated[float, PF("Equilibrium suction.")]
    equilibrium_depth: Annotated[float, FEET("Depth at which suction is held at equilibrium.")]
    layers: list[ClassifiedLayer] = Field(description="Each layer's classification.")
    suction_field: Envelopes = Field(description="The wet and dry envelopes over the whole section.")


def seasonal_movement(request: SeasonalRequest, working: Working) -> SeasonalAnswer:
    """e_m, y_m and both mounds beside a vertical barrier, an apron, trees or watered beds.

    Suction diffuses under a yearly cycle at the surface. This is a diffusion model: it is not PTI DC10.5.
    """
    depth, request = _equilibrium_depth(request, working), _with_equilibrium(request, working)
    bottoms = active_bottoms([layer.thickness for layer in request.layers], depth, working)
    charts = Charts(request.edition, request.charts, working)
    settled = settle_layers(request.layers, find_stand_ins([request.layers], None))
    layers = classify_layers(settled, len(bottoms), charts, request.strict, working)
    warn_of_organic_soil(settled, working)
    soil = SoilColumn(
        bottoms,
        [_diffusivity(number, layer, working) for number, layer in enumerate(request.layers[: len(bottoms)])],
        [layer.suction_compression_index or 0 for layer in layers[: len(bottoms)]],
    )
    barrier_depth, reached = request.barrier.depth, None
    if request.target_y_m is not None:
        barrier_depth, reached = _least_barrier(request, request.target_y_m, soil, working)
    else:
        working.given("d", "Barrier depth", barrier_depth, FEET, "barrier_depth")
    seasons = _with_barrier(request, barrier_depth, soil)
    _warn_of_the_model(request, working)
    lifts = {mode: _lift(mode, seasons, request, working) for mode in MODES}
    warn_if_large(max(lift.y_m for lift in lifts.values()), working)
    return SeasonalAnswer(
        **lifts,
        mounds=Mounds(**{mode: list_mound_points(seasons.surface(mode)) for mode in MODES}),
        barrier_depth=barrier_depth,
        target_reached=reached,
        suction_pf=request.equilibrium,
        equilibrium_depth=depth,
        layers=layers,
        suction_field=Envelopes(
            distance=middles(seasons.domain.x_edges).tolist(),
            depth=middles(seasons.domain.z_edges).tolist(),
            wet=seasons.suction.wettest.round(4).tolist(),
            dry=seasons.suction.driest.round(4).tolist(),
        ),
    )


def _with_equilibrium(request: SeasonalRequest, working: Working) -> SeasonalRequest:
    if request.suction_pf is not None:
        suction = working.given("pF", "Equilibrium suction", request.suction_pf, PF, "suction_pf")
    elif (measured := measured_suction(request.layers, COUNTED_DEPTH, working)) is not None:
        suction = measured
    else:
        suction = working.apply(midway, request.wet_suction_pf, request.dry_suction_pf, field="suction_pf")
    return request.model_copy(update={"suction_pf": suction})


def _diffusivity(number: int, layer: SectionLayer, working: Working) -> float:
    name = f"Layer {number + 1}: Diffusivity"
    if layer.diffusivity is not None:
        return working.given("α", name, layer.diffusivity, DIFFUSIVITY)
    working.warn(warnings.DIFFUSIVITY_ASSUMED, fields=[f"layers.{number}.diffusivity"], diffusivity=DEFAULT_DIFFUSIVITY)
    return working.step(
        "α",
        name,
        DEFAULT_DIFFUSIVITY,
        DIFFUSIVITY,
        equation="default",
        source="An assumption",
        basis="unverified",
        kind="choice",
    )


def _equilibrium_depth(request: SeasonalRequest, working: Working) -> float:
    """By default deep enough for the cycle to die away: three damping depths leave 5 % of it."""
    name, field = "Depth of constant suction", "equilibrium_depth"
    thicknesses = [*(layer.thickness for layer in request.layers), MAX_ACTIVE_DEPTH]
    dampings = [damping_depth(layer.diffusivity or DEFAULT_DIFFUSIVITY) for layer in request.layers]
    decay = np.cumsum(np.divide(thicknesses, [*dampings, dampings[-1]]))
    faded = float(np.interp(3, [0, *decay], [0, *np.cumsum(thicknesses)]))
    if request.equilibrium_depth is None:
        depth = working.step(
            "H",
            name,
            min(max(faded, LEAST_DEFAULT_DEPTH), MAX_ACTIVE_DEPTH),
            FEET,
            equation="three damping depths √(α T / π), held within 20 to 60 ft",
            inputs={"three damping depths": (faded, FEET)},
            source=MODEL,
            basis="derived",
            kind="choice",
            field=field,
        )
    else:
        depth = working.given("H", name, request.equilibrium_depth, FEET, field)
    if depth < faded:
        working.warn(warnings.CYCLE_CUT_OFF, reach=(faded, FEET, 3), depth=(depth, FEET, 3))
    return depth


def _with_barrier(request: SeasonalRequest, depth: float, soil: SoilColumn) -> Seasons:
    barrier = request.barrier.model_copy(update={"depth": depth})
    return solve_seasons(request.model_copy(update={"barrier": barrier}), soil, request.vertical_share)


def _least_barrier(request: SeasonalRequest, target: float, soil: SoilColumn, working: Working) -> tuple[float, bool]:
    """By bisection, in steps that can be dug. Where no depth will do, the results are for no barrier."""
    if request.barrier.depth:
        raise InputError("barrier.depth", "Give the barrier's depth or a target y_m, not both.")
    # A barrier down to the model's base would cut the slab off from the weather by construction.
    depths = [step * BARRIER_STEP for step in range(math.ceil(soil.bottoms[-1] / BARRIER_STEP))]

    def meets_target(depth: float) -> bool:
        seasons = _with_barrier(request, depth, soil)
        return all(seasons.y_m(mode) <= target for mode in MODES)

    least = 0 if meets_target(0) else bisect_left(depths, True, lo=1, key=meets_target)
    if least == len(depths):
        working.warn(warnings.BARRIER_MISSES_TARGET, depth=(depths[-1], FEET), target=(target, INCHES))
        return 0.0, False
    if depths[least] > 0.75 * soil.bottoms[-1]:
        working.warn(warnings.BARRIER_NEAR_BASE)
    found = working.step(
        "d",
        "Least barrier depth",
        depths[least],
        FEET,
        equation="the least depth, in steps of 0.25 ft, at which both y_m meet the target",
        inputs={"target": (target, INCHES)},
        source=MODEL,
        basis="derived",
        kind="search",
        field="barrier_depth",
    )
    return found, True


def _lift(mode: Mode, seasons: Seasons, request: SeasonalRequest, working: Working) -> Lift:
    words, sign = mode.replace("_", " "), "+" if mode == "center_lift" else "−"
    y_m = working.step(
        "y_m",
        f"Differential movement, {words}",
        seasons.y_m(mode),
        INCHES,
        equation=f"f Σ γ_h (|Δcycle| {sign} (Δmean + ΔpP)) Δz against the slab's middle, where ∂u/∂t = ∇·(α ∇u)",
        inputs={
            "f": request.vertical_share,
            "wet": (request.wet_suction_pf, PF),
            "dry": (request.dry_suction_pf, PF),
            "equilibrium": (request.equilibrium, PF),
            "cells": seasons.suction.mean.size,
        },
        source=f"Wray 1978 Eq. 4-17 and 4-18. {MODEL}",
        basis="derived",
        kind="numerical",
        field=f"{mode}.y_m",
    )
    require_possible(y_m, f"{mode}.y_m")
    e_m = working.step(
        "e_m",
        f"Edge moisture variation distance, {words}",
        seasons.e_m(mode, request.e_m_threshold / 100),
        FEET,
        equation="the distance at which movement falls to the threshold's share of y_m",
        inputs={"threshold": (request.e_m_threshold, PERCENT), "y_m": (y_m, INCHES)},
        source=MODEL,
        basis="derived",
        kind="search",
        field=f"{mode}.e_m",
    )
    if e_m > MAX_E_M:
        raise InputError(
            "e_m_threshold",
            f"In {words}, e_m comes to {FEET.show(e_m, 3)}, past the {FEET.show(MAX_E_M)} that any slab method here "
            "takes. Check the diffusivity and the equilibrium depth, or raise this threshold.",
        )
    return Lift(e_m=e_m, y_m=y_m)


def _warn_of_the_model(request: SeasonalRequest, working: Working) -> None:
    warn_if_rebuilt(request.edition, working)
    working.warn(warnings.DIFFUSION_MODEL)
    if request.trees:
        working.warn(warnings.TREE_MAY_GO)
    if request.beds:
        working.warn(warnings.WATERING_MAY_STOP)
    if not request.wet_suction_pf <= request.equilibrium <= request.dry_suction_pf:
        working.warn(warnings.EQUILIBRIUM_OUTSIDE_CYCLE)
