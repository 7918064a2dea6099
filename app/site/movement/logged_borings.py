"""A second reading of a boring that has a log and no test: could it have governed?"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from app.core.errors import InputError
from app.core.models import MODES
from app.core.working import Library, Working
from app.site.ground.logs import is_blank
from app.site.ground.untested import settle_layers
from app.site.layers import Layer
from app.site.movement.lifts import Lifts
from app.site.parameters import SiteContext, work_out_boring

# The same soil in other layers differs by rounding alone.
_SAME = 1e-6


def could_govern(
    context: SiteContext, layers: Sequence[Layer], design: Lifts, critical: Collection[str], library: Library
) -> bool:
    """Try the boring with the site's stand-ins. `critical` holds the codes that the other borings have raised."""
    if (
        context.options.strict
        or not layers
        or any(layer.is_tested or layer.swell_percent is not None or is_blank(layer) for layer in layers)
    ):
        return True
    settled = settle_layers(layers, context.stand_ins, by_log_alone=True)
    if any(layer.stand_in == "assumed_clay" or layer.is_organic for layer in settled):
        return True
    options, working = (
        context.options.model_copy(update={"ranges": None, "replacement": None}),
        Working(library=library),
    )
    try:
        tried = work_out_boring(replace(context, options=options), [layer.values for layer in settled], working)
    except InputError:
        return True
    moves = tried.answer.scenarios.envelope if tried.answer.scenarios else tried.answer
    lifts = [(moves.lift(mode), design.lift(mode)) for mode in MODES]
    return (
        any(own.e_m > site.e_m + _SAME or own.y_m > site.y_m + _SAME for own, site in lifts)
        or any(each.severity == "critical" and each.code not in critical for each in working.warnings)
        or tried.heave.most > options.heave_limit
    )
