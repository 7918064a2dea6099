"""A boring's layers, classified, and as the methods see them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from app.core.errors import InputError
from app.core.working import UNRECORDED, Working
from app.site import warnings
from app.site.ground.doubts import warn_of_contradictions
from app.site.ground.envelope_soil import choose_fabric_factor, list_plasticity
from app.site.ground.profile import Ground
from app.site.ground.untested import GroundLayer, report_untested
from app.site.layers import ClassifiedLayer, Layer
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.charts.curves import Charts
from app.soil.index_tests.classification import Classification, classify
from app.soil.index_tests.lab_values import require_limits_in_percent
from app.soil.index_tests.screening import ibc_screen
from app.soil.layering import Stratum


def classify_layers(
    layers: Sequence[GroundLayer], counted: int, charts: Charts, strict: bool, working: Working
) -> list[ClassifiedLayer]:
    """Classify a boring's layers. The first `counted` must classify, and the rest do if their own tests allow."""
    classified = []
    numbers = {layer.position: number for number, layer in enumerate(layers) if not layer.is_fill}
    for number, settled in enumerate(layers):
        own, is_counted = settled.tests, number < counted
        try:
            require_limits_in_percent(own)
        except InputError as error:
            raise error.at(f"layers.{number}.{error.field}") from error
        layer = settled if is_counted and not strict else settled.as_tested()
        lender = numbers.get(layer.lender)
        try:
            with working.about(f"layers.{number}", layer=number + 1) as part:
                if is_counted and not layer.is_organic:
                    report_untested(layer, lender, part)
                    if layers[0].is_fill and layer.stand_in in ("neighbour", "site_clay") and lender is None:
                        part.warn(warnings.UNTESTED_UNDER_FILL)
                    warn_of_contradictions(layer.values, part)
                found = (
                    _classify_organic(own, part) if layer.is_organic else classify(layer.values, charts, strict, part)
                )
                if counted and not is_counted:
                    part.warnings.clear()
        except InputError:
            if is_counted:
                raise
            found = {"non_plastic": False, "liquid_limit": own.liquid_limit, "plastic_limit": own.plastic_limit}
            found["ibc_screen"] = ibc_screen(own, UNRECORDED)
        if is_counted and charts.rules.method == "envelope":
            found["fabric_factor"] = choose_fabric_factor(layer.values, found.get("percent_passing_200"))
        found |= {"untested": layer.is_untested, "values_from": lender}
        classified.append(ClassifiedLayer(name=own.name, top=layer.top, bottom=layer.bottom, **found))
    return classified


def _classify_organic(layer: Layer, working: Working) -> dict[str, Any]:
    working.step(
        "γ_h",
        "Suction compression index",
        0.0,
        equation="0 for peat or organic soil, which is outside every method",
        source="Our rule",
        basis="derived",
        kind="choice",
        field="suction_compression_index",
    )
    limits = {"liquid_limit": layer.liquid, "plastic_limit": layer.plastic_limit, "plasticity_index": layer.plasticity}
    return {**limits, "non_plastic": False, "organic": True, "suction_compression_index": 0.0}


def make_strata(
    layers: Sequence[Layer], classified: Sequence[ClassifiedLayer], bottoms: Sequence[float]
) -> list[Stratum]:
    """Turn classified layers into the strata that y_m counts, one for each of `bottoms`."""
    return [_make_stratum(*each) for each in zip(layers, classified, bottoms, strict=False)]


def _make_stratum(layer: Layer, found: Classification, bottom: float) -> Stratum:
    fines = found.percent_passing_200
    # A measured γ_h does not follow from the clay content, so it is not looked up in a printed table.
    clay = None if layer.measures_compressibility else found.clay_percent
    gamma_h = found.suction_compression_index or 0.0
    return Stratum(
        bottom,
        gamma_h,
        found.mineral,
        clay,
        list_plasticity(layer, fines),
        layer.diffusivity,
        choose_fabric_factor(layer, fines),
    )


def make_whole_profile(layers: Sequence[GroundLayer]) -> list[Stratum]:
    """Return strata by the envelope's γ, as deep as any method reaches. A layer with no γ is left to its neighbour."""
    strata = (layer.envelope_stratum for layer in layers if layer.top < MAX_ACTIVE_DEPTH)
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
            values = layer.as_tested().values if self._strict else layer.values
            try:
                found = Classification.model_construct(**classify(values, self._charts, self._strict, UNRECORDED))
            except InputError as error:
                raise error.at("layers") from error
            self._known[layer.position] = _make_stratum(values, found, layer.bottom)
        return self._known[layer.position]
