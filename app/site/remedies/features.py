"""Trees, beds, barriers and aprons: the edition's y_m times the section model's ratio with and without them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from pydantic import Field

from app.core.equations import equation
from app.core.models import Mode, Model
from app.core.units import INCHES, NUMBER, PF, Inches
from app.core.working import Working
from app.site import warnings
from app.site.options import SiteOptions
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.envelope.cases import WATERED_PF, WET_PF, SuctionCase
from app.soil.envelope.equations import drying_start
from app.soil.layering import Stratum, cut_at
from app.soil.seasonal.diffusion import Domain, Suction, damping_depth, solve
from app.soil.seasonal.ground import (
    USUAL_SLAB_WIDTH,
    Bed,
    SoilColumn,
    SoilSection,
    Tree,
    build_domain,
    require_possible_features,
)
from app.soil.seasonal.movement import LEAST_DEFAULT_DEPTH, MODEL, sum_seasonal_movement
from app.soil.soilsuk.suction_flow import DRIEST_TABULATED_PF

# A swing of 0 would leave nothing to divide by.
_LEAST_SWING = 0.1
_WETTEST_TABULATED_PF = 3.2
_BELOW_ROOTS = 5.0
# A barrier counts down to this share of the section: near its base, the model's own boundary would seal it.
_DEEPEST_BARRIER = 0.75

# The sections solved so far in one request. They do not depend on γ, so a site's borings share them.
Solved = dict[tuple[str, tuple[float, ...], tuple[float, ...]], tuple[Domain, Suction]]


class FeatureEffect(Model):
    ratio: Annotated[float, NUMBER("The section model's y_m with the features, over its y_m without them.")]
    bare_y_m: Annotated[float, INCHES("The edition's y_m without them.")]


class FeatureEffects(Model):
    center_lift: FeatureEffect | None = Field(None, description="Of the trees, barrier and apron; null if given.")
    edge_lift: FeatureEffect | None = Field(None, description="Of the beds, barrier and apron; null if given.")

    def effect(self, mode: Mode) -> FeatureEffect | None:
        """Return the effect in one mode."""
        return self.center_lift if mode == "center_lift" else self.edge_lift


@equation("y_m = ratio y_m,bare", INCHES, "Our rule", "derived", bare="y_m,bare")
def with_features(ratio: float, bare: Inches) -> float:
    """Differential movement with the site's features."""
    return ratio * bare


