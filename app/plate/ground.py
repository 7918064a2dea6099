"""The ground under the slab: where it is, how high it stands unloaded, and how stiff. Inches and pounds."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from app.plate.quadrature import Floats


def level(xy: Floats) -> Floats:
    return np.zeros(xy.shape[:-1])


@dataclass(frozen=True)
class Ground:
    extent: BaseGeometry
    # How far the unloaded surface has dropped at each point; negative where it has risen.
    drop: Callable[[Floats], Floats] = level
