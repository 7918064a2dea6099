"""Percentiles of y_m over the draws, and the inputs that drive them."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from app.core.errors import InputError
from app.core.models import MODES, Mode, Model
from app.core.units import INCHES, PERCENT
from app.core.working import Working
from app.site import warnings
from app.site.layers import ClassifiedLayer
from app.site.movement.lifts import Site, YearOutcome
from app.site.options import RangeOptions, Spreads
from app.site.ranges.draws import Draws, LayerDraws, name_input
from app.site.ranges.movements import by_envelope, by_soilsuk
from app.soil.charts.by_index import suctions_at
from app.soil.index_tests.minerals import Array

ASSUMED_INDEX_SPREAD = 5.0
# Samples × layers that are held in memory at once.
MOST_SAMPLED_LAYERS = 500_000
_CLASSES = 20


class Influence(Model):
    input: str = Field(description="Dotted path of the input.")
    name: str = Field("", description="The input, in words.")
    share: Annotated[float, PERCENT("The share of y_m's variance that would go if this input were known exactly.")]


class Range(Model):
    p10: Annotated[float, INCHES("10th percentile of y_m.")]
    p50: Annotated[float, INCHES("Median of y_m.")]
    p90: Annotated[float, INCHES("90th percentile of y_m.")]
    influences: list[Influence] = Field(description="The inputs, most influential first.")


class Ranges(Model):
    samples: int = Field(description="How many sets of inputs were drawn.")
    seed: int = Field(description="The seed that drew them.")
    spreads: Spreads = Field(description="The standard deviations used.")
    center_lift: Range | None = Field(description="Null where y_m was given.")
    edge_lift: Range | None = Field(description="Null where y_m was given.")


def draw_ranges(
    options: RangeOptions,
    normal: YearOutcome,
    index_spread: float | None,
    classified: Sequence[ClassifiedLayer],
    site: Site,
    working: Working,
) -> Ranges:
    """Draw many sets of the inputs, and give percentiles of y_m and what drives them."""
    if not normal.bare_y_m:
        raise InputError("ranges", "Both y_m are given, so there is nothing to vary.")
    if normal.marched and site.charts.ym_tables():
        raise InputError("ranges", "Samples would fall outside the printed y_m tables. Leave out one or the other.")
    if options.samples > (most := MOST_SAMPLED_LAYERS // len(site.strata)):
        raise InputError("ranges.samples", f"With these layers the limit is {most:,}.")
    spreads, draws = options.spreads, Draws(options)
    if spreads.thornthwaite_index is None:
        spreads = spreads.model_copy(update={"thornthwaite_index": index_spread or ASSUMED_INDEX_SPREAD})
    # Without an index, everything that it would set was given.
    spread = 0 if site.index is None else spreads.thornthwaite_index or 0
    index = (site.index or 0) + draws.error("thornthwaite_index", spread, "thornthwaite_index")
    suction = suctions_at(index, site.charts) if site.suction is None else site.suction
    suctions = suction + draws.error("suction_pf", spreads.suction_pf, "suction_pf")
    layers = []
    for number, found in enumerate(classified[: len(site.strata)]):
        # Untested ground errs with the layer whose limits it took.
        path = f"layers.{number if found.values_from is None else found.values_from}"
        layers.append(LayerDraws(path, site.ground.layers[number].values, found, draws, site.charts))
    gamma_h, method = np.column_stack([layer.gamma_h() for layer in layers]), by_envelope if site.case else by_soilsuk
    by_mode: dict[str, Range | None] = dict.fromkeys(MODES)
    for mode in normal.bare_y_m:
        y_m = normal.ratios.get(mode, 1) * method(mode, site, index, suctions, gamma_h)
        by_mode[mode] = _range(mode, y_m, draws, working)
    _warn(options, draws, index_spread is not None, working)
    return Ranges(samples=options.samples, seed=options.seed, spreads=spreads, **by_mode)


def _warn(options: RangeOptions, draws: Draws, index_spread_is_known: bool, working: Working) -> None:
    working.warn(warnings.RANGES_COVER_INPUTS_ONLY)
    known = options.spreads.model_fields_set | {"estimates", "thornthwaite_index" * index_spread_is_known}
    if assumed := [name for name in Spreads.model_fields if name in draws.used - known]:
        working.warn(warnings.SPREADS_ASSUMED, fields=[f"ranges.spreads.{name}" for name in assumed])


def _range(mode: Mode, y_m: Array, draws: Draws, working: Working) -> Range:
    percentiles = {
        f"p{percent}": working.step(
            f"y_m,{percent}",
            f"{percent}th percentile of y_m, {mode.replace('_', ' ')}",
            float(value),
            INCHES,
            equation="percentile over the sampled inputs",
            inputs={"samples": draws.count},
            source="Monte Carlo on the steps above",
            basis="derived",
            kind="numerical",
            field=f"ranges.{mode}.p{percent}",
        )
        for percent, value in zip((10, 50, 90), np.percentile(y_m, (10, 50, 90)), strict=True)
    }
    influences = [
        Influence(input=name, name=name_input(name), share=100 * _explained(errors, y_m))
        for name, errors in draws.errors.items()
    ]
    return Range(**percentiles, influences=sorted(influences, key=lambda influence: -influence.share))


def _explained(errors: Array, y_m: Array) -> float:
    """The correlation ratio, less what chance alone gives. Unlike a regression, it sees a jump between minerals."""
    spread = y_m - y_m.mean()
    total = float(spread @ spread)
    if total <= 1e-20 * float(y_m @ y_m):
        return 0.0
    classes = np.clip((errors + 2.5) * (_CLASSES / 5), 0, _CLASSES - 1).astype(np.intp)
    counts = np.bincount(classes)
    between = float((np.bincount(classes, spread) ** 2 / np.maximum(counts, 1)).sum())
    return max(1 - (1 - between / total) * (len(y_m) - 1) / (len(y_m) - int(np.count_nonzero(counts))), 0.0)