@dataclass
class Surroundings:
    """Trees die and watering stops, so trees count only in center lift and beds only in edge lift."""

    options: SiteOptions
    equilibrium: float
    from_climate: bool
    native: Sequence[Stratum]
    solved: Solved
    _fields: dict[tuple[Mode, SuctionCase | None], list[tuple[Domain, Suction]]] = field(default_factory=dict)

    def ratio(self, mode: Mode, case: SuctionCase | None, profile: Sequence[Stratum], working: Working) -> float:
        """Return the section model's y_m with the features over its y_m without them."""
        middle, swing = self._cycle(mode, case)
        if (mode, case) not in self._fields:
            self._fields[mode, case] = [self._solve(section) for section in self._sections(mode, middle, swing)]
        bare, *others = (swing * _y_m(mode, *each, profile) for each in self._fields[mode, case])
        # Years of watering wet the slab's middle too, so a settled bed can show less lift than no bed at all.
        featured = max(others)
        return working.step(
            "ratio",
            f"Effect of the site's features, {mode.replace('_', ' ')}",
            featured / bare if bare else 1.0,
            equation="the section model's y_m with the features, over its y_m without them; trees and beds count only "
            "where they add to it",
            inputs={"with": (featured, INCHES), "without": (bare, INCHES), "about": (middle, PF), "swing": (swing, PF)},
            source=MODEL,
            basis="derived",
            kind="numerical",
        )

    def _cycle(self, mode: Mode, case: SuctionCase | None) -> tuple[float, float]:
        """The middle and the swing of open ground's suction. They follow only what the bare y_m follows.

        Otherwise a wetter surface or a drier soil would shrink a bed's ratio with no rise in y_m to make up for it.
        """
        middle, wet, dry = self.equilibrium, self.options.wet, self.options.dry_suction_pf
        if case != "post_equilibrium":
            wet = max(wet, WET_PF)
            middle = (wet + dry) / 2 if case else min(max(middle, _WETTEST_TABULATED_PF), DRIEST_TABULATED_PF)
        elif mode == "center_lift" and self.from_climate:
            middle = drying_start(middle)
        return middle, max(dry - middle if mode == "center_lift" else middle - wet, _LEAST_SWING)

    def _sections(self, mode: Mode, middle: float, swing: float) -> list[SoilSection]:
        """Bare; with the barrier and apron; and with the trees or beds too.

        The model is linear, so suction is counted in swings from the middle, and both modes and cases share solutions.
        """
        options = self.options
        driest, wettest = max(options.dry_suction_pf, self.equilibrium), min(options.wet, WATERED_PF)

        def in_swings(features: Sequence[Tree | Bed], usual: float) -> list[Tree | Bed]:
            return [
                each.model_copy(update={"suction_pf": ((each.suction_pf or usual) - middle) / swing})
                for each in features
            ]

        bare = SoilSection.model_construct(wet_suction_pf=-1.0, dry_suction_pf=1.0, suction_pf=0.0)
        depth = min(options.barrier.depth, _DEEPEST_BARRIER * self._depth)
        built = bare.model_copy(
            update={"barrier": options.barrier.model_copy(update={"depth": depth}), "apron": options.apron}
        )
        planted = {"trees": in_swings(options.trees, driest)}
        if mode == "edge_lift":
            planted = {"beds": in_swings(options.beds, wettest)}
        return [bare, built, built.model_copy(update=planted)]

    def __post_init__(self) -> None:
        options = self.options
        require_possible_features(options.trees, options.beds, options.apron, self.equilibrium, USUAL_SLAB_WIDTH)

    @property
    def _depth(self) -> float:
        faded = 3 * damping_depth(max(stratum.alpha for stratum in self.native))
        roots = (tree.depth + _BELOW_ROOTS for tree in self.options.trees)
        return min(max(LEAST_DEFAULT_DEPTH, faded, *roots), MAX_ACTIVE_DEPTH)

    def _solve(self, section: SoilSection) -> tuple[Domain, Suction]:
        bottoms = cut_at([stratum.bottom for stratum in self.native], self._depth)
        alphas = [stratum.alpha for stratum in self.native[: len(bottoms)]]
        soil = SoilColumn(bottoms, alphas, [0.0] * len(bottoms))
        key = (repr(section), (*soil.changes, bottoms[-1]), tuple(alphas if soil.changes else alphas[:1]))
        if key not in self.solved:
            domain = build_domain(section, soil)
            self.solved[key] = domain, solve(domain)
        return self.solved[key]


def _y_m(mode: Mode, domain: Domain, suction: Suction, profile: Sequence[Stratum]) -> float:
    """Each row of cells takes its exact share of each layer."""
    bottoms = cut_at([stratum.bottom for stratum in profile], domain.z_edges[-1])
    by_layer = 12 * np.diff([0, *bottoms]) * [stratum.gamma_h for stratum in profile[: len(bottoms)]]
    inches_per_pf = np.diff(np.interp(domain.z_edges, [0, *bottoms], [0, *np.cumsum(by_layer)]))
    return sum_seasonal_movement(domain, suction, inches_per_pf).y_m(mode)


def warn_of_features(options: SiteOptions, working: Working) -> None:
    """Say what a y_m that was scaled for the features rests on."""
    working.warn(warnings.FEATURES_SCALED)
    if options.barrier.depth or options.apron.width:
        working.warn(warnings.BARRIER_RELIED_ON, fields=["barrier" if options.barrier.depth else "apron"])
