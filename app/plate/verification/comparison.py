"""The slab that is answered beside the one that the equations alone sized."""

import math

import shapely

from app.core.display.formatting import format_number
from app.core.units import CUBIC_YARDS, FEET, INCHES, NUMBER, SQUARE_INCHES, Quantity, caller_units
from app.core.working import Working
from app.plate.answer import PlanRib, PlanTendon, PlateCheck
from app.plate.model.plan import measure_concrete
from app.plate.results.checks import ON_MOUND
from app.plate.verification.answer import AddedQuantities, Ending, PlateTrial, SlabChange, Verification
from app.plate.verification.trial import AnalysedSlab, Trials
from app.slab import answer_parts
from app.slab.answer import Quantities
from app.slab.request import MASS
from app.slab.shape.outline import DIRECTIONS
from app.slab.sizing.costs import TakeOff
from app.slab.sizing.options import find_sized_path, read_sized_value

SIZES: dict[str, tuple[str, Quantity]] = {
    "thickness": ("Thickness", INCHES),
    "rib_depth": ("Rib depth", INCHES),
    **{f"ribs_{way}": (f"Ribs, {way} way", NUMBER) for way in DIRECTIONS},
    **{f"rib_tendons_{way}": (f"Tendons in each {way} rib", NUMBER) for way in DIRECTIONS},
    **{f"tendons_{way}": (f"Slab tendons, {way} way", NUMBER) for way in DIRECTIONS},
    "top_area": ("Top bars in each rib", SQUARE_INCHES),
    "bottom_area": ("Bottom bars in each rib", SQUARE_INCHES),
}
_TAKEN_OFF = {"concrete_volume": CUBIC_YARDS, "rib_length": FEET, "strand_length": FEET, "cost": NUMBER}


def describe_verification(trials: Trials, working: Working) -> Verification:
    """Return what the plate check did and found."""
    best, listed = trials.best(), [_describe_trial(trial) for trial in trials.made]
    before, after = listed[0].quantities, take_off_trial(best, Working())
    added = AddedQuantities(
        concrete_volume=after.concrete_volume - before.concrete_volume,
        strand_length=after.strand_length - before.strand_length,
        tendons=after.tendons - before.tendons,
        cost=after.cost - before.cost,
    )
    working.step(
        "ratio",
        "Highest ratio on the plate",
        best.governing.ratio,
        equation="the greatest demand over capacity among the plate's checks",
        inputs={"slabs analysed": len(listed)},
        source="finite elements",
        basis="derived",
        kind="numerical",
        field="verification.governing.ratio",
    )
    return Verification(
        passes=best.on_plate.passes,
        outcome=name_outcome(trials),
        summary=_summarise_outcome(trials, added, before),
        analyses=trials.count,
        most_analyses=trials.most,
        subgrade_modulus=best.request.subgrade_modulus if best.request.soil_model == "springs" else None,
        governing=best.governing,
        checks=best.on_plate.checks,
        by_equations=listed[0],
        changes=_list_slab_changes(trials.made[0], best),
        added=added,
        trials=listed,
        tolerable_y_m=trials.tolerable_y_m,
        plan=best.on_plate.plan,
    )


def name_outcome(trials: Trials) -> Ending:
    """Return how the search ended."""
    best = trials.best()
    if not best.passes_the_equations:
        return "equations_fail"
    if best.on_plate.passes:
        return "passed" if best is trials.made[0] else "stiffened"
    return "analysis_limit" if trials.ran_out and trials.job.to_size else "no_stiffer_slab"


def _describe_trial(trial: AnalysedSlab) -> PlateTrial:
    quantities = take_off_trial(trial, Working())
    return PlateTrial(
        slab=trial.request.slab, quantities=quantities, passes=trial.on_plate.passes, governing=trial.governing
    )


def _list_slab_changes(first: AnalysedSlab, best: AnalysedSlab) -> list[SlabChange]:
    units, slabs, changes = caller_units.get(), (first.request.slab, best.request.slab), []
    for field, (name, quantity) in SIZES.items():
        if slabs[0].ribbed or "rib" not in field:
            before, after = (quantity.expressed(read_sized_value(slab, field), units) for slab in slabs)
            if before != after:
                changes.append(
                    SlabChange(
                        field=find_sized_path(field), name=name, before=before, after=after, unit=quantity.unit(units)
                    )
                )
    return changes


