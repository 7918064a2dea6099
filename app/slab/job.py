"""A design request with its blanks filled in: the method, the form of the slab and its plan."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from app.core.equations import Line, given
from app.core.errors import InputError, join_path
from app.core.models import MODES, Mode, Model, in_mode
from app.core.units import INCHES, PLF, PSI
from app.slab.editions import EDITIONS, EditionRules
from app.slab.inputs import DesignSoil, RibBars, RibTendons, Slab, SlabBars, Stirrups
from app.slab.inputs.bars import FACES, round_spacing
from app.slab.request import EquationsRequest, Method
from app.slab.shape.outline import DIRECTIONS, SAME, Direction, show_coordinate
from app.slab.shape.rectangles import SlabShape, read_plan
from app.slab.shape.ribs_and_tendons import (
    Candidate,
    RibLines,
    list_rib_options,
    measure_ribs,
    measure_tendons,
    trace_rib_lines,
)
from app.slab.shape.section import Real

USUAL_THICKNESS = 4.0  # in, between ribs
USUAL_RIB_WIDTH = 12.0  # in
LEAST_PERIMETER_LOAD = 1.0  # lb/ft
# What stands in for each default of inches where the caller asks for round millimetres.
_MILLIMETRES = {
    "rib_width": 300,
    "height": 85,
    "anchor_depth": 150,
    "anchor_spacing": 100,
    "drape_length": 1500 / 12,  # this one is in feet
    "tail": 450 / 12,  # and so is this
    "top_depth": 75,
    "bottom_height": 90,
    "min_rib_depth": 450,
    "max_rib_depth": 1200,
    "rib_depth_step": 25,
    "min_thickness": 200,
    "max_thickness": 750,
    "thickness_step": 10,
}
# And for each default of psi, in MPa: the usual grade just under it.
_MEGAPASCALS = {"concrete_strength": 20, "yield_strength": 400}
ModelT = TypeVar("ModelT", bound=Model)


@dataclass(frozen=True)
class Job:
    """A design request with its method, soil, slab and plan settled."""

    request: EquationsRequest
    method: Method
    soil: DesignSoil
    slab: Slab
    plan: SlabShape
    # The slab's fields. rib_tendons_long and rib_tendons_short are counts in each rib, and the areas are the bars'.
    to_size: tuple[str, ...] = ()
    # In inches, the depth that the ribs of each design rectangle lose to a drop; empty for a level slab.
    drops: tuple[float, ...] = ()

    @cached_property
    def rules(self) -> EditionRules:
        """SOGAD takes an edition's allowable stresses and C_Δ, and none of its other rules."""
        rules = EDITIONS[self.request.edition]
        return rules.allowables_only() if self.method == "sogad" else rules

    def c_delta(self, mode: Mode) -> Line:
        if coefficient := in_mode(self.request.rules.c_delta, mode):
            return given("C_Δ", "Deflection coefficient", coefficient)
        return self.rules.c_delta(self.request.superstructure or "brick_veneer", mode)

    def soil_field(self, mode: Mode) -> str:
        """What this method needs for the mode."""
        sogad = "unsupported_length" if mode == "center_lift" else "effective_swell"
        return f"soil.{sogad if self.method == 'sogad' else mode}"

    @cached_property
    def equivalent_ribs(self) -> dict[Direction, RibLines]:
        """Those that the equations take a slab without ribs to have."""
        spacing = min(self.request.rules.equivalent_rib_spacing, self.rules.widest_bay)
        return {way: list_rib_options(self.plan, way, USUAL_RIB_WIDTH, spacing, spacing)[0] for way in DIRECTIONS}

    def trace_ribs(self, direction: Direction) -> RibLines | None:
        """Return the slab's ribs, or None if they are to be sized. A uniform slab's are its ribbed equivalent's."""
        if not self.slab.ribbed:
            return self.equivalent_ribs[direction]
        centers = self.slab.rib_lines(direction)
        return None if centers is None else trace_rib_lines(self.plan, direction, tuple(centers), self.slab.rib_width)

    def candidate(self) -> Candidate:
        """Return the slab itself, which must leave nothing to size."""
        slab, plan = self.slab, self.plan
        return Candidate(
            slab.thickness,
            slab.rib_depth,
            *measure_ribs(plan, {way: lines for way in DIRECTIONS if (lines := self.trace_ribs(way))}, slab),
            {way: measure_tendons(plan, way, tuple(slab.tendon_lines(way) or ()), slab.strand) for way in DIRECTIONS},
            {way: slab.tendons_per_rib(way) for way in DIRECTIONS},
            {mode: slab.rib_bars.find_area(mode) if slab.rib_bars else 0.0 for mode in MODES},
        )

    def space_stirrups(self, rib_depth: Real) -> Real:
        """Return the stirrups' given spacing, or the widest that counts in a rib of this depth, less any drop."""
        if self.slab.stirrups and self.slab.stirrups.spacing:
            return self.slab.stirrups.spacing
        widest = self.slab.find_widest_stirrup_spacing(rib_depth - max(self.drops, default=0))
        return round_spacing(widest, self.request.round_millimetres)

    def fill_in_stirrups(self, slab: Slab) -> Slab:
        """Return this job's slab with its stirrups' spacing, once its depth is known."""
        if not (slab.stirrups and slab.rib_depth):
            return slab
        spaced = slab.stirrups.model_copy(update={"spacing": float(self.space_stirrups(slab.rib_depth))})
        return slab.model_copy(update={"stirrups": spaced})

    def built_as(self, slab: Slab) -> "Job":
        """Return this job with a slab that leaves nothing to size."""
        return replace(self, slab=slab, to_size=())


