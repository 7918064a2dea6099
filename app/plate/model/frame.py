"""The mesh's own axes, found from the plan itself so that the answer does not depend on how it was placed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.plate.fem.geometry import measure_lengths
from app.plate.fem.quadrature import Floats
from app.slab.shape.outline import SAME

# Lines within this many radians of parallel or square run the same way.
_PARALLEL = 2e-3


@dataclass(frozen=True)
class Frame:
    """The caller's coordinates are in feet. Local ones are in inches, with x the long way."""

    origin: Floats
    axes: Floats  # a column for each

    def local(self, xy: ArrayLike) -> Floats:
        """Convert the caller's points, in feet, to the mesh's axes, in inches."""
        return np.asarray(12 * (np.asarray(xy, dtype=float) - self.origin) @ self.axes)

    def callers(self, xy: ArrayLike) -> Floats:
        """Convert points in the mesh's axes, in inches, to the caller's, in feet."""
        # Adding zero turns a negative zero into a plain one.
        placed: Floats = (np.asarray(xy, dtype=float) / 12 @ self.axes.T + self.origin).round(7) + 0.0
        return placed


def find_frame(corners: Floats, ribs: Floats, features: Floats) -> Frame:
    """Find the axes that most of the ribs and edges run along. `features` are other points, which settle a tie."""
    centre = corners.mean(axis=0)
    corners, features = corners - centre, features - centre
    lines = np.concatenate([np.stack([corners, np.roll(corners, -1, axis=0)], axis=1), ribs])
    weight = measure_lengths(lines) * np.repeat([1, 10], [len(corners), len(ribs)])
    # Four times the angle, so that lines at right angles coincide.
    turns = np.exp(4j * np.angle((lines[:, 1] - lines[:, 0]) @ [1, 1j]))
    backing = (np.abs(turns[:, None] - turns) < 4 * _PARALLEL) @ (weight * turns)
    leading = backing[np.abs(backing) >= (1 - 1e-7) * np.abs(backing).max()]
    candidates = [_rotation(angle) for angle in np.unique(np.angle(leading).round(12)) / 4]
    candidates = _cheapest(candidates, [np.ptp(corners @ axes, axis=0).prod() for axes in candidates])
    candidates = _cheapest(candidates, [np.abs(features @ axes).sum() for axes in candidates])
    axes = candidates[0]
    length, width = np.ptp(corners @ axes, axis=0)
    return Frame(centre, axes if length >= width - SAME else axes[:, ::-1])


def _cheapest(candidates: list[Floats], costs: list[float]) -> list[Floats]:
    most = (1 + 1e-7) * min(costs)
    return [axes for axes, cost in zip(candidates, costs, strict=True) if cost <= most]


def _rotation(angle: float) -> Floats:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
