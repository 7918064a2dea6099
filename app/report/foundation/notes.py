"""What the design assumed and what the builder must keep to, as the plan's notes."""

from app.core.display.formatting import format_count
from app.core.models import MODES, in_mode
from app.core.units import FEET, INCHES, PCI, PLF, POUNDS, PSF, PSI, SQUARE_INCHES, caller_units
from app.plate.model.drawing import AnalysisLoads
from app.plate.verification.answer import DesignAnswer
from app.report.cells import input_cell, show_input, show_result, spell_out
from app.report.foundation.details import edge_embedment
from app.report.slab_plan import SlabPlan
from app.slab.answer import EquationsAnswer
from app.slab.cautions.slab import round_up_strength
from app.slab.dimensions import PER_FOOT
from app.slab.request import EquationsRequest


def write_notes(plan: SlabPlan) -> list[str]:
    """Write the plan's notes."""
    units = "millimetres" if caller_units.get() == "si" else "feet and inches"
    notes = [f"{plan.description()} Dimensions are in {units}, to edges and center lines. Outer ribs are flush."]
    if any(region.drop for region in plan.regions):
        notes.append(
            "Through a drop, ribs keep the level of their bottoms, and tendons keep their cover below the top. "
            "The design takes the slab to be continuous there: thicken it at each step, to the engineer's detail."
        )
    if (design := plan.study.design) is None:
        drawn = "This slab was drawn, not designed: its strand and its elongations are for the engineer to set."
        return [*notes, drawn, _embedment_note()]
    request, answer = design.request, design.answer
    notes += [" ".join([_method_note(answer), *_soil_notes(plan, answer)]), *_fill_notes(plan)]
    notes += [_loads_note(request), *_prestress_notes(answer), _embedment_note()]
    if any(rib.buried for rib in answer.layout.ribs):
        buried = " A tendon that stops inside the slab has a buried dead end there."
        notes.append("At a jog, ribs lap as drawn." + (buried if answer.stressing else ""))
    if plan.infill:
        notes.append("Earth too thin to stand between two trenches is dug out and cast with them, as drawn.")
    if plan.openings:
        notes.append("A rib or tendon that meets an opening ends there, as it was analysed.")
    return [
        *notes,
        "The engineer is to confirm the bars, and detail: any other steel; cover; subgrade; drainage.",
    ]


def _embedment_note() -> str:
    above, least = (show_input(value, INCHES) for value in edge_embedment())
    return (
        f"Embedment: keep finished grade {above} below the slab's top. Take every edge at least {least} below grade, "
        "and below frost, deepening it where needed. These two sizes are ours, and no check counts on them."
    )


def critical_warnings(plan: SlabPlan) -> list[str]:
    """Return the message of each critical warning on the plan's job, with the engineer's reason if it was accepted."""
    study = plan.study
    answer = study.findings or (study.design and study.design.answer)
    return [
        f"{each.finding or each.message} Accepted because: {each.accepted}" if each.accepted else each.message
        for each in (answer.warnings if answer else [])
        if each.severity == "critical"
    ]


def _method_note(answer: EquationsAnswer) -> str:
    said = f"Designed by {answer.method}, which is not PTI DC10.5."
    if isinstance(answer, DesignAnswer) and (plate := answer.verification):
        soil = (
            f"springs of {show_input(plate.subgrade_modulus, PCI)}"
            if plate.subgrade_modulus
            else "an elastic half-space"
        )
        said += f" It {'passes' if plate.passes else 'FAILS'} as a plate on {soil}."
    return said + (f" Not checked: {', '.join(map(spell_out, answer.unchecked))}." if answer.unchecked else "")


def _soil_notes(plan: SlabPlan, answer: EquationsAnswer) -> list[str]:
    # Release 0.1.0 stored no record of what a slab was designed for.
    soil = answer.designed_for or plan.study.design_soil
    values = [
        f"{spell_out(mode)} e_m {show_result(lift.e_m, FEET)}, y_m {show_result(lift.y_m, INCHES)}"
        for mode in MODES
        if (lift := in_mode(soil, mode))
    ]
    if answer.method == "sogad" and soil and soil.effective_swell is not None:
        values.append(f"effective swell {show_result(soil.effective_swell, INCHES)}")
    return [f"Soil: {'; '.join(values)}."] if values else []


def _fill_notes(plan: SlabPlan) -> list[str]:
    if count := len(plan.fill_by_lot):
        return [
            f"This slab counts on select fill, up to {show_input(max(plan.fill_by_lot), FEET)} deep, on {count:,} of "
            "its lots. The report's table of this type gives each one's depth."
        ]
    if fill := plan.study.fill:
        soil = "select fill, of the limits in the report," if fill.soil else "non-plastic select fill"
        return [f"This slab counts on {show_input(fill.depth, FEET)} of {soil} in place of the top of the ground."]
    return []


def _loads_note(request: EquationsRequest) -> str:
    loads = request.loads
    values = [f"perimeter {show_input(loads.perimeter, PLF)}", f"live {show_input(loads.live, PSF)}"]
    values += [f"dead {show_input(loads.dead, PSF)}"] if loads.dead else []
    values += [f"partition {show_input(loads.partition, PLF)}"] if loads.partition else []
    if isinstance(loads, AnalysisLoads):
        counts = {"post": len(loads.points), "wall": len(loads.lines), "loaded area": len(loads.areas)}
        values += [format_count(count, noun) for noun, count in counts.items() if count]
    bearing = f" Allowable bearing {show_input(request.allowable_bearing, PSF)}." if request.allowable_bearing else ""
    return (
        f"Loads: {', '.join(values)}. Superstructure: {spell_out(request.superstructure or 'brick_veneer')}.{bearing}"
    )


def _prestress_notes(answer: EquationsAnswer) -> list[str]:
    slab, stressing = answer.slab, answer.stressing
    concrete = f"Concrete: {show_input(slab.concrete_strength, PSI)} at 28 days."
    if grades := {each.yield_strength for each in (slab.rib_bars, slab.stirrups, slab.slab_bars) if each}:
        concrete += f" Bars: {show_input(max(grades), PSI)}."
    if stressing is None:
        return [concrete + ("" if slab.post_tensioned else " They are sized by ACI 318's rules, unverified.")]
    strand = slab.strand
    needed = slab.transfer_strength or round_up_strength(stressing.least_transfer_strength or slab.concrete_strength)
    steel = f"{show_input(strand.area, SQUARE_INCHES)}, {show_input(strand.strength, PSI)}"
    plate = " by ".join(show_input(side, INCHES) for side in (strand.anchor_width, strand.anchor_height))
    jacking = show_result(stressing.jacking_force, POUNDS)
    friction = f"μ {input_cell(strand.curvature_friction).text}, K {show_input(strand.wobble, PER_FOOT)}"
    return [
        f"{concrete} Do not stress before the concrete reaches {show_input(needed, PSI)}.",
        f"Strand: {steel}, unbonded; anchor plates {plate}. Jack to {jacking}, and no more. "
        f"The design counts on at most {show_result(stressing.effective_force, POUNDS)} after losses.",
        f"Cut lengths include a tail of {show_input(strand.tail, FEET)} at each live end. Elongations are after "
        "seating, and are the sum of both ends where two are live. They take a modulus of "
        f"{show_result(strand.elastic_modulus, PSI)}, {friction} and {show_input(strand.seating, INCHES)} of seating. "
        "These and the range are unverified: the supplier confirms them.",
    ]