def find_missing_input(method: Method, request: EquationsRequest, soil: DesignSoil) -> InputError | None:
    """Return why this method cannot be applied to the request; None if it can."""
    if method == "sogad":
        if soil.settlement:
            return InputError("soil.settlement", "SOGAD does not cover compressible soil: use one of the editions.")
        drops = soil.unsupported_length is not None or soil.center_lift is not None
        if soil.effective_swell is None and (soil.edge_lift or not (drops or soil.frost_heave)):
            advice = "Give it, or give the site's layers their swell test results; 0 says that the soil does not swell."
            return InputError("soil.effective_swell", f"SOGAD's edge lift needs the effective swell, not y_m. {advice}")
        return None
    if not (soil.center_lift or soil.edge_lift or soil.frost_heave or soil.settlement is not None):
        return InputError("soil.center_lift", f"{method} needs e_m and y_m. ES and UL are for SOGAD.")
    if request.loads.perimeter < LEAST_PERIMETER_LOAD:
        least = PLF.show(LEAST_PERIMETER_LOAD)
        return InputError("loads.perimeter", f"The equations divide by it: give at least {least}, the walls' weight.")
    return None


def build_job(request: EquationsRequest, soil: DesignSoil, drops: tuple[float, ...] = ()) -> Job:
    """Settle a request's method, the form of its slab and what is left to size. Refuse what cannot be designed."""
    method = request.method or request.edition
    if fault := find_missing_input(method, request, soil):
        raise fault
    slab, metric = request.slab, request.round_millimetres
    if slab.ribbed or not slab.post_tensioned or (slab.form is None and method != "sogad"):
        usual = INCHES.from_si(100) if metric else USUAL_THICKNESS
        slab = slab.model_copy(update={"form": "ribbed", "thickness": slab.thickness or usual})
    else:
        slab = slab.model_copy(update={"form": "uniform"})
    to_size = list_fields_to_size(slab)
    if not slab.post_tensioned:
        slab = _add_default_bars(slab, has_stirrups=bool(to_size))
    elif in_ribs := _rib_tendons_to_size(request, slab, by_default=bool(to_size) and method != "sogad"):
        none_yet = {f"per_rib_{way}": 0 for way in in_ribs}
        slab = slab.model_copy(update={"rib_tendons": (slab.rib_tendons or RibTendons()).model_copy(update=none_yet)})
        to_size += [f"rib_tendons_{way}" for way in in_ribs]
    if metric:
        slab, request = (
            _use_metric_defaults(slab),
            request.model_copy(update={"bounds": _use_metric_defaults(request.bounds)}),
        )
    if (mesh := slab.slab_bars) and mesh.spacing is None:
        if slab.thickness is None:
            raise InputError("slab.slab_bars.spacing", "Give it, or give the slab's thickness.")
        spacing = float(round_spacing(mesh.find_widest_spacing(slab.thickness), metric))
        slab = slab.model_copy(update={"slab_bars": mesh.model_copy(update={"spacing": spacing})})
    try:
        slab.check_depths()
        slab.check_bars_fit()
    except InputError as error:
        raise InputError(join_path("slab", error.field), error.message) from error
    plan = read_plan(tuple((x, y) for x, y in slab.corners))
    plan.require_width(
        slab.rib_width / 6 + 0.5, "slab.rib_width", f"which two ribs {INCHES.show(slab.rib_width)} wide need"
    )
    for direction in DIRECTIONS:
        _require_edge_ribs(slab, direction)
    job = Job(request, method, soil, slab, plan, tuple(to_size), drops if slab.ribbed else ())
    return replace(job, slab=job.fill_in_stirrups(slab))


