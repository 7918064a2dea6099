"""Where each layer starts and ends, and which ground is left untested."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from app.lab.findings import SHALLOW
from app.lab.profiles.boring_log import LoggedStratum, same_words
from app.lab.profiles.ground import SampledGround, plasticity
from app.lab.profiles.pairing import SAME_DEPTH, PairedLayer

# Anything thinner, in feet, joins the layer beside it.
_THINNEST = 0.04
_SHORTEST_SAMPLE = 0.5


@dataclass(frozen=True)
class LayerExtent:
    """`ground` has the layer's top and bottom. With no `paired`, the layer is untested."""

    ground: LoggedStratum
    paired: PairedLayer | None
    # The other logged soils that a tested layer stands for.
    covers: tuple[LoggedStratum, ...] = ()


@dataclass
class Extents:
    """`tested` are the samples that make layers, from the top down."""

    tested: list[PairedLayer]
    ground: SampledGround
    reach: float

    def layers(self) -> list[LayerExtent]:
        """List the layers from the surface down, with thin ones and like ones joined."""
        joined: list[LayerExtent] = []
        for piece in self._pieces():
            last = joined[-1] if joined else None
            if last and (_alike(last, piece) or _is_thin(piece) or _is_thin(last)):
                kept = piece if _is_thin(last) else last
                ground = replace(kept.ground, top=last.ground.top, bottom=piece.ground.bottom)
                joined[-1] = LayerExtent(ground, kept.paired, last.covers + piece.covers)
            else:
                joined.append(piece)
        return joined

    def _pieces(self) -> Iterator[LayerExtent]:
        anchors = [paired.own for paired in self.tested]
        meetings = [0.0, *(self._meeting(*pair) for pair in pairwise(self.tested)), self._end(self.tested[-1])]
        for at, (above, below) in enumerate(pairwise(meetings)):
            own = anchors[at]
            top, bottom = max(above, own.sample.top - self.reach), min(below, own.bottom + self.reach)
            yield from self._untested(above, top)
            for piece in self.ground.between(top, bottom):
                yield from (self._covered(at, part) for part in self._around_lens(self.tested[at], piece))
            if at + 1 < len(anchors):
                yield from self._untested(bottom, below)
        # The calculation carries the last layer on down, which must not take the place of what the log shows there.
        deeper = list(self._untested(bottom, max(self.ground.bottom, bottom)))
        while deeper and not self._is_hidden_by(self.tested[-1], deeper[-1].ground):
            deeper.pop()
        yield from deeper

    def _is_hidden_by(self, last: PairedLayer, below: LoggedStratum) -> bool:
        is_named = bool(below.kind or below.rock_or_peat)
        return (is_named and below.top < SHALLOW) or (last.is_sand and below.kind == "clay")

    def _untested(self, top: float, bottom: float) -> Iterator[LayerExtent]:
        return (LayerExtent(piece, None) for piece in (self.ground.between(top, bottom) if bottom > top else []))

    def _around_lens(self, paired: PairedLayer, piece: LoggedStratum) -> list[LoggedStratum]:
        """A sample of sand in a stratum of clay stands for no more than its own length."""
        own = paired.own
        is_lens = paired.is_sand and piece.kind == "clay" and self.ground.logged_at(own).kind != "clay"
        if not is_lens or not piece.top <= own.middle < piece.bottom:
            return [piece]
        ends = max(piece.top, own.sample.top), min(piece.bottom, max(own.bottom, own.sample.top + _SHORTEST_SAMPLE))
        return [
            replace(piece, top=top, bottom=bottom) for top, bottom in pairwise(sorted({piece.top, *ends, piece.bottom}))
        ]

    def _covered(self, at: int, piece: LoggedStratum) -> LayerExtent:
        """A sample stands for another logged soil only if no neighbour is more plastic, and a sand never for a clay."""
        paired = self.tested[at]
        own, logged = paired.own, self.ground.logged_at(paired.own)
        stratum = self.ground.log.at(own.middle)
        extent = LayerExtent(replace(logged, top=piece.top, bottom=piece.bottom), paired)
        if piece.top <= own.middle < piece.bottom:
            return extent
        if (
            paired.is_sand
            and piece.kind == "clay"
            and (logged.kind != "clay" or not same_words(piece.soil, logged.soil))
        ):
            return LayerExtent(piece, None)
        if not piece.soil or (stratum and stratum.top <= piece.top < stratum.bottom):
            return extent
        if piece.rock_or_peat != logged.rock_or_peat and (piece.rock_or_peat or logged.rock_or_peat == "peat"):
            return LayerExtent(piece, None)
        beside = at + 1 if piece.top >= own.middle else at - 1
        if 0 <= beside < len(self.tested) and plasticity(self.tested[beside].limits) > plasticity(paired.limits):
            return LayerExtent(piece, None)
        return extent if same_words(piece.soil, logged.soil) else replace(extent, covers=(piece,))

    def _meeting(self, upper: PairedLayer, lower: PairedLayer) -> float:
        """Halfway between the samples, moved as needed to give each the whole of its own stratum."""
        depth = (upper.own.bottom + lower.own.sample.top) / 2
        above, below = self.ground.log.at(upper.own.middle), self.ground.log.at(lower.own.middle)
        if above != below:
            depth = max(depth, above.bottom) if above else depth
            depth = min(depth, below.top) if below else depth
        return min(max(depth, upper.own.middle + SAME_DEPTH / 2), lower.own.middle)

    def _end(self, last: PairedLayer) -> float:
        own, stratum = last.own, self.ground.log.at(last.own.middle)
        end = max(own.bottom, stratum.bottom if stratum else 0)
        return end if end > own.middle + SAME_DEPTH / 2 else own.bottom + self.reach


def _alike(one: LayerExtent, other: LayerExtent) -> bool:
    if one.paired or other.paired:
        return one.paired is other.paired
    if one.ground.rock_or_peat or other.ground.rock_or_peat:
        return same_words(one.ground.soil, other.ground.soil)
    return (one.ground.kind, one.ground.uscs) == (other.ground.kind, other.ground.uscs)


def _is_thin(extent: LayerExtent) -> bool:
    return extent.ground.bottom - extent.ground.top < _THINNEST
