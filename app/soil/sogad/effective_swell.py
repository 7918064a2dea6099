"""SOGAD's effective swell and shrink. Graves, Juedes and Stoker 2012, "Determining swell", steps 3 to 6."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from app import DATA
from app.core.equations import equation, given
from app.core.models import Basis, Model, Name
from app.core.units import FEET, INCHES, NUMBER, PERCENT, Feet, Inches
from app.core.working import Working
from app.soil import warnings
from app.soil.layering import SAME_DEPTH, THICKNESS, active_bottoms, find_layer_bottoms
from app.soil.sogad.regions import Band, Coefficient, Corrections, Movement, Region

PAPER = "Graves, Juedes and Stoker 2012"
_NO_REGION = Region()


@equation("SC = SP (SAC + SSC)", INCHES, f"{PAPER}, step 5")
def correction(SP: Inches, SAC: float, SSC: float) -> float:
    """Correction of a slice."""
    return SP * (SAC + SSC)


@equation("SC = SP min(SAC + SSC, 1)", INCHES, f"{PAPER}, step 5; the cap is ours", "derived")
def capped_correction(SP: Inches, SAC: float, SSC: float) -> float:
    """Correction of a slice."""
    return SP * min(SAC + SSC, 1)


# TSC rests on the slicing and the cap, which the paper does not print.
@equation("ES = max(TSP − TSC, 0)", INCHES, f"{PAPER}, step 6", "derived")
def effective(TSP: Inches, TSC: Inches) -> float:
    """Effective swell."""
    return max(TSP - TSC, 0)


@equation("UL = max(e_m, minimum)", FEET, f"Our default; {PAPER} give no method", "derived")
def unsupported_length(e_m: Feet, minimum: Feet) -> float:
    """Unsupported length."""
    return max(e_m, minimum)


class SwellLayer(Model):
    thickness: Annotated[float, THICKNESS]
    swell_percent: Annotated[float | None, PERCENT("Swell under the layer's surcharge.", 0, 100)] = None
    shrink_percent: Annotated[float | None, PERCENT("Vertical shrinkage.", 0, 100)] = None


class SwellOptions(Corrections):
    region: Name | None = Field(
        None, description="A stored region, as `name` or `name@version`; values here win over it."
    )
    cap_correction: bool = Field(True, description="Keep each slice's correction from exceeding its own potential.")


class Slice(Model):
    layer: int = Field(description="Position of its layer, from 0.")
    top: Annotated[float, FEET("Depth of its top.")]
    bottom: Annotated[float, FEET("Depth of its bottom.")]
    percent: Annotated[float, PERCENT("Its swell or shrinkage.")]
    potential: Annotated[float, INCHES("SP: thickness times that share.")]
    sac: Annotated[float, NUMBER("Soil activity coefficient.")]
    ssc: Annotated[float, NUMBER("Soil saturation coefficient.")]
    correction: Annotated[float, INCHES("SP (SAC + SSC), capped at SP unless the cap is off.")]


class EffectiveSwell(Model):
    total_swell_potential: Annotated[float | None, INCHES("TSP.")] = None
    total_swell_correction: Annotated[float | None, INCHES("TSC.")] = None
    effective_swell: Annotated[float | None, INCHES("ES: TSP − TSC, and at least the region's minimum.")] = None
    uncapped_effective_swell: Annotated[float | None, INCHES("TSP − TSC with no cap on a slice's correction.")] = None
    slices: list[Slice] = Field(default_factory=list, description="The swelling layers, cut at the band limits.")
    total_shrink_potential: Annotated[float | None, INCHES("TSP for shrinking.")] = None
    total_shrink_correction: Annotated[float | None, INCHES("TSC for shrinking.")] = None
    effective_shrink: Annotated[float | None, INCHES("TSP − TSC, and at least the region's minimum.")] = None
    uncapped_effective_shrink: Annotated[float | None, INCHES("TSP − TSC with no cap on a slice's correction.")] = None
    shrink_slices: list[Slice] = Field(
        default_factory=list, description="The shrinking layers, cut at the band limits."
    )


@dataclass(frozen=True)
class _Bands:
    bands: list[Band]
    source: str
    basis: Basis

    def at(self, depth: float) -> float:
        for band in self.bands:
            if depth <= band.to_depth:
                break
        return band.value


@cache
def _illustration(coefficient: str) -> _Bands:
    figure = json.loads((DATA / "charts" / "sogad-illustration.json").read_bytes())
    bands = [
        Band(to_depth=depth, value=value) for depth, value in zip(figure["to_depth"], figure[coefficient], strict=True)
    ]
    return _Bands(bands, figure["source"], figure["basis"])


class SwellRules:
    """The rules in force for one request: its own, then its region's, then the paper's illustration."""

    def __init__(self, options: SwellOptions, working: Working, field: str = "region") -> None:
        self.options, self.region, self.region_source = options, _NO_REGION, ""
        if options.region is not None:
            stored = working.stored("region", options.region, field)
            self.region = Region.model_validate(stored.content)
            self.region_source = f"Region '{stored.name}', version {stored.version}"
        self.profile_depth = options.profile_depth or self.region.profile_depth

    def bands(self, movement: Movement, coefficient: Coefficient, working: Working) -> _Bands:
        """Return the bands of SAC or SSC that are in force."""
        if given := self.options.find_bands(movement, coefficient):
            return _Bands(given, "the request", "given")
        if regional := self.region.find_bands(movement, coefficient):
            return _Bands(regional, self.region_source, "given")
        working.warn(warnings.ILLUSTRATIVE_BANDS)
        return _illustration(coefficient)


def sum_effective_swell(layers: Sequence[SwellLayer], rules: SwellRules, working: Working) -> EffectiveSwell:
    """Sum one profile's effective swell and shrink, slice by slice."""
    thicknesses = [layer.thickness for layer in layers]
    bottoms = (
        active_bottoms(thicknesses, rules.profile_depth, working)
        if rules.profile_depth
        else find_layer_bottoms(thicknesses)
    )
    found: dict[str, object] = {}
    movement: Movement
    for movement in ("swell", "shrink"):
        percents = [layer.swell_percent if movement == "swell" else layer.shrink_percent for layer in layers]
        if any(percent is not None for percent in percents):
            slices = _slices(movement, bottoms, percents, rules, working)
            found |= _totals(movement, slices, rules, working)
            found["slices" if movement == "swell" else "shrink_slices"] = slices
    return EffectiveSwell.model_validate(found)


