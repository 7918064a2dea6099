from math import pi, tanh

import numpy as np
import pytest

from app.plate.fem.elements import Stems


@pytest.mark.parametrize(("width", "depth"), [(12, 12), (12, 18), (12, 24), (10, 40), (24, 12)])
def test_a_ribs_torsion_constant_is_saint_venants(width, depth):
    """The exact series for a rectangle, less the strip of slab that twists with the plate. Ours is a short form."""
    long, short, slab = max(width, depth), min(width, depth), 4
    series = sum(tanh(n * pi * long / (2 * short)) / n**5 for n in range(1, 40, 2))
    exact = long * short**3 / 3 * (1 - 192 / pi**5 * short / long * series)
    [ours] = Stems(*np.array([[width], [depth], [0], [slab]], dtype=float), slab).torsion_constant
    assert ours + width * slab**3 / 3 == pytest.approx(exact, rel=0.003)