def take_off_trial(trial: AnalysedSlab, working: Working) -> Quantities:
    """Return a slab's quantities, measured on the true plan where the equations saw another."""
    built, slab, plan = trial.proposal.job.built_as(trial.proposal.slab), trial.request.slab, trial.on_plate.plan
    seen = answer_parts.take_off_quantities(built, built.candidate(), Working())
    if trial.proposal.slab.corners == plan.outline and not (slab.openings or slab.regions or slab.ribs or slab.tendons):
        return seen
    concrete = shapely.Polygon(plan.outline, plan.openings)
    ribs, tendons = (_measure_pieces(members, concrete) for members in (plan.ribs, plan.tendons))
    bars = seen.bar_weight * sum(ribs) / seen.rib_length if seen.rib_length else 0.0
    amounts = TakeOff(measure_concrete(plan) / 27, sum(ribs), sum(tendons), len(tendons), bars)
    found = vars(amounts) | {"cost": amounts.cost(trial.proposal.job.request.prices)}
    working.steps[:] = [step for step in working.steps if not (step.field or "").startswith("quantities.")]
    for field, quantity in _TAKEN_OFF.items():
        name = field.replace("_", " ")
        how = "measured on the true outline, less its openings" if quantity.us else "each quantity times its price"
        working.step(
            name,
            name.capitalize(),
            found[field],
            quantity,
            equation=how,
            source="The layout",
            basis="derived",
            kind="numerical",
            field=f"quantities.{field}",
        )
    return Quantities(**found)


def _measure_pieces(members: list[PlanRib] | list[PlanTendon], concrete: shapely.Polygon) -> list[float]:
    """The length of each piece, once the openings have cut them."""
    reach = concrete.buffer(1e-4, join_style="mitre")
    lines = [shapely.LineString([member.start, member.end]).intersection(reach) for member in members]
    return [float(piece.length) for piece in shapely.get_parts(lines) if piece.length > 0.01] if lines else []


def describe_plate_check(check: PlateCheck) -> str:
    """Return a check in words, with its place and its ratio."""
    what = check.name.removesuffix(ON_MOUND).removeprefix("moment_")
    way = f", {check.direction} way" if check.direction else ""
    # A failure is rounded up, so that it never reads as 1.00.
    ratio = check.ratio if check.passes else math.ceil(100 * check.ratio) / 100
    units = caller_units.get()
    place = [format_number(FEET.expressed(value, units), decimals=int(units == "si")) for value in check.at or ()]
    near = f", near ({', '.join(place)}) {FEET.unit(units)}" if place else ""
    return f"{what} in {check.mode}{way}{near}, at {format_number(ratio, decimals=2)} of its limit".replace("_", " ")


def _summarise_outcome(trials: Trials, added: AddedQuantities, before: Quantities) -> str:
    first, best, ending = trials.made[0], trials.best(), name_outcome(trials)
    count = f"{trials.count} of at most {trials.most} analyses"
    if ending == "passed":
        closest = describe_plate_check(best.governing)
        return f"The slab also passes as a plate, unchanged. Its closest check there is {closest}."
    if ending == "equations_fail":
        on_plate = "passes" if best.on_plate.passes else "fails too"
        return f"The slab fails the design equations. As a plate it {on_plate}: {describe_plate_check(best.governing)}."
    if not trials.job.to_size:
        return f"The slab passes the design equations, but as a plate it fails: {describe_plate_check(best.governing)}."
    found = "barely passes" if first.on_plate.passes else "fails"
    failed = f"The slab that the design equations sized {found} as a plate: {describe_plate_check(first.governing)}."
    if ending != "stiffened":
        why = "before the analyses ran out" if ending == "analysis_limit" else "within the bounds and the given sizes"
        nearest = "" if best is first else f" The nearest, shown here, fails {describe_plate_check(best.governing)}."
        return f"{failed} No slab that passes was found {why} ({count}).{nearest}"
    amounts = [
        _describe_change(added.concrete_volume, CUBIC_YARDS, "concrete"),
        _describe_change(added.strand_length, FEET, "strand"),
    ]
    if not best.request.slab.post_tensioned:
        amounts[1] = _describe_change(take_off_trial(best, Working()).bar_weight - before.bar_weight, MASS, "steel")
    percent = format_number(100 * abs(added.cost) / (before.cost or 1), decimals=0)
    share = f", about {percent} % {'more' if added.cost >= 0 else 'less'} in cost" if before.cost else ""
    stopped = " The analyses then ran out, so a slightly cheaper slab may pass too." * trials.ran_out
    return (
        f"{failed} It was stiffened until it passes both ({count}). That takes {' and '.join(amounts)}{share}.{stopped}"
    )


def _describe_change(amount: float, quantity: Quantity, material: str) -> str:
    if abs(amount) < 1e-6:
        return f"no more {material}"
    return f"{quantity.show(abs(amount), 3)} {'more' if amount > 0 else 'less'} {material}"
