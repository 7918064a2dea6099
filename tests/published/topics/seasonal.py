import numpy as np

from app.calculations import CALCULATIONS
from tests.published.comparison import Row, Section

ALPHA = 0.004
SITE = {
    "layers": [{"thickness": 50, "suction_compression_index": 0.025, "diffusivity": ALPHA}],
    "wet_suction_pf": 2.6,
    "dry_suction_pf": 4.6,
}


def seasonal(**more):
    return CALCULATIONS["soil/seasonal-movement"].answer(SITE | more)


def sections():
    field = seasonal(equilibrium_depth=50).suction_field
    amplitude = (np.array(field.dry[0]) - field.wet[0]) / 2
    rows = [
        Row(
            f"Amplitude in open ground at {depth} ft, pF",
            f"{np.exp(-depth * 30.48 * np.sqrt(np.pi / (ALPHA * 365.25 * 86400))):.3f}",
            float(np.interp(depth, field.depth, amplitude)),
            within=0.005,
        )
        for depth in (2, 5, 10, 15)
    ]
    fine, default = (seasonal(refinement=refinement).center_lift for refinement in (4, 1))
    rows += [
        Row("y_m on the default grid, against one 4 times as fine, in", f"{fine.y_m:.3f}", default.y_m, fine.y_m / 100),
        Row("e_m, likewise, ft", f"{fine.e_m:.2f}", default.e_m, fine.e_m / 100),
    ]
    note = """A cycle of 1 pF at the surface, with α = 0.004 cm²/s, against the closed form exp(−z √(π / αT)) and
against a finer grid. `tests/soil/test_diffusion.py` also steps a section with a barrier, an apron, a bed and a tree
through time, with a separately written explicit scheme. These check the mathematics only: **no measured slab checks
this model.**"""
    return [Section("Seasonal movement by diffusion", note, rows, reference="Reference")]
