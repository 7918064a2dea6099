import numpy as np
from pytest import approx

from app.soil.seasonal.diffusion import solve
from app.soil.seasonal.ground import SoilColumn, SoilSection, Surcharge, build_domain
from app.soil.seasonal.movement import overburden_change


def stepped_through_time(cell, years):
    """The section of the test below, on a uniform grid, by explicit steps. It shares no code with the product."""
    x, z = np.arange(-26 + cell / 2, 8, cell), np.arange(cell / 2, 8, cell)
    alpha = np.where(z < 3, 0.002, 0.001) * 365.25 * 86400 / 30.48**2
    steps = int(6.1 * alpha.max() / cell**2)
    between_rows = 2 * alpha[1:] * alpha[:-1] / (alpha[1:] + alpha[:-1])
    passes = 1 - np.outer(np.isclose(x[:-1] + cell / 2, 0), z < 2)
    bed, roots = (x > -4) & (x < -2), np.outer((x > -10) & (x < -6), z < 4)
    u = np.full((len(x), len(z)), 3.5)
    open_ground, low, high = u[0].copy(), np.full(len(z), 3.5), np.full(len(z), 3.5)

    def vertical(u, surface, exposed):
        flux = np.zeros((*u.shape[:-1], len(z) + 1))
        flux[..., 1:-1] = between_rows * -np.diff(u)
        flux[..., 0], flux[..., -1] = exposed * 2 * alpha[0] * (surface - u[..., 0]), 2 * alpha[-1] * (u[..., -1] - 3.5)
        return -np.diff(flux)

    for _ in range(years):
        columns, fields = [], []
        for step in range(steps):
            season = np.cos(2 * np.pi * step / steps)
            u = np.where(roots, (4.5 + low) / 2 + (np.maximum(4.5, high) - low) / 2 * season, u)
            columns.append(open_ground)
            fields.append(u)
            sideways = np.pad(alpha * passes * -np.diff(u, axis=0), ((1, 1), (0, 0)))
            change = vertical(u, np.where(bed, 3.0, 3.6 + 0.6 * season), x < -1) - np.diff(sideways, axis=0)
            u = u + change / cell**2 / steps
            open_ground = open_ground + vertical(open_ground, 3.6 + 0.6 * season, True) / cell**2 / steps
        low, high = np.min(columns, axis=0), np.max(columns, axis=0)
        wettest, driest = np.min(fields, axis=0), np.max(fields, axis=0)
    return wettest, driest


def test_the_direct_solution_is_what_time_stepping_settles_to(monkeypatch):
    # On one grid the two must agree closely; refinement is tested apart.
    uniform = lambda breaks, *_: np.arange(min(breaks), max(breaks) + 0.1, 0.5)  # noqa: E731
    monkeypatch.setattr("app.soil.seasonal.ground.graded_edges", uniform)
    section = SoilSection(
        wet_suction_pf=3.0,
        dry_suction_pf=4.2,
        suction_pf=3.5,
        slab_width=16,
        barrier={"depth": 2},
        apron={"width": 1},
        beds=[{"distance": 2, "width": 2}],
        trees=[{"distance": 6, "width": 4, "depth": 4, "suction_pf": 4.5}],
    )
    domain = build_domain(section, SoilColumn([3, 8], [0.002, 0.001], [0.02, 0.02]))
    direct = solve(domain)
    wettest, driest = stepped_through_time(cell=0.5, years=4)
    assert direct.wettest == approx(wettest, abs=0.001)
    assert direct.driest == approx(driest, abs=0.001)
    assert np.ptp(driest) > 1


def test_a_strip_load_spreads_as_on_an_elastic_half_space():
    strip = Surcharge(pressure=1000, width=2, unit_weight=100)
    added = (10 ** overburden_change(strip, np.array([1.0]), np.array([0.001, 2.0]))[0] - 1) * [0.1, 200]
    assert added == approx([1000, 1000 / np.pi * (2 * np.arctan(0.5) + 0.8)], rel=1e-6)
