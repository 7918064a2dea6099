"""The effective PI, and the kind of foundation that the ground calls for."""

from typing import Literal

from app.core.units import FEET, INCHES, PERCENT
from app.core.working import Working
from app.site.ground.profile import JUDGED_DEPTH, Ground
from app.soil.layering import cut_at

FoundationType = Literal["thin_slab", "light_stiffened_raft", "heavy_stiffened_raft", "suspended_floor"]
FOUNDATION_WORDS: dict[FoundationType, str] = {
    "thin_slab": "a thin slab on the ground",
    "light_stiffened_raft": "a light stiffened slab on the ground",
    "heavy_stiffened_raft": "a heavy stiffened slab on the ground",
    "suspended_floor": "a suspended floor on deep foundations",
}
_STABLE, _INTERMEDIATE = INCHES.from_si(10), INCHES.from_si(25)


def choose_foundation(y_m: float, needs_suspended_floor: bool, working: Working) -> FoundationType:
    """Choose by Walsh's table on the larger y_m, unless peat or heave rules out a slab on the ground."""
    chosen: FoundationType = (
        "thin_slab" if y_m < _STABLE else "light_stiffened_raft" if y_m < _INTERMEDIATE else "heavy_stiffened_raft"
    )
    rule = "a thin slab for y_m under 10 mm, a light stiffened raft under 25 mm, and otherwise a heavy one"
    if needs_suspended_floor:
        chosen, rule = "suspended_floor", "a suspended floor on peat, or where the heave is over its limit"
    return working.step(
        "foundation",
        "Kind of foundation",
        chosen,
        equation=rule,
        inputs={} if needs_suspended_floor else {"y_m": (y_m, INCHES)},
        source="Wray 1978 Table 5, after Walsh" + ("; the rule for heave is ours" if needs_suspended_floor else ""),
        basis="derived" if needs_suspended_floor else "printed",
        kind="lookup",
        field="foundation_type",
    )


def find_effective_pi(ground: Ground, working: Working) -> float | None:
    """Average PI over the top three 5 ft, weighted 3, 2 and 1. None if a layer there has no PI."""
    if not ground.layers:
        return None
    weighted, above = 0.0, 0.0
    for layer, bottom in zip(
        ground.layers, cut_at([each.bottom for each in ground.layers], JUDGED_DEPTH), strict=False
    ):
        if layer.is_organic or (pi := layer.values.plasticity) is None:
            return None
        weight = min(bottom, 5) + min(bottom, 10) + bottom
        weighted, above = weighted + pi * (weight - above), weight
    return working.step(
        "PI_eff",
        "Effective plasticity index",
        weighted / above,
        PERCENT,
        equation="PI weighted 3, 2 and 1 over the top three 5 ft",
        inputs={"depth": (JUDGED_DEPTH, FEET)},
        source="A custom of slab design, not checked against a publication",
        basis="unverified",
        kind="numerical",
        field="effective_pi",
    )
