"""The typical section, and the profile of the rib tendons. Each is in inches, with y up from the top of the slab."""

import itertools
import math
from collections import Counter

import numpy as np

from app.plate.answer import PlanTendon
from app.report.foundation.bars import choose_size, count_anchor_ties, describe_anchor_ties, describe_rib_bars, name_bar
from app.report.foundation.lengths import write_length, write_size
from app.report.foundation.marks import draw_live_end
from app.report.foundation.view import DrawingView, Label
from app.report.slab_plan import SlabPlan
from app.slab.inputs import Slab
from app.slab.inputs.bars import EARTH_COVER, RibBars
from app.slab.shape.layout import Tendon
from app.slab.shape.outline import DIRECTIONS, Point

# How many letters high the concrete is drawn.
_HEIGHT = 11.0
_LAYER = "SECTION"


def draw_details(plan: SlabPlan) -> list[DrawingView]:
    """Draw the typical section and, if the ribs have tendons, their profile."""
    return [view for view in (_typical_section(plan), _tendon_profile(plan)) if view]


def edge_embedment() -> tuple[float, float]:
    """Return, in inches, how far the slab's top stands above finished grade, and the least that its edge goes below."""
    return choose_size(6, 150), choose_size(12, 300)


def _typical_section(plan: SlabPlan) -> DrawingView:
    """Across an edge rib and an inner one, away from the anchors."""
    thickness, (width, depth) = plan.members.thickness, _usual_rib(plan)
    view = DrawingView(max(depth, sum(edge_embedment())) / _HEIGHT)
    letter, ribbed = view.letter, depth > thickness
    inner = width + (19 if plan.slab and plan.slab.stirrups else 14) * letter
    end = inner + width + 2.5 * letter
    soffit: list[Point] = [(width, -depth), (width, -thickness), (inner, -thickness), (inner, -depth)]
    soffit += [(inner + width, -depth), (inner + width, -thickness)]
    view.stroke(_LAYER, (end, 0), (0, 0), (0, -depth), *soffit * ribbed, (end, -thickness))
    _draw_break_line(view, end, -thickness)
    bottom = _draw_grade(view, width, depth)
    view.dimension(_LAYER, (-5 * letter, -depth), (-5 * letter, 0), -7.5 * letter, 1, write_size(depth))
    if ribbed:
        view.dimension(_LAYER, (end, -thickness), (end, 0), end + 2.5 * letter, 1, write_size(thickness))
        view.dimension(_LAYER, (0, -bottom), (width, -bottom), -bottom - 2.4 * letter, 0, write_size(width))
    if depths := Counter(_find_greatest_depth(tendon) for tendon in plan.members.tendons if not plan.is_in_rib(tendon)):
        level, x = depths.most_common(1)[0][0], width + 4 * letter
        for place in (x, inner - 3 * letter):
            view.dot("SECTION-SLAB-TENDONS", (place, -level), 0.3 * letter)
        _draw_leader(view, (x, -level), (x + 1 * letter, 1.5 * letter), f"Slab tendons, {write_size(level)} down")
    if tendons := _fullest_rib(plan):
        for left in (inner, 0):
            for number, tendon in enumerate(tendons, 1):
                at = (left + width * number / (len(tendons) + 1), -_find_greatest_depth(tendon))
                view.dot("SECTION-RIB-TENDONS", at, 0.3 * letter)
        up = write_size(depth - max(map(_find_greatest_depth, tendons)))
        _draw_leader(view, at, (width + 4 * letter, -depth - 1.6 * letter), f"Rib tendons, {up} up")
    if plan.slab:
        _draw_bars(view, plan.slab, (0, inner), width, depth)
    view.heading(_LAYER, "TYPICAL SECTION", (-9 * letter, 3.8 * letter))
    return view


def _tendon_profile(plan: SlabPlan) -> DrawingView | None:
    """Along the rib with the most tendons, from the edge to where they level out. It is shortened to fit."""
    if not (tendons := _fullest_rib(plan)):
        return None
    depth = max(_usual_rib(plan)[1], max(map(_find_greatest_depth, tendons)))
    view, low = DrawingView(max(depth, 16) / _HEIGHT), max(map(_find_greatest_depth, tendons))
    letter = view.letter
    drape = max(
        next(p.distance for p in tendon.profile if p.depth == _find_greatest_depth(tendon)) for tendon in tendons
    )
    run, end = 19 * letter, 23 * letter
    view.stroke(_LAYER, (end, 0), (0, 0), (0, -depth), (end, -depth))
    _draw_break_line(view, end, -depth)
    for tendon in tendons:
        falling = [(run * p.distance / drape, -p.depth) for p in tendon.profile if drape and p.distance <= drape]
        view.stroke(
            "SECTION-RIB-TENDONS",
            *falling or [(0, -_find_greatest_depth(tendon))],
            (end, -_find_greatest_depth(tendon)),
        )
        draw_live_end(view, complex(0, -tendon.profile[0].depth), 1, _LAYER)
    if ties := count_anchor_ties(plan, len(tendons)):
        # They are spread over a length equal to the rib's depth, which this view shortens.
        for number in range(1, ties + 1):
            view.stroke("BARS", (number * letter, -0.6 * letter), (number * letter, -depth + 0.6 * letter))
        said = f"{describe_anchor_ties(ties)}, over {write_size(depth)}"
        _draw_leader(view, (ties * letter, -1.2 * letter), ((ties + 1) * letter, 1.5 * letter), said)
    anchors = sorted({tendon.profile[0].depth for tendon in tendons})
    for upper, lower in itertools.pairwise([0, *anchors]):
        view.dimension(_LAYER, (0, -lower), (0, -upper), -3 * letter, 1, write_size(lower - upper))
    view.dimension(_LAYER, (end, -depth), (end, -low), end + 2.5 * letter, 1, write_size(depth - low))
    if drape:
        view.dimension(_LAYER, (0, -depth), (run, -depth), -depth - 2.6 * letter, 0, f"{write_length(drape)} drape")
    view.heading(_LAYER, "RIB TENDONS AT EACH END", (-4 * letter, 3.8 * letter))
    return view


