"""A boring's layers, classified, and as the methods see them."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from app.core.errors import InputError
from app.core.units import FEET
from app.core.working import Working
from app.site.ground.untested import Filled, report_untested
from app.site.layers import ClassifiedLayer, Layer
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.charts.curves import Charts
from app.soil.index_tests.classification import Classification, classify
from app.soil.index_tests.lab_values import LabValues
from app.soil.index_tests.minerals import COMPRESSION_INDEX
from app.soil.index_tests.sample import Sample
from app.soil.index_tests.screening import IBC_PI, ibc_screen
from app.soil.layering import Stratum, bottoms_of
from app.soil.unrecorded import UNRECORDED

# Our own limits, well past what a soil of low plasticity gives.
_CLEAR_SWELL, _CLEAR_EXPANSION_INDEX = 3.0, 50
_HIGH_LIQUID_LIMIT = 50  # ASTM D2487


def classify_layers(
    layers: Sequence[Layer], filled: Sequence[Filled], counted: int, charts: Charts, strict: bool, working: Working
) -> list[ClassifiedLayer]:
    """The first `counted` layers must classify. The rest do not bear on y_m, and classify if their own tests allow."""
    classified = []
    for number, (top, bottom) in enumerate(pairwise([0.0, *bottoms_of([layer.thickness for layer in layers])])):
        own = layers[number]
        used = filled[number] if number < counted and not strict else Filled(own)
        try:
            with working.about(f"layers.{number}", layer=number + 1) as part:
                if number < counted:
                    report_untested(own, used, part)
                    _warn_if_it_moves_unseen(used.layer, part)
                found = classify(used.layer, charts, strict, part)
                if number >= counted > 0:
                    part.warnings.clear()
        except InputError:
            if number < counted:
                raise
            found = {"non_plastic": False, "liquid_limit": own.liquid_limit, "plastic_limit": own.plastic_limit}
            found["ibc_screen"] = ibc_screen(own, UNRECORDED)
        found |= {"untested": used.borrowed, "values_from": used.giver}
        classified.append(ClassifiedLayer(name=own.name, top=top, bottom=bottom, **found))
    return classified


def _warn_if_it_moves_unseen(layer: Layer, working: Working) -> None:
    swells = (layer.swell_percent or 0) >= _CLEAR_SWELL or (layer.expansion_index or 0) > _CLEAR_EXPANSION_INDEX
    if swells and layer.plasticity is not None and layer.plasticity < IBC_PI and not layer.measures_compressibility:
        working.warn(
            "swell_contradicts_limits",
            "A swell or expansion test shows expansive soil, but its limits do not. y_m follows the limits, so it may "
            "be far too small: check both tests, or measure COLE.",
            "critical",
            ["liquid_limit", "cole"],
        )
    if layer.is_non_plastic and (layer.liquid_limit or 0) >= _HIGH_LIQUID_LIMIT:
        working.warn(
            "non_plastic_with_high_liquid_limit",
            "The soil is given as non-plastic, so it does not move, but its liquid limit is as high as a fat clay's. "
            "If its plastic limit is only missing, y_m is far too small: check it.",
            "critical",
            ["plastic_limit", "non_plastic"],
        )


def warn_of_thin_testing(classified: Sequence[ClassifiedLayer], bottoms: Sequence[float], working: Working) -> None:
    counted = classified[: len(bottoms)]
    if all(layer.untested for layer in counted):
        what = "Nothing was tested in the ground that moves, so y_m rests wholly on other soil and may be far off."
    elif counted[-1].non_plastic and counted[-1].bottom < bottoms[-1] / 2:
        what = "The boring ends in non-plastic soil less than halfway down the active zone. Clay there would raise y_m."
    else:
        return
    working.warn("active_zone_untested", f"{what} Test the top {FEET.show(10, 1)}.", "critical", ["layers"])


def strata_of(
    layers: Sequence[Layer], classified: Sequence[ClassifiedLayer], bottoms: Sequence[float]
) -> list[Stratum]:
    return [
        stratum_of(found, bottom, layer.diffusivity, layer.fabric_factor)
        for bottom, layer, found in zip(bottoms, layers, classified, strict=False)
    ]


def stratum_of(found: Classification, bottom: float, diffusivity: float | None = None, fabric: float = 1) -> Stratum:
    """A measured γ_h does not follow from the clay content, so it is not looked up in a printed table."""
    plasticity = _plasticity(found.non_plastic, found.liquid_limit, found.plasticity_index, found.percent_passing_200)
    gamma_h = found.suction_compression_index or 0.0
    mineral, clay = found.mineral, found.clay_percent
    if not (mineral and clay is not None and gamma_h == COMPRESSION_INDEX[mineral](clay)):
        clay = None
    return Stratum(bottom, gamma_h, mineral, clay, plasticity, diffusivity, fabric)


def whole_profile(filled: Sequence[Filled]) -> list[Stratum]:
    """By the envelope's γ, to any depth that a method may reach. A layer that gives no γ is left to its neighbour."""
    strata: list[Stratum] = []
    bottom = 0.0
    for each in filled:
        layer, top, bottom = each.layer, bottom, bottom + each.layer.thickness
        if top >= MAX_ACTIVE_DEPTH:
            break
        with suppress(InputError):
            strata.append(envelope_stratum(layer, bottom, layer.diffusivity, layer.fabric_factor))
    return strata


def envelope_stratum(values: LabValues, bottom: float, diffusivity: float | None = None, fabric: float = 1) -> Stratum:
    sample = Sample(values, False, UNRECORDED)
    plasticity = _plasticity(values.is_non_plastic, values.liquid, values.plasticity, sample.fines)
    return Stratum(bottom, sample.volumetric_index() / 3, None, None, plasticity, diffusivity, fabric)


def _plasticity(
    non_plastic: bool, ll: float | None, pi: float | None, fines: float | None
) -> tuple[float, float, float] | None:
    if non_plastic:
        return 0.0, 0.0, fines or 0.0
    return None if ll is None or pi is None or fines is None else (ll, pi, fines)
