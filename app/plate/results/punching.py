"""The concrete at a post on a pad, or over a pier, where no rib carries it and a strip would average it away."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.equations import Line, equation, given
from app.core.units import KIP_FEET, PSF, PSI, Feet, Pounds, Psi
from app.plate.fem.geometry import measure_lengths
from app.plate.fem.quadrature import Floats
from app.plate.model.heavy_loads import find_area_on_ribs, find_thickness_at, post_force, stress_under_a_post
from app.plate.model.slab_model import SlabModel
from app.plate.model.structure import Structure
from app.plate.support.contact import Solution
from app.slab.dimensions import Area, PlanArea
from app.slab.editions import allowable_tension

# In inches: what is not counted of concrete that is cast against the ground.
_AGAINST_SOIL = 2.0
# A check's name, its demand, its capacity and its place.
LocalCheck = tuple[str, Line, Line, Floats]


@equation("v = V / A", PSI, "Statics", "derived")
def punching_stress(V: Pounds, A: Area) -> float:
    """Punching shear stress."""
    return V / A


@equation(
    "v_c = (0.6 / 1.6) (4 / 3) min(2, 1 + 2 / β) √f'c",
    PSI,
    "ACI 318's plain concrete, as recalled",
    "unverified",
    fc="f'c",
)
def allowable_punching(fc: Psi, β: float) -> float:
    """Allowable punching shear stress."""
    return float(0.6 / 1.6 * 4 / 3 * min(2, 1 + 2 / β) * fc**0.5)


@equation("q = (P + 6,000 M / B) / A", PSF, "Statics, for a pad that carries its posts alone", "derived")
def pad_pressure(P: Pounds, M: Annotated[float, KIP_FEET()], B: Feet, A: PlanArea) -> float:
    """Pressure under a pad."""
    return (P + 6000 * M / B) / A


def check_posts_and_piers(model: SlabModel, solution: Solution) -> Iterator[LocalCheck]:
    """Yield every local check. A post on the plain slab has none: it is light, or else listed as unchecked."""
    request, plan, structure = model.request, model.plan, model.plate.structure
    posts = [
        (post.at, post_force(post, request.loads.points, under), post.width)
        for post in request.loads.points
        if (under := find_thickness_at(post.at, plan.regions, plan.thickness)) > plan.thickness
    ]
    piers = [
        (pier.at, abs(reaction), pier.width)
        for pier, reaction in zip(request.supports.points, solution.support_reactions, strict=False)
    ]
    if not (posts or piers):
        return
    strength, on_ribs, loaded = request.slab.concrete_strength, find_area_on_ribs(plan), []
    for at, force, width in posts + piers:
        if not on_ribs.covers(shapely.Point(at)):
            xy = model.frame.local(at)
            thickness = float(structure.layer_at(xy[None])[1][0])
            area = _shear_area(structure, shapely.box(*(xy - width / 2), *(xy + width / 2)), thickness)
            yield "punching", punching_stress.line(force, area), allowable_punching.line(strength, 1.0), xy
            yield "pad_bending", stress_under_a_post.line(force, thickness), allowable_tension.line(strength), xy
            loaded.append(shapely.Point(xy))
    for layer in (layer for layer in structure.layers if layer.thickness > structure.concrete.thickness):
        for pad in shapely.get_parts(layer.area):
            if shapely.intersects(pad, loaded).any():
                yield from _check_pad(model, solution, pad)


def _check_pad(model: SlabModel, solution: Solution, pad: shapely.Polygon) -> Iterator[LocalCheck]:
    """The pad may punch through the slab around it, or overload the soil."""
    request, plate, xy = model.request, model.plate, shapely.get_coordinates(pad.point_on_surface())[0]
    corners = shapely.get_coordinates(pad.minimum_rotated_rectangle)
    narrow, wide = np.sort(np.hypot(*np.diff(corners[:3], axis=0).T))
    area = _shear_area(plate.structure, pad, plate.structure.concrete.thickness)
    allowed = allowable_punching.line(request.slab.concrete_strength, wide / narrow)
    if area:
        yield "punching", punching_stress.line(abs(_net_force(solution, pad)), area), allowed, xy
    posts = [post for post in request.loads.points if pad.intersects(shapely.Point(model.frame.local(post.at)))]
    if posts and request.allowable_bearing:
        force, moment = (
            sum(post.force for post in posts),
            sum(abs(post.moment_x) + abs(post.moment_y) for post in posts),
        )
        # Only the part of the pad that is centered on its posts is counted on.
        middle = np.average(model.frame.local([post.at for post in posts]), 0, [post.force + 1e-9 for post in posts])
        bearing = pad.intersection(shapely.transform(pad, lambda places: 2 * middle - places)).area or pad.area
        pressure = pad_pressure.line(force, moment, narrow / 12, bearing / 144)
        yield "pad_bearing", pressure, given("q_allow", "Allowable bearing", request.allowable_bearing, PSF), xy


def _net_force(solution: Solution, pad: shapely.Polygon) -> float:
    """The loads on a pad less the reactions under it."""
    plate, structure = solution.system.plate, solution.system.plate.structure
    piers = structure.supports.segments[measure_lengths(structure.supports.segments) == 0, 0]
    places = np.concatenate([structure.loading.points, piers])
    forces = np.append(structure.loading.forces, -solution.support_reactions[: len(piers)])
    # Posts and piers are on the pad or off it. The rest of an element's forces are shared by area.
    point, element, share = plate.mesh.locate(places)
    spread = plate.on_columns(solution.applied_forces, 0)[:, [0, 2]].sum(axis=1)
    spread -= np.bincount(element, forces[point] * share, len(spread))
    under = plate.mesh.over(plate.mesh.within(pad), order=2)
    on_pad = (spread / plate.mesh.areas)[under.element] @ under.weight.sum(axis=1)
    return float(on_pad + forces[shapely.intersects_xy(pad, *places.T)].sum())


def _shear_area(structure: Structure, loaded: BaseGeometry, thickness: float) -> float:
    """In in²: the concrete that is cut half a thickness outside a loaded area, with the ribs that pass through."""
    ring = loaded.buffer(thickness / 2, join_style="mitre").boundary
    area = ring.intersection(structure.plan).length * (structure.concrete.thickness - _AGAINST_SOIL)
    for layer in structure.layers:
        area += ring.intersection(layer.area).length * (layer.thickness - structure.concrete.thickness)
    if not len(structure.ribs.segments):
        return float(area)
    crossings = shapely.intersection(shapely.linestrings(structure.ribs.segments), ring)
    return float(area + shapely.get_num_coordinates(crossings) @ structure.ribs.stems.area)
