"""One boring's ground: its layers, active depth and suction, settled once and each with its origin."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

from app.core.sourced import Origin, Sourced
from app.core.units import FEET, PF
from app.core.working import Working
from app.site import warnings
from app.site.ground.fill import SelectFill
from app.site.ground.untested import GroundLayer
from app.site.layers import Layer, moisture_readings
from app.site.options import SiteOptions
from app.soil.active_depth import find_active_depth
from app.soil.envelope.equations import RECALLED
from app.soil.envelope.strain import COUNTED_DEPTH
from app.soil.layering import SAME_DEPTH, cut_at

# A reading counts as deep if half of the ground that it stands for, or this many feet, lies below the active depth.
_ENOUGH = 3.0
# Ours: the depth to which clay or peat bears on a slab, whatever y_m counts.
JUDGED_DEPTH = 15.0


@dataclass(frozen=True)
class Ground:
    """Fill changes the layers, and nothing that was learned from the layers that it digs out."""

    # As the slab will find them, from the surface down; and as they were bored.
    layers: tuple[GroundLayer, ...]
    native: tuple[GroundLayer, ...]
    active_depth: Sourced[float]
    # None leaves it to the climate.
    suction: Sourced[float] | None
    # The active depth; but the suction envelope sees no movement below its 9 ft, whatever depth is given.
    moving_depth: float
    fill: SelectFill | None = None

    def on_fill(self, fill: SelectFill | None) -> "Ground":
        """Return this ground with fill in place of its top. The fill replaces any earlier one."""
        # With the fill as its only tested layer, a boring that lacks every test would seem not to move.
        if fill is None or not any(layer.tests.is_tested or layer.stand_in == "rock" for layer in self.native):
            return replace(self, layers=self.native, fill=None)
        # The last layer stays, since it stands for whatever lies below the boring.
        last = self.native[-1]
        first, *deeper = [layer for layer in self.native if layer.bottom > fill.depth + SAME_DEPTH] or [
            replace(last, bottom=fill.depth + last.thickness)
        ]
        soil = fill.as_layer()
        top = GroundLayer(0.0, fill.depth, soil, soil, Origin.GIVEN, position=None)
        return replace(self, layers=(top, replace(first, top=fill.depth), *deeper), fill=fill)

    def number(self, layer: GroundLayer) -> int:
        """Return a layer's position among `layers`, from 0. Ground that was dug out has the fill's."""
        return 0 if layer.position is None else max(layer.position + len(self.layers) - len(self.native), 0)

    @property
    def logged(self) -> list[Layer]:
        """The layers with their own tests, as a request for this same ground would list them."""
        if self.fill is None:
            return [layer.tests for layer in self.layers]
        fill, cut, *deeper = self.layers
        return [fill.tests, cut.tests.model_copy(update={"thickness": cut.thickness}), *(each.tests for each in deeper)]

    @property
    def counted_bottoms(self) -> list[float]:
        """The bottom of each layer that y_m counts. The last of them ends at the active depth."""
        return cut_at([layer.bottom for layer in self.layers], self.active_depth.value)


def read_ground(layers: Sequence[GroundLayer], options: SiteOptions, working: Working) -> Ground:
    """Settle a boring's active depth and equilibrium suction, from the site's options and the boring's tests."""
    tests = [layer.tests for layer in layers]
    depth = _find_active_depth(tests, options, working)
    suction = None
    if options.suction_pf is not None:
        suction = Sourced(
            working.given("pF", "Equilibrium suction", options.suction_pf, PF, "suction_pf"), Origin.GIVEN
        )
    elif options.computes_movement and (measured := measured_suction(tests, depth.value, working)) is not None:
        suction = Sourced(measured, Origin.MEASURED)
    moving_depth = min(depth.value, COUNTED_DEPTH) if options.by_envelope else depth.value
    return Ground(tuple(layers), tuple(layers), depth, suction, moving_depth)


def _find_active_depth(layers: Sequence[Layer], options: SiteOptions, working: Working) -> Sourced[float]:
    if options.active_depth is not None:
        given = working.given("z_m", "Depth to constant suction", options.active_depth, FEET, "active_depth")
        return Sourced(given, Origin.GIVEN)
    if options.computes_movement and not options.by_envelope:
        readings = options.moisture_profile
        return find_active_depth(readings or moisture_readings(layers), working, asked=bool(readings))
    if options.computes_movement:
        working.step(
            "z_m",
            "Depth over which the strain is summed",
            COUNTED_DEPTH,
            FEET,
            equation="default",
            source=RECALLED,
            basis="unverified",
            kind="choice",
            field="active_depth",
        )
    return Sourced(COUNTED_DEPTH, Origin.ASSUMED)


def measured_suction(layers: Sequence[Layer], depth: float, working: Working) -> float | None:
    """Return the equilibrium suction from the readings below a depth, or None if there are none.

    It is their median by thickness, so that one stray reading cannot set it. Of two halves it takes the drier.
    """
    if all(layer.suction_pf is None for layer in layers):
        return None
    deep, bottom = list[tuple[float, float]](), 0.0
    for suction, alike in groupby(layers, lambda layer: layer.suction_pf):
        thickness = sum(layer.thickness for layer in alike)
        bottom += thickness
        below = min(bottom - depth, thickness)
        if suction is not None and below >= min(thickness / 2, _ENOUGH) - SAME_DEPTH:
            deep.append((suction, below))
    if not deep:
        working.warn(warnings.SUCTION_TOO_SHALLOW, depth=(depth, FEET))
        return None
    deep.sort(reverse=True)
    reached = list(accumulate(feet for _, feet in deep))
    median = next(each[0] for each, feet in zip(deep, reached, strict=True) if feet >= reached[-1] / 2 - SAME_DEPTH)
    return working.step(
        "pF",
        "Equilibrium suction",
        median,
        PF,
        equation="the median, by thickness, of the suctions measured below the active depth",
        inputs={"z_m": (depth, FEET), "driest": (deep[0][0], PF), "wettest": (deep[-1][0], PF)},
        source="The layers' measured suctions",
        basis="derived",
        kind="choice",
        field="suction_pf",
    )
