"""The results that were read and reach no layer, each with the reason."""

from collections import defaultdict
from collections.abc import Iterator

from app.lab import warnings
from app.lab.columns.fields import BEARS_ON_MOVEMENT, WORDS
from app.lab.models import UnusedResults
from app.lab.profiles.layers import ProfileBuilder
from app.lab.samples.finishing import FinishedSample
from app.lab.samples.gathering import PLASTICITY, label

# A result that a layer takes in another form counts as used.
_USED_THROUGH = {
    "plasticity_index": "plastic_limit",
    "dry_unit_weight": "unit_weight",
    "percent_passing_40": "plastic_limit",
    "liquid_limit": "non_plastic",
}


def unused_results(builder: ProfileBuilder) -> Iterator[UnusedResults]:
    """Yield each of a boring's results that reaches no layer, with the reason."""
    used = {(donor.number, name) for donors in builder.donors for name, donor in donors.items()}
    in_layers = {number for number, name in used if name in PLASTICITY}
    for each in builder.ground.samples:
        by_reason = defaultdict(list)
        for name in each.readings:
            if not {(each.number, name), (each.number, _USED_THROUGH.get(name, name))} & used:
                by_reason[_reason(each, name, builder, each.number in in_layers)].append(name)
        for reason, names in by_reason.items():
            if builder.donors and (grave := [name for name in names if name in BEARS_ON_MOVEMENT]):
                builder.findings.warn(warnings.RESULTS_UNUSED, f"the {WORDS[grave[0]]} of {label(each.sample)}")
            yield UnusedResults(sample=each.number, fields=names, reason=reason)


def _reason(each: FinishedSample, name: str, builder: ProfileBuilder, makes_layer: bool) -> str:
    if not builder.donors:
        return "Its boring has no layers, for want of usable limits or a swell test."
    if name in PLASTICITY:
        return builder.set_aside.get(
            each.number, "The limits are incomplete, out of range, or deeper than the profile reaches."
        )
    if makes_layer and each.sample.non_plastic:
        return "A non-plastic layer does not move, so it does not need this."
    if makes_layer:
        return "It does not fit the layer's other values, or nothing is worked out from it."
    return "The sample makes no layer, and each layer near it has its own value, is too far away or is another soil."
