"""Limits on a whole request's work, counted before any of it starts. Each allows some seconds."""

from collections.abc import Sequence

from app.core.errors import InputError, TooLargeError
from app.core.models import MODES
from app.site.layers import Layer
from app.site.options import SiteOptions
from app.site.remedies.replacement import FILL_STEP
from app.soil.active_depth import DEFAULT_ACTIVE_DEPTH, MAX_ACTIVE_DEPTH
from app.soil.envelope.strain import COUNTED_DEPTH
from app.soil.lift import MAX_E_M
from app.soil.soilsuk.suction_flow import steps_to

MOST_LAYERS_IN_ALL = 20_000
MOST_DRAWS_IN_ALL = 200_000
MOST_SAMPLED_LAYERS = 5_000_000
MOST_NODE_STEPS = 60_000_000
MOST_MOUND_POINTS = 100_000
MOST_TRIAL_STEPS = 800_000
MOST_SECTIONS = 25
# No built-in chart gives a wider e_m.
_CHARTED_E_M = 5.5
# What a mound costs besides its steps, in steps.
_OVERHEAD = 10


def require_bearable(options: SiteOptions, borings: Sequence[Sequence[Layer]]) -> None:
    """Refuse a request that would take too long, and name the field to reduce."""
    layers, count = sum(map(len, borings)), len(borings)
    if layers > MOST_LAYERS_IN_ALL:
        raise TooLargeError("borings", f"A site takes at most {MOST_LAYERS_IN_ALL:,} layers in all.")
    steps = _steps(options)
    if count * steps > MOST_MOUND_POINTS:
        raise InputError("flow.step", f"So fine a step allows {MOST_MOUND_POINTS // steps:,} borings. Widen it.")
    if options.replacement:
        trials = _depth(options) / FILL_STEP * (4 if options.scenarios else 1)
        if trials * (count * (steps + 2 * _OVERHEAD) + layers) > MOST_TRIAL_STEPS:
            raise InputError(
                "replacement", "The search for the fill is too long. Ask it of the governing borings alone."
            )
    if options.ranges:
        most = min(
            MOST_DRAWS_IN_ALL // count,
            MOST_SAMPLED_LAYERS // max(layers, 1),
            int(MOST_NODE_STEPS / (count * (_depth(options) + 1) * max(steps, 1))),
        )
        if options.ranges.samples > most:
            raise InputError("ranges.samples", f"With these borings, this depth and this step the limit is {most:,}.")
    if options.has_features and count > MOST_SECTIONS and len(set(map(_describe_section, borings))) > MOST_SECTIONS:
        raise InputError(
            "borings",
            f"With trees, beds or barriers, at most {MOST_SECTIONS} borings may differ in their measured suction or "
            "diffusivity. Ask it of the governing borings alone.",
        )


def _steps(options: SiteOptions) -> int:
    """Of SOILSUK's march, in both modes."""
    if options.by_envelope:
        return 0
    charted = MAX_E_M if options.charts else _CHARTED_E_M
    lifts = (options.given(mode) for mode in MODES)
    return sum(steps_to(lift.e_m or charted, options.flow) for lift in lifts if lift.y_m is None)


def _depth(options: SiteOptions) -> float:
    if options.moisture_profile and not options.active_depth:
        return min(max(DEFAULT_ACTIVE_DEPTH, *(each.depth for each in options.moisture_profile)), MAX_ACTIVE_DEPTH)
    return options.active_depth or COUNTED_DEPTH


def _describe_section(layers: Sequence[Layer]) -> tuple[object, ...]:
    """Borings that agree in this share their solved sections."""
    measured = [(layer.thickness, layer.suction_pf, layer.diffusivity) for layer in layers]
    return tuple(measured) if any(each[1:] != (None, None) for each in measured) else ()
