"""Select fill against concrete: each depth of fill, with the cheapest slab that it allows."""

import math
from typing import Annotated

import shapely
from pydantic import Field

from app.core.models import MODES, Model
from app.core.units import CUBIC_YARDS, FEET, INCHES, caller_units
from app.core.working import Library, Working
from app.plate.verification.handover import align_to_grid, equations_request
from app.plate.verification.request import DesignRequest
from app.plate.verification.trial import Trials
from app.site.calculation import work_out_site
from app.site.ground.fill import SelectFill
from app.site.result import SiteResult
from app.site.warnings import HEAVE_BELOW_BORING, UNTESTED_MAY_HEAVE
from app.slab.design_basis import SoilRecord
from app.slab.inputs import DesignSoil
from app.slab.job import build_job
from app.slab.sizing.options import NO_MARGINS
from app.slab.sizing.sized import compute_slab_cost, find_cheapest_slab
from app.soil.index_tests.lab_values import LabValues
from app.soil.layering import SAME_DEPTH
from app.soil.lift import LARGE_Y_M, Lift

# Ours, as round figures in either system: how far the fill reaches past the slab, and the step between depths.
_MARGIN = {"us": 5.0, "si": FEET.from_si(1.5)}
_STEP = {"us": 1.0, "si": FEET.from_si(0.3)}
_STEPS = 10
_MAY_HEAVE = {HEAVE_BELOW_BORING.code, UNTESTED_MAY_HEAVE.code}


class FillDepth(Model):
    depth: Annotated[float, FEET("Of the fill; 0 for none.")]
    center_lift: Lift = Field(description="On that fill.")
    edge_lift: Lift = Field(description="On that fill.")
    heave: Annotated[float | None, INCHES("The deep heave on that fill; null if it is not known.")]
    fill_volume: Annotated[float, CUBIC_YARDS("Under the slab and its margin.")]
    fill_cost: float = Field(description="At `fill_price`.")
    slab_cost: float | None = Field(
        description="Of the cheapest slab by the design equations, before any stiffening for the plate check. Null if "
        "none passes, if there is peat, or if the heave may be over its limit. A given rise holds only from the "
        "study's own depth of fill down, and only if the swell tests are within the limit there."
    )
    cost: float | None = Field(description="Of the two together.")


class FillCosts(Model):
    margin: Annotated[float, FEET("How far the fill is taken to reach past the slab's edge.")]
    cheapest: FillDepth | None = Field(description="The depth that costs least; null if none gives a slab.")
    depths: list[FillDepth] = Field(description="Those that were tried. Deeper fill could not have paid for itself.")


def price_slab(design: DesignRequest, soil: DesignSoil) -> float | None:
    """Return the cost of the cheapest slab that passes the design equations on this soil; None if none does."""
    lifts = (soil.lift(mode) for mode in MODES)
    if design.method != "sogad" and any(lift and round(lift.y_m, 6) > LARGE_Y_M for lift in lifts):
        return None
    design = design.model_copy(update={"soil": soil})
    if design.verify_by_plate:
        proposal = Trials(align_to_grid(design, Working()), Working()).proposal(NO_MARGINS)
        return proposal.cost if proposal else None
    job = build_job(equations_request(design, Working()), soil)
    return compute_slab_cost(job, slab) if (slab := find_cheapest_slab(job)) else None


def compare_fill_depths(
    site: SiteResult, design: DesignRequest, given: DesignSoil, fill: LabValues | None, price: float, library: Library
) -> FillCosts:
    """Price the fill and the slab together, from no fill down. `given` is the slab's own soil, which stays."""
    margin, step = _MARGIN[caller_units.get()], _STEP[caller_units.get()]
    area = shapely.Polygon(design.slab.true_corners).buffer(margin, join_style="mitre").area
    options = site.options.model_copy(update={"ranges": None, "replacement": None})
    by_tests = options.model_copy(update={"potential_vertical_rise": None})

    def try_depth(depth: float) -> FillDepth:
        working, drops_rise = Working(library=library), _is_outside_given_rise(site, depth)
        placed = SelectFill(depth=depth, soil=fill) if depth else None
        on_fill = work_out_site(by_tests if drops_rise else options, working, placed)
        may_heave = any(each.code in _MAY_HEAVE and each.severity == "critical" for each in working.warnings)
        # Fill that digs out the swell tests does not show that a heave over the limit is cured.
        is_cured = on_fill.heave is not None or not (drops_rise or site.answer.foundation_type == "suspended_floor")
        takes_a_slab = on_fill.answer.foundation_type != "suspended_floor" and is_cured and not may_heave
        soil, volume = SoilRecord.from_site(on_fill).overridden_by(given).values, area * depth / 27
        slab_cost = price_slab(design, soil) if takes_a_slab else None
        return FillDepth(
            depth=depth,
            center_lift=on_fill.movement.center_lift.lift,
            edge_lift=on_fill.movement.edge_lift.lift,
            heave=on_fill.answer.heave,
            fill_volume=volume,
            fill_cost=volume * price,
            slab_cost=slab_cost,
            cost=None if slab_cost is None else slab_cost + volume * price,
        )

    def rank(tried: FillDepth) -> float:
        return math.inf if tried.cost is None else tried.cost

    depths, deepest = [try_depth(0.0)], try_depth(_STEPS * step)
    for count in range(1, _STEPS):
        # Not even the deepest fill's slab would now make up for the fill.
        if area * count * step / 27 * price + (deepest.slab_cost or 0) >= min(map(rank, depths)):
            break
        depths.append(try_depth(count * step))
    best = min([*depths, deepest], key=rank)
    return FillCosts(margin=margin, cheapest=None if best.cost is None else best, depths=[*depths, deepest])


def _is_outside_given_rise(site: SiteResult, depth: float) -> bool:
    """A given rise is of the ground as it will be built. It says nothing of less fill, and swell tests may deny it."""
    if site.options.potential_vertical_rise is None:
        return False
    built = max(ground.fill.depth if ground.fill else 0.0 for ground in site.grounds.values())
    return depth < built - SAME_DEPTH or site.rise_denial is not None
