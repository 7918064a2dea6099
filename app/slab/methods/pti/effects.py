"""The regression equations applied to a ribbed rectangle, both ways."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from app.slab.checks.ratio import Case
from app.slab.editions import EditionRules
from app.slab.methods.demand import TURNED, Effects, at_least, each_way
from app.slab.methods.pti import regressions as eq
from app.slab.shape.section import Real
from app.soil.lift import Lift


class RibLayout(NamedTuple):
    """The ribs that run in one direction."""

    length: float  # L, ft
    spacing: Real  # S, ft
    depth: Real  # h, in


def effects(
    case: Case, ways: Sequence[RibLayout], movement: Lift | float, load: Real, rules: EditionRules
) -> list[Effects]:
    """Apply the regression equations to both ways of a rectangle. The movement is a settlement, or e_m and y_m."""

    def both(long: int, short: int) -> list[Effects]:
        found = _CASES[case](ways[long], ways[short], movement, load)
        # Rounded, so that 33 by 30 is 1.1 in metres as well as in feet.
        if case != "settlement" and round(ways[long].length / ways[short].length, 9) < rules.one_moment_below:
            found[1] = found[1]._replace(moment=eq.near_square_moment.line(found[0].moment.value))
        return [_cite_edition(way, rules) for way in found] if rules.own_sources else found

    return each_way([way.length for way in ways], both, lambda one, other: one.at_least(other, TURNED))


def _cite_edition(found: Effects, rules: EditionRules) -> Effects:
    moment, shear, deflection, *leading = map(
        rules.cited, (found.moment, found.shear, found.deflection, *found.leading)
    )
    return Effects(moment, shear, deflection, tuple(leading))


def _center_lift(long: RibLayout, short: RibLayout, lift: Lift, load: Real) -> list[Effects]:
    soil, leading = (load, lift.e_m, lift.y_m), [eq.center_lift_coefficient.line(*long, load, lift.y_m)]
    moment = eq.center_lift_moment.line(leading[0].value, min(lift.e_m, eq.SMOOTH_E_M))
    if lift.e_m > eq.SMOOTH_E_M:
        leading += [eq.center_lift_b.line(lift.y_m), eq.center_lift_c.line(load, lift.y_m)]
        a_o, b, c = (line.value for line in leading)
        held = replace(moment, basis="derived")
        moment = at_least(eq.far_center_lift_moment.line(a_o, b, c, lift.e_m), held, "held at its value for 5 ft")
    deflections = [eq.center_lift_deflection.line(*ribs, *soil) for ribs in (long, short)]
    short_moment = eq.center_lift_short_moment.line(moment.value, lift.e_m)
    return [
        Effects(moment, eq.center_lift_long_shear.line(*long, *soil), deflections[0], tuple(leading)),
        Effects(short_moment, eq.center_lift_short_shear.line(*short, *soil), deflections[1]),
    ]


def center_lift_is_held(lift: Lift, load: float) -> bool:
    """Whether Eq. 9-11 gives less past e_m = 5 ft than at it, as it can for a small y_m or a heavy wall."""
    far = eq.far_center_lift_moment(1, eq.center_lift_b(lift.y_m), eq.center_lift_c(load, lift.y_m), lift.e_m)
    return bool(lift.e_m > eq.SMOOTH_E_M and far < eq.center_lift_moment(1, eq.SMOOTH_E_M))


def _edge_lift(long: RibLayout, short: RibLayout, lift: Lift, load: Real) -> list[Effects]:
    soil = (load, lift.e_m, lift.y_m)
    moment = eq.edge_lift_moment.line(*long, *soil)
    return [
        Effects(line, eq.edge_lift_shear.line(*ribs, *soil), eq.edge_lift_deflection.line(*ribs, *soil))
        for line, ribs in ((moment, long), (eq.edge_lift_short_moment.line(moment.value, short.depth, lift.e_m), short))
    ]


def _settlement(long: RibLayout, short: RibLayout, settlement: float, load: Real) -> list[Effects]:
    no_swell = tuple(each.line(*long, load) for each in (eq.no_swell_moment, eq.no_swell_deflection, eq.no_swell_shear))
    moment = eq.settlement_moment.line(settlement, no_swell[1].value, no_swell[0].value)
    shear = eq.settlement_shear.line(settlement, no_swell[1].value, no_swell[2].value)
    deflection = eq.settlement_deflection.line(settlement, long.depth, load)
    short_moment = eq.settlement_short_moment.line(moment.value, long.depth)
    return [
        Effects(moment, shear, deflection, no_swell),
        Effects(short_moment, eq.settlement_short_shear.line(shear.value, long.depth), deflection),
    ]


_CASES: dict[Case, Callable[[RibLayout, RibLayout, Any, Real], list[Effects]]] = {
    "center_lift": _center_lift,
    "edge_lift": _edge_lift,
    "frost_heave": _edge_lift,
    "settlement": _settlement,
}
