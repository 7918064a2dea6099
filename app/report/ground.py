"""What a site's answer leaves out and a report shows: the suction under the edge, and y_m for other conditions."""

from dataclasses import dataclass, replace

import numpy as np

from app.core.errors import InputError
from app.core.models import MODES, Mode
from app.core.working import UNRECORDED, Working
from app.site.ground.strata import make_strata
from app.site.options import SiteOptions
from app.soil.charts.curves import Charts
from app.soil.envelope.cases import SuctionCase
from app.soil.envelope.strain import changes_at
from app.soil.index_tests.minerals import Array
from app.soil.layering import cut_at
from app.soil.lift import require_possible
from app.soil.soilsuk.mound import FlowConditions, march_mound
from app.study.parts import Study


@dataclass(frozen=True)
class ModeGround:
    """The boring that governs one mode. It has a `case` in the suction envelope, and none in SOILSUK."""

    mode: Mode
    boring: str
    e_m: float
    ground: FlowConditions
    charts: Charts
    options: SiteOptions
    case: SuctionCase | None
    suction_is_estimated: bool

    def suctions(self) -> tuple[Array, Array, Array]:
        """The depths, and the suction there that the movement starts from and that it ends at."""
        ground = self.ground
        if self.case is None:
            mound = march_mound(self.mode, ground, self.e_m, self.charts, UNRECORDED, None)
            return mound.depths, mound.suction_pf[0], mound.suction_pf[-1]
        depths, sign = np.linspace(0, ground.active_depth, 37), 1 if self.mode == "center_lift" else -1
        change = self.options.change(self.mode, self.case, ground.suction_pf, UNRECORDED, self.suction_is_estimated)
        # From the equilibrium suction to the surface's extreme. Any more of the change lies on its other side.
        swing = self.options.change(self.mode, "post_equilibrium", ground.suction_pf, UNRECORDED)
        decay = sign * np.array(changes_at(depths.tolist(), 1, ground.strata))
        return depths, ground.suction_pf + (swing - change) * decay, ground.suction_pf + swing * decay

    def y_m(self, suction_pf: float, velocity: float, e_m: float) -> float | None:
        """By SOILSUK on bare ground; None beyond what the method, or a firm's printed table, covers."""
        ground = replace(self.ground, suction_pf=suction_pf, velocity=velocity)
        try:
            return require_possible(march_mound(self.mode, ground, e_m, self.charts, UNRECORDED, None).y_m, "")
        except InputError:
            return None


def list_governing_grounds(study: Study) -> list[ModeGround]:
    """Return the governing ground of each mode whose y_m was computed just now."""
    if not (study.site and study.fresh):
        return []
    options, found = study.site.request, []
    charts = Charts(options.edition, options.charts, Working(library=study.library))
    for mode in MODES:
        profile = study.governors[mode]
        site = profile.answer
        if site and site.mounds.surface(mode) and site.active_depth:
            bottoms = cut_at([layer.bottom for layer in site.layers], site.active_depth)
            strata = make_strata(profile.layers, site.layers, bottoms)
            ground = FlowConditions(strata, site.suction_pf or 0, site.velocity or 0, options.flow)
            e_m = site.lift(mode).e_m
            found.append(
                ModeGround(
                    mode,
                    profile.name,
                    e_m,
                    ground,
                    charts,
                    options,
                    site.suction_case,
                    site.suction_origin == "climate",
                )
            )
    return found
