"""What to doubt in the ground, and whether a doubt could change the design."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.notices import Occurrence
from app.core.units import FEET
from app.core.working import Working
from app.site import warnings
from app.site.ground.logs import contradicts_its_log, is_blank, is_stable_rock
from app.site.ground.profile import JUDGED_DEPTH, Ground
from app.site.ground.untested import ASSUMED_FAT_CLAY, FAT_LIQUID_LIMIT, GroundLayer, borrow_limits
from app.site.layers import Layer
from app.soil import warnings as soil_warnings
from app.soil.index_tests.lab_values import MEASURES
from app.soil.index_tests.screening import HIGH_PI, IBC_PI, MARGINAL_PI
from app.soil.layering import SAME_DEPTH

# Ours: a swell, and for each PI an expansion index, well past what soil below that PI gives.
_CLEAR_SWELL = 3.0
_CLEAR_EXPANSION = ((IBC_PI, 50), (MARGINAL_PI, 90), (HIGH_PI, 130))
# These doubts have a second reading that can be worked out.
TWO_READINGS = (
    warnings.LOGGED_CLAY_NON_PLASTIC,
    warnings.NON_PLASTIC_WITH_HIGH_LIMIT,
    soil_warnings.FINES_AS_FRACTION,
    soil_warnings.MEASURED_MOVEMENT_LOW,
)


def warn_of_contradictions(layer: Layer, working: Working) -> None:
    """Warn where one of a layer's tests shows soil that moves more than its limits say."""
    pi, expansion = layer.plasticity, layer.expansion_index or 0
    if pi is not None and not layer.measures_compressibility:
        expands = any(pi < below and expansion > index for below, index in _CLEAR_EXPANSION)
        if expands or (pi < IBC_PI and (layer.swell_percent or 0) >= _CLEAR_SWELL):
            working.warn(warnings.SWELL_CONTRADICTS_LIMITS)
    if layer.is_non_plastic and (layer.liquid_limit or 0) >= FAT_LIQUID_LIMIT:
        working.warn(warnings.NON_PLASTIC_WITH_HIGH_LIMIT)


def read_as_clay(layer: Layer) -> Layer:
    """Return a non-plastic layer as a fat clay if its log or its liquid limit says clay, and any other as it is."""
    if contradicts_its_log(layer) or (layer.is_non_plastic and (layer.liquid_limit or 0) >= FAT_LIQUID_LIMIT):
        plastic = layer.model_copy(update={"non_plastic": False, "plastic_limit": None, "plasticity_index": None})
        return borrow_limits(plastic, ASSUMED_FAT_CLAY)
    return layer


def read_the_other_way(ground: Ground, doubts: Sequence[Occurrence]) -> Ground:
    """Return the ground with each doubted layer read in the way that moves more."""
    layers = list(ground.layers)
    for doubt in doubts:
        at = (doubt.layer or 1) - 1
        values = read_as_clay(layers[at].values)
        if doubt.kind is soil_warnings.MEASURED_MOVEMENT_LOW:
            values = values.model_copy(update=dict.fromkeys(MEASURES))
        elif doubt.kind is soil_warnings.FINES_AS_FRACTION:
            grading = {"percent_passing_200": values.percent_passing_200, "percent_finer_2um": values.percent_finer_2um}
            values = values.model_copy(update={name: share and 100 * share for name, share in grading.items()})
        layers[at] = replace(layers[at], values=values)
    return replace(ground, layers=tuple(layers))


def is_tested_where_it_moves(ground: Ground) -> bool:
    """Say whether any layer that y_m counts has its own tests, or is rock. Fill vouches only for its own depth."""
    counted = ground.layers[: len(ground.counted_bottoms)]
    native = [layer for layer in counted if not layer.is_fill]
    return not native or any(not layer.is_untested or layer.stand_in == "rock" for layer in native)


def warn_of_organic_soil(layers: Sequence[GroundLayer], working: Working) -> None:
    """Warn of peat or organic soil near enough to bear on the slab."""
    for number, layer in enumerate(layers):
        if layer.is_organic and layer.top < JUDGED_DEPTH:
            with working.about(f"layers.{number}", layer=number + 1) as part:
                part.warn(warnings.ORGANIC_SOIL)


def warn_if_too_short(grounds: Sequence[Ground], working: Working) -> None:
    """Warn where none of a site's borings reaches the active depth, or rock that does not swell.

    A boring reaches only as far as it is tested or logged: a blank layer tells no more than no layer.
    """
    ends = [(_find_last_known(ground), ground) for ground in grounds]
    if any(last.bottom >= ground.moving_depth - SAME_DEPTH or is_stable_rock(last.tests) for last, ground in ends):
        return
    last, deepest = max(ends, key=lambda end: end[0].bottom)
    has_blank = any(each is not ground.native[-1] for each, ground in ends)
    working.warn(
        warnings.BORINGS_END_BLANK if has_blank else warnings.BORINGS_TOO_SHORT,
        reached=(last.bottom, FEET, 3),
        depth=(deepest.moving_depth, FEET, 3),
        advised=(max(JUDGED_DEPTH, deepest.moving_depth), FEET, 2),
    )


def _find_last_known(ground: Ground) -> GroundLayer:
    return next((layer for layer in reversed(ground.native) if not is_blank(layer.tests)), ground.native[-1])
