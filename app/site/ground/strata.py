"""A boring's layers, classified, and as the methods see them."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.errors import InputError
from app.core.units import FEET
from app.core.working import Working
from app.site import warnings
from app.site.ground.profile import Ground
from app.site.ground.untested import GroundLayer, report_untested
from app.site.layers import ClassifiedLayer, Layer
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.charts.curves import Charts
from app.soil.index_tests.classification import Classification, classify
from app.soil.index_tests.sample import Sample
from app.soil.index_tests.screening import IBC_PI, ibc_screen
from app.soil.layering import Stratum
from app.soil.unrecorded import UNRECORDED

# Our own limits, well past what a soil of low plasticity gives.
_CLEAR_SWELL, _CLEAR_EXPANSION_INDEX = 3.0, 50
_HIGH_LIQUID_LIMIT = 50  # ASTM D2487


def classify_layers(
    layers: Sequence[GroundLayer], counted: int, charts: Charts, strict: bool, working: Working
) -> list[ClassifiedLayer]:
    """Classify a boring's layers. The first `counted` must classify, and the rest do if their own tests allow."""
    classified = []
    numbers = {layer.position: number for number, layer in enumerate(layers) if not layer.is_fill}
    for number, settled in enumerate(layers):
        own, is_counted = settled.tests, number < counted
        layer = settled if is_counted and not strict else settled.as_tested()
        lender = numbers.get(layer.lender)
        try:
            with working.about(f"layers.{number}", layer=number + 1) as part:
                if is_counted:
                    report_untested(layer, lender, part)
                    if layers[0].is_fill and layer.is_untested and lender is None:
                        part.warn(warnings.UNTESTED_UNDER_FILL)
                    _warn_if_it_moves_unseen(layer.values, part)
                found = classify(layer.values, charts, strict, part)
                if counted and not is_counted:
                    part.warnings.clear()
        except InputError:
            if is_counted:
                raise
            found = {"non_plastic": False, "liquid_limit": own.liquid_limit, "plastic_limit": own.plastic_limit}
            found["ibc_screen"] = ibc_screen(own, UNRECORDED)
        found |= {"untested": layer.is_untested, "values_from": lender}
        classified.append(ClassifiedLayer(name=own.name, top=layer.top, bottom=layer.bottom, **found))
    return classified


def _warn_if_it_moves_unseen(layer: Layer, working: Working) -> None:
    swells = (layer.swell_percent or 0) >= _CLEAR_SWELL or (layer.expansion_index or 0) > _CLEAR_EXPANSION_INDEX
    if swells and layer.plasticity is not None and layer.plasticity < IBC_PI and not layer.measures_compressibility:
        working.warn(warnings.SWELL_CONTRADICTS_LIMITS)
    if layer.is_non_plastic and (layer.liquid_limit or 0) >= _HIGH_LIQUID_LIMIT:
        working.warn(warnings.NON_PLASTIC_WITH_HIGH_LIMIT)


def warn_of_thin_testing(classified: Sequence[ClassifiedLayer], bottoms: Sequence[float], working: Working) -> None:
    counted = classified[: len(bottoms)]
    if all(layer.untested for layer in counted):
        working.warn(warnings.ACTIVE_ZONE_UNTESTED, depth=(10, FEET, 1))
    elif counted[-1].non_plastic and counted[-1].bottom < bottoms[-1] / 2:
        working.warn(warnings.ENDS_IN_SAND, depth=(10, FEET, 1))


def strata_of(
    layers: Sequence[Layer], classified: Sequence[ClassifiedLayer], bottoms: Sequence[float]
) -> list[Stratum]:
    """Turn classified layers into the strata that y_m counts, one for each of `bottoms`."""
    return [_make_stratum(*each) for each in zip(layers, classified, bottoms, strict=False)]


def _make_stratum(layer: Layer, found: Classification, bottom: float) -> Stratum:
    plasticity = _plasticity(found.non_plastic, found.liquid_limit, found.plasticity_index, found.percent_passing_200)
    # A measured γ_h does not follow from the clay content, so it is not looked up in a printed table.
    clay = None if layer.measures_compressibility else found.clay_percent
    gamma_h = found.suction_compression_index or 0.0
    return Stratum(bottom, gamma_h, found.mineral, clay, plasticity, layer.diffusivity, layer.fabric_factor)


def make_envelope_stratum(layer: Layer, bottom: float) -> Stratum | None:
    """Return a layer as the suction envelope sees it, estimating what it lacks; None if nothing gives its γ."""
    sample = Sample(layer, False, UNRECORDED)
    try:
        gamma = sample.volumetric_index()
    except InputError:
        return None
    plasticity = _plasticity(layer.is_non_plastic, layer.liquid, layer.plasticity, sample.fines)
    return Stratum(bottom, gamma / 3, None, None, plasticity, layer.diffusivity, layer.fabric_factor)


def make_whole_profile(layers: Sequence[GroundLayer]) -> list[Stratum]:
    """Return strata by the envelope's γ, as deep as any method reaches. A layer with no γ is left to its neighbour."""
    strata = (make_envelope_stratum(layer.values, layer.bottom) for layer in layers if layer.top < MAX_ACTIVE_DEPTH)
    return [stratum for stratum in strata if stratum]


class StrataCache:
    """Gives one boring's counted strata on any depth of one fill, and classifies each layer only once."""

    def __init__(self, charts: Charts, strict: bool) -> None:
        self._charts, self._strict = charts, strict
        self._known: dict[int | None, Stratum] = {}

    def counted(self, ground: Ground) -> list[Stratum]:
        """Return the strata that y_m counts."""
        layers = zip(ground.layers, ground.counted_bottoms, strict=False)
        return [replace(self._classify(layer), bottom=bottom) for layer, bottom in layers]

    def _classify(self, layer: GroundLayer) -> Stratum:
        if layer.position not in self._known:
            values = layer.tests if self._strict else layer.values
            try:
                found = Classification.model_construct(**classify(values, self._charts, self._strict, UNRECORDED))
            except InputError as error:
                raise error.at("layers") from error
            self._known[layer.position] = _make_stratum(values, found, layer.bottom)
        return self._known[layer.position]


def _plasticity(
    non_plastic: bool, ll: float | None, pi: float | None, fines: float | None
) -> tuple[float, float, float] | None:
    if non_plastic:
        return 0.0, 0.0, fines or 0.0
    return None if ll is None or pi is None or fines is None else (ll, pi, fines)
