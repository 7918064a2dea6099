"""Between the slab as it is drawn and the plain one that the equations size. Feet, along the grid's axes."""

import itertools
import math
from typing import Any

import numpy as np
import shapely

from app.plate.model.drawing import AnalysisSlab, RibSize
from app.plate.model.heavy_loads import heavy_loads
from app.plate.model.squaring import squared_off
from app.plate.verification.request import DesignRequest
from app.slab.inputs import Slab
from app.slab.shape.outline import DIRECTIONS, SAME, Direction
from app.slab.shape.rectangles import SlabShape
from app.slab.shape.rib_lines import LEAST_BAY

_PLAN = ("length", "width", "outline")
_USUAL_BAY = 15.0
_BESIDE = 0.01


def strip_drawing(slab: Slab, **changes: Any) -> Slab:
    """Return a slab without what only the plate can take."""
    own = {name: getattr(slab, name) for name in Slab.model_fields}
    return Slab.model_construct((slab.model_fields_set & own.keys()) | changes.keys(), **own | changes)


def simplify_for_equations(drawn: AnalysisSlab) -> Slab:
    """Return a slab turned onto x and y, squared off, and with nothing drawn on it."""
    corners = squared_off(drawn.on_grid(drawn.true_corners))
    return (
        strip_drawing(drawn)
        if corners == drawn.true_corners
        else strip_drawing(drawn, length=None, width=None, outline=corners)
    )


def measure_drops(drawn: AnalysisSlab) -> tuple[float, ...]:
    """Return each design rectangle's drop, in inches: the mean across it, at the section where that is greatest."""
    if not any(region.drop for region in drawn.regions):
        return ()
    areas = [shapely.Polygon(drawn.on_grid(region.outline)) for region in drawn.regions]
    shown = np.array([area.difference(shapely.union_all(areas[index + 1 :])) for index, area in enumerate(areas)])
    drops, plan = [region.drop for region in drawn.regions], SlabShape(simplify_for_equations(drawn).corners)

    def find_greatest(rectangle: np.ndarray) -> float:
        means = [0.0]
        for axis in (0, 1):
            # The mean varies in a straight line between the regions' corners, so it peaks just beside one.
            corners = np.unique(np.append(shapely.get_coordinates(shown)[:, axis], rectangle[:, axis]))
            places = np.append(corners - _BESIDE, corners + _BESIDE)
            for place in places[(places > rectangle[:, axis].min()) & (places < rectangle[:, axis].max())]:
                cut = shapely.LineString(np.where(np.arange(2) == axis, place, rectangle))
                means.append(float(shapely.length(shapely.intersection(shown, cut)) @ drops) / cut.length)
        return round(max(means), 6)

    return tuple(find_greatest(np.array(plan.opposite_corners(rectangle))) for rectangle in plan.rectangles)


def restore_drawing(sized: Slab, drawn: AnalysisSlab) -> AnalysisSlab:
    """Put sized ribs and tendons on the true outline, with whatever was drawn."""
    fields = dict(drawn) | {name: value for name, value in sized if name not in _PLAN}
    if sized.rib_depth and not drawn.edge_rib and any(opening.exposed for opening in drawn.openings):
        fields["edge_rib"] = RibSize(width=sized.rib_width, depth=sized.rib_depth)
    return AnalysisSlab.model_construct(**fields)


def move_ribs_to_fit(sized: Slab, request: DesignRequest, free: list[Direction]) -> dict[Direction, list[float]]:
    """Each way whose evenly spaced ribs must move: under heavy walls and posts, and clear of the openings."""
    if not (free and sized.thickness):
        return {}
    drawn = request.slab
    ways = {way: _Lines(sized, drawn, way, way in free) for way in DIRECTIONS}
    # Walls first: a post can stand on a rib of either way, and may already be on a wall's.
    for load in reversed(heavy_loads(request.loads, sized, drawn.regions, sized.thickness, ribbed=True)):
        points = np.array(drawn.on_grid(load.points))
        places = {way: points[:, lines.across] for way, lines in ways.items()}
        misses = {way: ways[way].miss(at.mean()) for way, at in places.items() if np.ptp(at) < ways[way].half}
        possible = [way for way in free if way in misses and ways[way].has_room(places[way].mean())]
        if possible and all(miss > ways[way].half for way, miss in misses.items()):
            # The way in which it stands clearest of the ribs that cannot move.
            way = max(possible, key=lambda way: round(misses[way], 6))
            ways[way].pinned.append(float(places[way].mean()))
    return {way: lines for way in free if (lines := ways[way].fitted()) is not None}


class _Lines:
    """The center lines of the ribs that run one way. Pinned ones lie under an edge or a load, or beside an opening."""

    def __init__(self, sized: Slab, drawn: AnalysisSlab, way: Direction, free: bool) -> None:
        axis = sized.axis(way)
        self.across, self.half = int(axis.along_x), sized.rib_width / 24
        self._even, self._fixed = sized.rib_lines(way) or [], sized.fixed_ribs(way)
        self.pinned = list(self._fixed if free else self._even)
        spans = (np.array(drawn.on_grid(opening.outline))[:, self.across] for opening in drawn.openings)
        self._blocked = [(float(span.min()) - self.half, float(span.max()) + self.half) for span in spans]

    def miss(self, place: float) -> float:
        return min(abs(line - place) for line in self.pinned)

    def has_room(self, place: float) -> bool:
        inside = min(self.pinned) < place < max(self.pinned)
        return inside and self.miss(place) >= LEAST_BAY - SAME

    def fitted(self) -> list[float] | None:
        """None where the even ribs will do. Only at an opening is a bay wider than the widest of those."""
        lines = self._even if self.pinned == self._fixed else self._spaced()
        for low, high in self._blocked:
            if any(low + SAME < line < high - SAME and line not in self.pinned for line in lines):
                self.pinned += [side for side in (low, high) if self.has_room(side)]
                lines = self._spaced()
        return None if lines == self._even else lines

    def _spaced(self) -> list[float]:
        pinned, widest, lines = sorted(self.pinned), float(np.diff(self._even).max()), []
        for start, end in itertools.pairwise(pinned):
            # A rib that an opening cuts in two carries little, so none is put there while the bay is a usual one.
            framed = any(low - SAME <= start and end <= high + SAME for low, high in self._blocked)
            bays = math.ceil((end - start) / max(widest, _USUAL_BAY * framed) - 1e-6)
            lines += np.linspace(start, end, bays, endpoint=False).tolist()
        return [*lines, pinned[-1]]
