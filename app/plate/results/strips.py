"""Design strips (ADAPT 2020 §3.8 and §5.4.4): where they lie, and their cross-sections. Inches."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.plate.fem.assembly import Plate
from app.plate.fem.elements import Shapes, Stems
from app.plate.fem.geometry import TOLERANCE, keep_polygons, list_segments, measure_lengths
from app.plate.fem.quadrature import Floats, Indices, Mask, Points
from app.plate.model.element_size import rib_lines, strip_bounds

# A narrower section without a rib, cut from the slab beside it, is only the fringe of the next strip.
_FRINGE = 23.9
# A layer narrower than this gives a section neither its top nor its bottom.
_TRACE = 0.5


@dataclass(frozen=True)
class CrossSections:
    """Depths are from the slab's mid-depth."""

    width: Floats
    area: Floats
    first_moment: Floats
    second_moment: Floats
    rib_count: Floats
    web_width: Floats
    web_area: Floats
    top: Floats
    bottom: Floats
    # Across the strip: that of its rib, or else of its middle.
    position: Floats

    @property
    def centroid(self) -> Floats:
        return self.first_moment / self.area

    @property
    def inertia(self) -> Floats:
        return self.second_moment - self.area * self.centroid**2

    @property
    def shear_area(self) -> Floats:
        """ACI 360R-06 Eq. 9-31 and 9-32: the ribs alone, or the whole of a slab that has none."""
        return np.where(self.web_area > 0, self.web_area, self.area)