def _draw_grade(view: DrawingView, width: float, depth: float) -> float:
    """Draw the ground outside the edge, and deepen an edge that is too shallow for it. Returns the edge's depth."""
    (above, least), letter = edge_embedment(), view.letter
    bottom = max(depth, above + least)
    view.stroke(_LAYER, (-5 * letter, -above), (0, -above))
    view.labels.append(Label(_LAYER, "Grade", (-0.4 * letter, -above + letter), "right"))
    view.dimension(_LAYER, (0, -bottom), (0, -above), -2 * letter, 1, write_size(bottom - above))
    if bottom > depth:
        view.stroke("SECTION-DEEPENED", (0, -depth), (0, -bottom), (width, -bottom), (width, -depth))
    return bottom


def _usual_rib(plan: SlabPlan) -> tuple[float, float]:
    """The width and depth that most of the ribs' length has; a uniform slab's is its own thickness."""
    lengths: dict[tuple[float, float], float] = {(12.0, plan.members.thickness): 0.0}
    for rib in plan.members.ribs:
        lengths[rib.width, rib.depth] = lengths.get((rib.width, rib.depth), 0) + math.dist(rib.start, rib.end)
    return max(lengths, key=lengths.__getitem__)


def _find_greatest_depth(tendon: Tendon | PlanTendon) -> float:
    return max(point.depth for point in tendon.profile)


def _fullest_rib(plan: SlabPlan) -> list[Tendon | PlanTendon]:
    by_rib: dict[tuple[Point, Point], list[Tendon | PlanTendon]] = {}
    for tendon in plan.members.tendons:
        if plan.is_in_rib(tendon):
            by_rib.setdefault((tendon.start, tendon.end), []).append(tendon)
    return by_rib[max(by_rib, key=lambda ends: (len(by_rib[ends]), math.dist(*ends)))] if by_rib else []


def _draw_break_line(view: DrawingView, x: float, bottom: float) -> None:
    step, middle = 0.4 * view.letter, bottom / 2
    zigzag = [(x, middle + step), (x + step, middle + step / 2), (x - step, middle - step / 2), (x, middle - step)]
    view.stroke("SECTION-NOTES", (x, 2 * step), *zigzag, (x, bottom - 2 * step))


def _draw_leader(view: DrawingView, target: Point, at: Point, *lines: str) -> None:
    view.stroke("SECTION-NOTES", target, at)
    for number, line in enumerate(lines):
        view.labels.append(Label(_LAYER, line, (at[0] + 0.4 * view.letter, at[1] - 1.6 * number * view.letter)))


def _draw_bars(view: DrawingView, slab: Slab, lefts: tuple[float, float], width: float, depth: float) -> None:
    """The ribs' bars and stirrups, and the slab's bars. Their names stand between the two ribs."""
    letter, bars, names = view.letter, slab.rib_bars or RibBars(), []
    side, thickness = min(EARTH_COVER, width / 4), slab.thickness or 0
    levels = {"top": (bars.top, bars.top_depth), "bottom": (bars.bottom, depth - bars.bottom_height)}
    for face, said in describe_rib_bars(bars).items():
        layer, level = levels[face]
        count = layer.count if layer else 2
        places = np.linspace(side + 0.5, width - side - 0.5, count) if count > 1 else [width / 2]
        for x in (left + place for left in lefts for place in places):
            view.dot("BARS", (x, -level), 0.26 * letter)
        names.append(((places[-1], -level), f"{said} {face}"))
    if (stirrups := slab.stirrups) and stirrups.spacing:
        top, bottom = 0.9 - levels["top"][1], -0.9 - levels["bottom"][1]
        for x0, x1 in ((left + side - 0.4, left + width - side + 0.4) for left in lefts):
            view.stroke("RIB-BARS", (x0, top), (x1, top), (x1, bottom), (x0, bottom), closed=True)
        said = f"Stirrups {name_bar(stirrups.size)} at {write_size(stirrups.spacing)}"
        names.insert(len(names) // 2, ((width - side + 0.4, -depth * 0.55), said))
    if (mat := slab.slab_bars) and mat.spacing:
        view.stroke("BARS", (side, -thickness / 2), (lefts[1] + width + 2 * letter, -thickness / 2))
        if not any(slab.tendon_lines(way) for way in DIRECTIONS):
            said = f"{name_bar(mat.size)} at {write_size(mat.spacing)} each way"
            _draw_leader(view, (width + 4 * letter, -thickness / 2), (width + 5 * letter, 1.5 * letter), said)
    for number, (target, said) in enumerate(names):
        _draw_leader(view, target, (width + letter, -thickness - (1.4 + 1.8 * number) * letter), said)