def _add_default_bars(slab: Slab, has_stirrups: bool) -> Slab:
    """A sized cage needs ties in any case, so they are counted. A slab that is given whole is checked as it is."""
    stirrups = slab.stirrups or (Stirrups() if has_stirrups else None)
    steel = {"rib_bars": slab.rib_bars or RibBars(), "slab_bars": slab.slab_bars or SlabBars(), "stirrups": stirrups}
    return slab.model_copy(update=steel | {f"tendons_{way}": 0 for way in DIRECTIONS})


def list_fields_to_size(slab: Slab) -> list[str]:
    """Return what a slab leaves to be sized, of its depth, its ribs, and its slab tendons or its ribs' bars."""
    names = [slab.depth_field] if slab.depth is None else []
    ways = {way: slab.members(way) for way in DIRECTIONS}.items()
    if slab.ribbed:
        names += [f"ribs_{way}" for way, given in ways if given.ribs is None and given.rib_positions is None]
    if slab.post_tensioned:
        names += [f"tendons_{way}" for way, given in ways if given.tendons is None and given.tendon_positions is None]
    else:
        names += [f"{face}_area" for mode, face in FACES.items() if not (slab.rib_bars or RibBars()).find_area(mode)]
    return names


def _rib_tendons_to_size(request: EquationsRequest, slab: Slab, by_default: bool) -> list[Direction]:
    """A slab that is given whole is checked as it is: tendons are never added to it unasked."""
    wanted = request.size_rib_tendons
    if wanted is None:
        wanted = by_default and slab.rib_tendons is None and EDITIONS[request.edition].sizes_rib_tendons
    counted = slab.rib_tendons.model_fields_set if slab.rib_tendons else set()
    return [way for way in DIRECTIONS if wanted and slab.ribbed and f"per_rib_{way}" not in counted]


def list_rounded_fields(model: Model) -> list[str]:
    """Return the dotted paths within a slab or its bounds whose defaults `round_millimetres` replaces."""
    names = (_MILLIMETRES | _MEGAPASCALS).keys() | ({"size"} if isinstance(model, SlabBars | Stirrups) else set())
    parts = {name: value for name, value in model if isinstance(value, Model)}
    inner = [join_path(name, path) for name, part in parts.items() for path in list_rounded_fields(part)]
    return [name for name, _ in model if name in names - model.model_fields_set] + inner


def _use_metric_defaults(model: ModelT) -> ModelT:
    changes: dict[str, Any] = {name: _use_metric_defaults(value) for name, value in model if isinstance(value, Model)}
    not_given = type(model).model_fields.keys() - model.model_fields_set
    for values, quantity in ((_MILLIMETRES, INCHES), (_MEGAPASCALS, PSI)):
        changes |= {name: quantity.from_si(values[name]) for name in values.keys() & not_given}
    if isinstance(model, SlabBars | Stirrups) and "size" not in model.model_fields_set:
        changes["size"] = "10mm"
    return model.model_copy(update=changes)


def _require_edge_ribs(slab: Slab, direction: Direction) -> None:
    field = f"rib_positions_{direction}"
    if slab.members(direction).rib_positions is None:
        return
    centers = slab.rib_lines(direction) or []
    for edge, side in slab.axis(direction).edges:
        if not any(SAME < (center - edge) * side <= slab.rib_width / 12 + SAME for center in centers):
            where = f"the edge at {show_coordinate(edge)} has none"
            raise InputError(f"slab.{field}", f"The design equations need a rib under every edge, and {where}.")
