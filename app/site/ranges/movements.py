"""y_m for every draw at once, by either method."""

import numpy as np

from app.core.models import Mode
from app.site.movement.lifts import Site
from app.soil.charts.by_index import E_M_CURVES, moisture_velocity
from app.soil.envelope.cases import CASE_LIMIT
from app.soil.envelope.equations import DRIEST_START
from app.soil.envelope.strain import MODE_RULES, stress_change_factors
from app.soil.index_tests.minerals import Array
from app.soil.soilsuk import suction_flow as soilsuk

_BLOCK = 2000
# The stress change factors are smooth in the change of suction, so they are tabulated at this many.
_TABULATED = 65


def by_soilsuk(mode: Mode, site: Site, index: Array, suction: Array, gamma_h: Array) -> Array:
    """Return SOILSUK's y_m for every draw."""
    options, charts, count = site.options, site.charts, len(index)
    flow, depths = options.flow, soilsuk.depth_nodes(site.strata[-1].bottom)
    given = options.given(mode).e_m
    e_m = charts.curve(E_M_CURVES[mode]).chart.at(index) if given is None else np.full(count, given)
    given = options.velocity
    velocity = moisture_velocity(index, *charts.rules.velocity_limits) if given is None else np.full(count, given)
    steps = soilsuk.steps_to(e_m.max(), flow)
    shares = flow.factor(mode) * soilsuk.layer_shares(depths, [stratum.bottom for stratum in site.strata])
    y_m = np.zeros(count)
    # A block at a time, so that the arrays stay in the processor's cache.
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        equilibrium, weights = soilsuk.equilibrium_column(suction[block], depths, flow), gamma_h[block] @ shares
        columns = soilsuk.march(mode, equilibrium, velocity[block, None], e_m[block].max(), flow)
        for h, share in zip(columns, soilsuk.step_shares(e_m[block], steps, flow).T, strict=False):
            if share.any():
                y_m[block] += share * soilsuk.movement(equilibrium, h, weights)
    return y_m


def by_envelope(mode: Mode, site: Site, index: Array, suction: Array, gamma_h: Array) -> Array:
    """Return the envelope's y_m for every draw. Unless the case was given, each takes the case of its own index."""
    options = site.options
    is_free = options.suction_case is None and site.index is not None
    after_construction = np.abs(index) <= CASE_LIMIT if is_free else site.case == "post_construction"
    start = np.minimum(suction, DRIEST_START) if site.suction is None else suction
    swing = options.dry_suction_pf - start if mode == "center_lift" else suction - options.wet
    change = np.maximum(swing, options.suction_change_pf * after_construction)
    tabulated = np.unique(np.linspace(change.min(), change.max(), _TABULATED))
    factors = np.array([stress_change_factors(mode, each, site.strata)[0] for each in tabulated.tolist()])
    indices = MODE_RULES[mode].index(3 * gamma_h)
    return np.asarray(
        sum(gamma * np.interp(change, tabulated, of) for gamma, of in zip(indices.T, factors.T, strict=True))
    )