def _slices(
    movement: Movement, bottoms: list[float], percents: list[float | None], rules: SwellRules, working: Working
) -> list[Slice]:
    sac, ssc = rules.bands(movement, "sac", working), rules.bands(movement, "ssc", working)
    limits = sorted({band.to_depth for band in sac.bands + ssc.bands})
    slices: list[Slice] = []
    for layer, (layer_top, layer_bottom) in enumerate(pairwise([0.0, *bottoms])):
        cuts = [limit for limit in limits if layer_top + SAME_DEPTH < limit < layer_bottom - SAME_DEPTH]
        for top, bottom in pairwise([layer_top, *cuts, layer_bottom]):
            percent, middle = percents[layer] or 0.0, (top + bottom) / 2
            values = (12 * (bottom - top) * percent / 100, sac.at(middle), ssc.at(middle))
            rule = capped_correction if rules.options.cap_correction and sum(values[1:]) > 1 else correction
            if working.explain:
                basis = "given" if rule is correction and sac.basis == ssc.basis == "given" else rule.basis
                working.write(
                    replace(rule.line(*values), source="; ".join(dict.fromkeys((sac.source, ssc.source))), basis=basis),
                    f"{'' if movement == 'swell' else 'shrink_'}slices.{len(slices)}.correction",
                    f"{movement.capitalize()} correction from {FEET.show(top)} to {FEET.show(bottom)}",
                )
            sums = dict(zip(("potential", "sac", "ssc"), values, strict=True), correction=rule(*values))
            slices.append(Slice(layer=layer, top=top, bottom=bottom, percent=percent, **sums))
    if untested := [each for each in slices if percents[each.layer] is None]:
        # Where the correction takes all of a slice's potential, no test could add to the sum.
        counts = any(each.sac + each.ssc < 1 for each in untested)
        fields = dict.fromkeys(f"layers.{each.layer}.{movement}_percent" for each in untested)
        working.warn(warnings.LAYER_WITHOUT_SWELL, None if counts else "note", fields, movement=movement)
    return slices


def _totals(movement: Movement, slices: list[Slice], rules: SwellRules, working: Working) -> dict[str, object]:
    def total(symbol: str, part: str, values: list[float], words: str, step: int, basis: Basis) -> float:
        return working.step(
            symbol,
            f"Total {movement} {part}",
            sum(values),
            INCHES,
            equation=f"the sum of each slice's {words}",
            inputs={"slices": len(slices)},
            source=f"{PAPER}, step {step}",
            basis=basis,
            kind="numerical",
            field=f"total_{movement}_{part}",
        )

    tsp = total("TSP", "potential", [each.potential for each in slices], "thickness × percent", 4, "printed")
    tsc = total("TSC", "correction", [each.correction for each in slices], "SC", 5, "derived")
    field, name = f"effective_{movement}", f"Effective {movement}"
    es = working.apply(effective, tsp, tsc, field=field, name=name)
    if any(part.potential and part.sac + part.ssc > 1 + 1e-9 for part in slices):
        capped = rules.options.cap_correction
        working.warn(warnings.CORRECTION_CAPPED if capped else warnings.CORRECTION_UNCAPPED, movement=movement)
    least = rules.region.minimum_effective_swell if movement == "swell" else rules.region.minimum_effective_shrink
    if es < least:
        working.warn(warnings.REGIONAL_MINIMUM, movement=movement, least=(least, INCHES))
        es = working.write(replace(given("ES", f"{name} for design", least, INCHES), source=rules.region_source), field)
    return {
        f"total_{movement}_potential": tsp,
        f"total_{movement}_correction": tsc,
        field: es,
        f"uncapped_{field}": sum(part.potential * (1 - part.sac - part.ssc) for part in slices),
    }