class Strips:
    """The strips along one axis. A slice is the elements of one strip between two mesh lines."""

    def __init__(self, plate: Plate, axis: int) -> None:
        self.plate, self.axis = plate, axis
        mesh = plate.mesh
        self.stations = mesh.lines[axis]
        self.outlines: list[shapely.Polygon] = []
        self.lines: list[float] = []
        self.strip_of = np.zeros(mesh.count, dtype=np.intp)
        bounds, ribs = strip_bounds(plate.structure, axis), rib_lines(plate.structure, axis)
        ends = (self.stations[0] - 1, self.stations[-1] + 1)
        (x0, x1), (y0, y1) = ((bounds[:-1], bounds[1:]), ends) if axis else (ends, (bounds[:-1], bounds[1:]))
        bands = shapely.intersection(mesh.plan, shapely.box(x0, y0, x1, y1))
        band_of = np.searchsorted(bounds[1:-1], (mesh.origin + mesh.size / 2)[:, 1 - axis])
        for number, band in enumerate(bands):
            self._add_band(band, np.flatnonzero(band_of == number), ribs)
        columns = len(self.stations) - 1
        slices, self.slice_of = np.unique(self.strip_of * columns + mesh.column_and_row[axis], return_inverse=True)
        self.strip, self.column = np.divmod(slices, columns)
        self.length = np.diff(self.stations)[self.column]
        self.sections = self._cross_sections()
        self.sides, self.side_signs = self._sides(bounds[1:-1])
        cut_off = self.total(np.ones(len(self.side_signs)), self.sides.element) > 0
        self.counts: Mask = ~cut_off | (self.sections.web_area > 0) | (self.sections.width > _FRINGE)
        middles = self.place(self.stations[self.column] + self.length / 2, self.sections.position)
        heading = np.tile(np.eye(2)[axis], (len(middles), 1))
        self.in_joint = plate.structure.ribs.in_joint(middles, heading, self.length, mesh.typical_size)

    def _add_band(self, band: BaseGeometry, elements: Indices, ribs: Floats) -> None:
        """A band that crosses two wings of the plan is two strips."""
        mesh, across = self.plate.mesh, 1 - self.axis
        parts = (
            [band] if isinstance(band, shapely.Polygon) else sorted(keep_polygons(band).geoms, key=lambda p: p.bounds)
        )
        self.strip_of[elements] = len(self.outlines)
        if len(parts) > 1:
            inside = shapely.point_on_surface(mesh.outlines[elements])
            self.strip_of[elements] += shapely.distance(inside[:, None], np.array(parts)).argmin(axis=1)
        for part in parts:
            near, far = part.bounds[across::2]
            self.outlines.append(part)
            self.lines.append(next(iter(ribs[(ribs >= near) & (ribs <= far)]), (near + far) / 2))

    def total(self, values: Floats, elements: Indices | slice = slice(None)) -> Floats:
        """Sum elements' values over each slice."""
        return np.bincount(self.slice_of[elements], values, len(self.strip)).astype(float)

    def _select_ribs(self, which: Mask) -> tuple[Points, Stems]:
        """The Gauss points along some of the ribs, and each patch's stem."""
        line = self.plate.rib_points
        chosen = which[line.segment]
        return line.points[chosen], self.plate.structure.ribs.stems[line.segment[chosen]]

    def _cross_sections(self) -> CrossSections:
        """Each is the mean over its slice, as the forces are."""
        mesh, ribs, thickness = self.plate.mesh, self.plate.structure.ribs, self.plate.structure.concrete.thickness
        width = self.total(mesh.areas) / self.length
        points, stems = self._select_ribs(ribs.along(self.axis))
        element = points.element
        share = points.weight.sum(axis=1) / mesh.size[element, self.axis]
        # A rib that barely enters a slice does not make it a ribbed section.
        share = share * (self.total(share, element) > 0.2)[self.slice_of[element]]
        # The plain slab and each layer: its width in each slice, its mid-depth and its thickness.
        widths = [self.total(each.weight.sum(axis=1), each.element) / self.length for each in self.plate.layer_points]
        parts = np.array([width - sum(widths), *widths])
        drop, own = np.array([(0, thickness), *((each.drop, each.thickness) for each in self.plate.structure.layers)]).T
        offset, present = drop + (own - thickness) / 2, parts >= np.minimum(_TRACE, parts.max(axis=0))
        top = np.where(present, (offset - own / 2)[:, None], np.inf).min(axis=0)
        bottom = np.where(present, (offset + own / 2)[:, None], -np.inf).max(axis=0)
        np.maximum.at(bottom, self.slice_of[element], np.where(share > 0, stems.depth - thickness / 2, -np.inf))
        across, ribs_here = 1 - self.axis, self.total(share, element)
        rib_position = self.total(share * points.xy[..., across].mean(axis=1), element)
        middle = self.total(mesh.areas * (mesh.origin + mesh.size / 2)[:, across])
        offset_inertia = stems.inertia + stems.area * stems.eccentricity**2
        return CrossSections(
            width=width,
            area=own @ parts + self.total(share * stems.area, element),
            first_moment=(own * offset) @ parts + self.total(share * stems.area * stems.eccentricity, element),
            second_moment=(own**3 / 12 + own * offset**2) @ parts + self.total(share * offset_inertia, element),
            rib_count=ribs_here,
            web_width=self.total(share * stems.width, element),
            web_area=self.total(share * stems.web_area, element),
            top=top,
            bottom=bottom,
            position=np.where(ribs_here > 0, rib_position / ribs_here.clip(1e-9), middle / (width * self.length)),
        )

    def _sides(self, bounds: Floats) -> tuple[Points, Floats]:
        """Gauss points where a strip is cut from its neighbour, with +1 on its far side and −1 on its near."""
        mesh, across = self.plate.mesh, 1 - self.axis
        cuts = np.array([[[end, at] for end in self.stations[[0, -1]]] for at in bounds]).reshape(-1, 2, 2)
        lines = shapely.MultiLineString(list(cuts[..., ::-1] if self.axis else cuts))
        points = mesh.along(list_segments(shapely.intersection(lines, mesh.interior)), order=2).points
        middle = mesh.origin[points.element, across] + mesh.size[points.element, across] / 2
        return points, np.sign(points.xy[:, 0, across] - middle)

    @cached_property
    def stations_checked(self) -> "SectionPlaces":
        """Where forces are reported and checked."""
        return SectionPlaces(self)

    @cached_property
    def sections_checked(self) -> CrossSections:
        """The cross-section at each of those places."""
        return CrossSections(**{name: self.stations_checked.read(each) for name, each in vars(self.sections).items()})

    @cached_property
    def side_shapes(self) -> tuple[Floats, Floats]:
        """The shape functions of w_xy and of u_y + v_x, at the points of `sides`."""
        shapes = Shapes(self.plate.mesh, self.sides)
        return shapes.w(1, 1), shapes.shear_strain()

    @cached_property
    def is_prestressed(self) -> bool:
        """Whether any tendon runs partly along these strips."""
        tendons = self.plate.structure.tendons.segments
        return bool((np.abs(np.diff(tendons[..., self.axis]))[:, 0] > 0.1 * measure_lengths(tendons)).any())

    def place(self, along: Floats, across: Floats) -> Floats:
        """Return [x, y] of points that are given along and across the strips."""
        return np.column_stack([across, along] if self.axis else [along, across])

    def whole_width(self, values: Floats) -> Floats:
        """Sum slices' values over each column of the mesh."""
        return np.bincount(self.column, values, len(self.stations) - 1).astype(float)

    @property
    def typical_inertia(self) -> float:
        """Of the slab's whole width, averaged along it."""
        return float(np.average(self.whole_section.inertia, weights=np.diff(self.stations)))

    @cached_property
    def dragged_weights(self) -> Floats:
        """Of the concrete between each slice's middle and its strip's nearer end, with the ribs that cross it."""
        points, stems = self._select_ribs(~self.plate.structure.ribs.along(self.axis))
        volume = self.sections.area * self.length + self.total(points.weight.sum(axis=1) * stems.area, points.element)
        weight = volume * self.plate.structure.weight / volume.sum()
        totals = np.bincount(self.strip, weight)
        behind = weight.cumsum() - weight / 2 - (totals.cumsum() - totals)[self.strip]
        return np.asarray(np.minimum(behind, totals[self.strip] - behind))

    @cached_property
    def whole_section(self) -> CrossSections:
        """Across the slab at each column. Only the widths, areas and moments add up."""
        return CrossSections(**{name: self.whole_width(values) for name, values in vars(self.sections).items()})


