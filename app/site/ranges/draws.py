"""Many sets of a site's inputs, and each layer's γ_h for every one of them."""

from dataclasses import dataclass

import numpy as np

from app.site.layers import ClassifiedLayer, Layer
from app.site.options import RangeOptions
from app.soil.charts.curves import Charts
from app.soil.envelope import equations as envelope
from app.soil.index_tests import estimates, minerals
from app.soil.index_tests.estimates import Estimate
from app.soil.index_tests.minerals import Array, Numbers
from app.soil.index_tests.sample import LEAST_CLAY

# The 90th percentile of a normal error, in standard deviations.
_P90 = 1.2816

WORDS = {
    "thornthwaite_index": "Thornthwaite index",
    "suction_pf": "equilibrium suction",
    "liquid_limit": "liquid limit",
    "plastic_limit": "plastic limit",
    "percent_passing_200": "fines",
    "percent_finer_2um": "clay content",
    "fine_clay_percent": "clay content",
    "cec": "CEC",
    "suction_compression_index": "γ_h",
    "volumetric_suction_compression_index": "γ",
    "gamma_0": "γ₀",
    "cole": "COLE",
    "shrink_swell_index": "I_ss",
}


class Draws:
    """Independent normal errors, kept by the path of their input. An input that is asked for twice errs once."""

    def __init__(self, options: RangeOptions) -> None:
        self.count, self.spreads = options.samples, options.spreads
        self.errors: dict[str, Array] = {}
        # The spreads that these rest on.
        self.used: set[str] = set()
        self._random = np.random.default_rng(options.seed)

    def error(self, path: str, spread: float, name: str) -> Array:
        """Return one input's error in every draw."""
        if not spread:
            return np.zeros(self.count)
        if path not in self.errors:
            self.errors[path] = self._random.standard_normal(self.count)
        self.used.add(name)
        return spread * self.errors[path]

    def of_estimate(self, name: Estimate) -> Array:
        """True value over estimate. A correlation misses alike in all of one boring's layers, so they share it."""
        z, (low, high) = self.error(f"estimates.{name}", self.spreads.estimates, "estimates"), estimates.ERRORS[name]
        return np.where(z > 0, low ** (-z / _P90), high ** (z / _P90))


def name_input(path: str) -> str:
    """Put the path of a drawn input into words."""
    *place, name = path.split(".")
    if place[:1] == ["layers"]:
        return f"Layer {int(place[1]) + 1}: {WORDS[name]}"
    return f"Estimated {WORDS[name]}" if place else WORDS[name][0].upper() + WORDS[name][1:]


@dataclass
class LayerDraws:
    """The layer's classification, repeated for every draw of the tests that it rests on."""

    path: str
    layer: Layer
    found: ClassifiedLayer
    draws: Draws
    charts: Charts

    def gamma_h(self) -> Numbers:
        """Return the layer's γ_h in every draw."""
        layer, gamma_h = self.layer, self.found.suction_compression_index or 0.0
        if layer.measures_compressibility:
            name = next(iter(layer.measures))
            spread = gamma_h * self.draws.spreads.suction_compression_index / 100
            drawn = self._drawn(name, gamma_h, 0, spread=spread, of="suction_compression_index")
            fine_clay = self.found.fine_clay_percent
            return drawn * self._fine_clay() / fine_clay if name == "gamma_0" and fine_clay else drawn
        if self.found.non_plastic or self.found.organic:
            return np.zeros(self.draws.count)
        if "cole" in self.found.estimated:
            cole = estimates.cole(self._plasticity(), self._fines()) * self.draws.of_estimate("cole")
            return envelope.linear_index(envelope.index_from_cole(cole))
        return self._from_clay()

    def _from_clay(self) -> Numbers:
        layer, found = self.layer, self.found
        if self.charts.rules.clay_of_fines and found.fine_clay_percent:
            clay = self._fine_clay()
        else:
            clay = self._clay() if layer.percent_finer_2um else self._fine_clay() * self._fines() / 100
        if layer.mineral or "mineral" in found.estimated:
            return minerals.COMPRESSION_INDEX[found.mineral or "montmorillonite"](clay)
        plasticity, fine_clay = self._plasticity(), self._fine_clay()
        if found.cec is not None and layer.measures_cec:
            cec = self._drawn("cec", found.cec, 0, spread=found.cec * self.draws.spreads.cec / 100)
        else:
            cec = minerals.cec_from_plastic_limit(self._plastic_limit())
        ac, ceac = minerals.activity_ratio(plasticity, fine_clay), minerals.cation_exchange_activity(cec, fine_clay)
        chart = self.charts.mineral_regions().chart
        gamma_h = np.select(
            [region.holds(ac, ceac) for region in chart.regions],
            [minerals.COMPRESSION_INDEX[region.mineral](clay) for region in chart.regions],
            minerals.COMPRESSION_INDEX[chart.elsewhere](clay),
        )
        return np.where(plasticity > 0, gamma_h, 0)

    def _drawn(
        self, name: str, value: float, least: float, most: Numbers = np.inf, spread: float | None = None, of: str = ""
    ) -> Array:
        """`of` names the spread, where that is another input's."""
        spread = getattr(self.draws.spreads, of or name) if spread is None else spread
        error = self.draws.error(f"{self.path}.{name}", spread, of or name)
        return np.asarray(np.minimum(np.maximum(value + error, least), most))

    def _plastic_limit(self) -> Numbers:
        return self._drawn("plastic_limit", self.found.plastic_limit, 0.1) if self.found.plastic_limit else 0.0

    def _plasticity(self) -> Numbers:
        liquid = (self.found.plastic_limit or 0) + (self.found.plasticity_index or 0)
        return np.maximum(self._drawn("liquid_limit", liquid, 0) - self._plastic_limit(), 0)

    def _fines(self) -> Numbers:
        if "percent_passing_200" in self.found.estimated:
            estimate = estimates.fines(self._plasticity()) * self.draws.of_estimate("percent_passing_200")
            least = max(self.layer.percent_finer_2um or 0, self.layer.percent_finer_5um or 0, LEAST_CLAY)
            return np.clip(estimate, least, 100)
        if self.layer.percent_passing_200 is None:
            return 100.0
        return self._drawn("percent_passing_200", self.layer.percent_passing_200, LEAST_CLAY, 100)

    def _clay(self) -> Numbers:
        return self._drawn("percent_finer_2um", self.layer.percent_finer_2um or 0, LEAST_CLAY, self._fines())

    def _fine_clay(self) -> Numbers:
        if "fine_clay_percent" in self.found.estimated:
            estimate = estimates.fine_clay(self._plasticity()) * self.draws.of_estimate("fine_clay_percent")
            return np.clip(estimate, LEAST_CLAY, 100)
        if self.layer.fine_clay_percent is not None:
            return self._drawn(
                "fine_clay_percent", self.layer.fine_clay_percent, LEAST_CLAY, 100, of="percent_finer_2um"
            )
        return minerals.fine_clay_percent(self._clay(), self._fines())