class SectionPlaces:
    """The middle of every slice, each mesh line where the section does not change, and the faces of crossing ribs.

    Moment and shear jump at a crossing rib, and peak beside it. Read at its faces and its center line, and nowhere else
    within it, the peak does not depend on the size of the elements.
    """

    def __init__(self, strips: Strips) -> None:
        own, start = strips.sections, strips.stations[strips.column]
        middles = np.flatnonzero(strips.counts)
        unchanged = (np.abs(np.diff(np.log(own.inertia))) < 0.1) & (np.diff(own.bottom) == 0) & (np.diff(own.top) == 0)
        lines = np.flatnonzero(unchanged & (np.diff(strips.strip) == 0) & strips.counts[:-1] & strips.counts[1:])
        near, center, half = self._crossing_ribs(strips)

        def in_a_rib(slices: Indices, share: Floats | float, margin: float) -> Mask:
            place = np.full(len(start), np.nan)
            place[slices] = start[slices] + share * strips.length[slices]
            offset = np.abs(place[near] - center)
            return np.isin(slices, near[(offset < half + margin) & (offset > TOLERANCE)])

        middles, lines = middles[~in_a_rib(middles, 0.5, TOLERANCE)], lines[~in_a_rib(lines, 1, TOLERANCE)]
        slices, shares = [middles, lines], [np.full(len(middles), 0.5), np.ones(len(lines))]
        for side in (-1, 1):
            # A face on a mesh line is read in the slice outside the rib.
            face = center + side * half - start[near]
            holds = (face + side * TOLERANCE > 0) & (face + side * TOLERANCE < strips.length[near])
            holding, first = np.unique(near[holds], return_index=True)
            share = (face[holds][first] / strips.length[holding]).clip(0, 1)
            clear = ~in_a_rib(holding, share, -TOLERANCE)
            slices.append(holding[clear])
            shares.append(share[clear])
        one, share = np.concatenate(slices), np.concatenate(shares)
        on_line = np.repeat([False, True, False, False], [len(each) for each in slices])
        _, order = np.unique((one + share + strips.strip[one]).round(9), return_index=True)
        # Each section is the mean of two readings, which differ only on a mesh line.
        self._slices = np.array([one, one + on_line])[:, order]
        self._shares = np.array([share, share - on_line])[:, order]
        centered = near[np.abs(start[near] + strips.length[near] - center) <= TOLERANCE]
        self.on_a_crossing_rib: Mask = (on_line & np.isin(one, centered))[order]

    @staticmethod
    def _crossing_ribs(strips: Strips) -> tuple[Indices, Floats, Floats]:
        """Each slice that a rib crosses squarely or touches, with that rib's center line and half its width."""
        ribs, axis = strips.plate.structure.ribs, strips.axis
        square = np.ptp(ribs.segments[..., axis], axis=1) < TOLERANCE
        center, half = ribs.segments[square, 0, axis], ribs.stems.width[square] / 2
        low, high = np.sort(ribs.segments[square, :, 1 - axis]).T
        middle = (strips.stations[strips.column] + strips.length / 2)[:, None]
        position = strips.sections.position[:, None]
        touches = np.abs(middle - center) < strips.length[:, None] / 2 + half + TOLERANCE
        near, rib = np.nonzero(touches & (position > low - half) & (position < high + half) & strips.counts[:, None])
        return near, center[rib], half[rib]

    def read(self, middle: Floats, ends: tuple[Floats, Floats] | None = None) -> Floats:
        """Return a value at each section, from the parabola through each slice's values at its middle and its ends."""
        values = middle[self._slices]
        if ends is not None:
            near, far, s = ends[0][self._slices], ends[1][self._slices], self._shares
            values = near * (1 - s) * (1 - 2 * s) + values * 4 * s * (1 - s) + far * s * (2 * s - 1)
        return np.asarray((values[0] + values[1]) / 2)
