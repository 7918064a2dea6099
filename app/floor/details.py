"""What goes with a thickness: steel, tendons, joints and the pressure on insulation."""

from dataclasses import replace

from app.core.equations import ACI, Line, given
from app.core.units import FEET, INCHES, NUMBER, PSI
from app.floor import equations, warnings
from app.floor.answer import (
    ExpansionAnswer,
    InsulationAnswer,
    JointsAnswer,
    PlacementAnswer,
    PostTensioningAnswer,
    SteelAnswer,
)
from app.floor.equations import ON_SPRINGS
from app.floor.request import Insulation, Joints, PostTensioning, ShrinkageCompensation
from app.floor.tables import DIAMOND_PLATES
from app.floor.trial import TrialFloor, sliding_lengths

INTERLOCK_OPENING, DOWEL_OPENING = 0.035, 0.20  # in; §6.3 and Table 5.2
LONGEST_PANEL = 18.0  # ft; §13.9


def size_steel(floor: TrialFloor) -> SteelAnswer:
    """Return the steel for crack control, and the steel that would carry the cracking moment."""
    moment = equations.moment_steel.line(floor.modulus_of_rupture, floor.thickness, floor.request.yield_strength)
    return SteelAnswer(
        crack_control=floor.write(equations.crack_control_steel.line(floor.thickness), "steel.crack_control"),
        moment_capacity=floor.write(moment, "steel.moment_capacity"),
    )


def space_tendons(tendons: PostTensioning, floor: TrialFloor) -> PostTensioningAnswer:
    """Return the tendons that give the prestress wanted, after subgrade drag."""
    h, force, wanted = (
        floor.thickness,
        tendons.effective_force,
        given("f_min", "Required prestress", tendons.residual_prestress, PSI),
    )

    def placement(sliding: float, path: str) -> PlacementAnswer:
        drag = floor.write(floor.drag(tendons, sliding), f"{path}.subgrade_drag")
        spacing = floor.write(equations.tendon_spacing.line(force, wanted.value, h, drag), f"{path}.tendon_spacing")
        return PlacementAnswer(sliding_length=sliding, subgrade_drag=drag, tendon_spacing=spacing)

    lengths = sliding_lengths(tendons)
    whole, left = placement(max(lengths), "post_tensioning"), wanted
    if tendons.tendon_spacing:
        left = equations.residual_prestress.line(force, tendons.tendon_spacing, h, whole.subgrade_drag)
        # Thickening a floor only thins its prestress.
        floor.check("residual_prestress", wanted, left, sizes=False)
    plain = equations.working_stress(floor.modulus_of_rupture, floor.request.safety_factor)
    thinner = equations.equivalent_thickness.line(tendons.plain_thickness or h, plain, left.value)
    return PostTensioningAnswer(
        subgrade_drag=whole.subgrade_drag,
        tendon_spacing=whole.tendon_spacing,
        residual_prestress=floor.write(left, "post_tensioning.residual_prestress"),
        equivalent_thickness=floor.write(thinner, "post_tensioning.equivalent_thickness"),
        placements=[
            placement(sliding, f"post_tensioning.placements.{number}")
            for number, sliding in enumerate(lengths if tendons.placements else [])
        ],
    )


def design_joints(joints: Joints, floor: TrialFloor) -> JointsAnswer:
    """Space the joints, and find their opening, their sawcut and whether they need dowels."""
    request, h = floor.request, floor.thickness
    spacing, greatest, close = _spacings(joints, floor)
    opening = floor.write(
        equations.joint_opening.line(spacing, joints.shrinkage, joints.temperature_drop), "joints.opening"
    )
    needs_dowels = opening > INTERLOCK_OPENING or request.insulation is not None
    if needs_dowels and joints.load_transfer and not joints.doweled:
        floor.working.warn(warnings.LOAD_TRANSFER_NEEDS_DOWELS, opening=(opening, INCHES, 2))
    plate = next((sizes for thickest, sizes in DIAMOND_PLATES.items() if h <= thickest), None)
    if plate is None or h < 5 or opening > DOWEL_OPENING:
        plate = None
        floor.working.warn(
            warnings.DOWELS_BEYOND_TABLE, thinnest=(5, INCHES), thickest=(11, INCHES), opening=(DOWEL_OPENING, INCHES)
        )
    else:
        for field, value in zip(("thickness", "spacing"), plate, strict=True):
            rule, source = "the row for this thickness, or the next above", f"{ACI} Table 5.2"
            line = Line(
                "d", f"Diamond plate {field}", value, INCHES, rule, {"h": (h, INCHES)}, source, "printed", "lookup"
            )
            floor.write(line, f"joints.diamond_plate_{field}")
    return JointsAnswer(
        spacing=spacing,
        greatest_spacing=greatest,
        close_spacing=close,
        opening=opening,
        needs_dowels=needs_dowels,
        sawcut_depth=floor.write(equations.sawcut_depth.line(h, 3 if request.fibers else 4), "joints.sawcut_depth"),
        diamond_plate_thickness=plate and plate[0],
        diamond_plate_spacing=plate and plate[1],
    )


def _spacings(joints: Joints, floor: TrialFloor) -> tuple[float, float | None, float | None]:
    """The joints' spacing, and the two ends of its usual range, which is for floors that are free to shrink."""
    tendons, expanding = floor.request.post_tensioning, floor.request.shrinkage_compensating
    sides = [side for side in (joints.spacing, joints.panel_width) if side]
    if len(sides) == 2 and not tendons:
        inputs = {"l": (max(sides), FEET), "w": (min(sides), FEET)}
        shape = Line(
            "r",
            "Panel's aspect",
            max(sides) / min(sides),
            NUMBER,
            "l / w",
            inputs,
            f"{ACI} §5.1.3",
            "printed",
            "formula",
        )
        floor.check(
            "panel_aspect", shape, replace(shape, name="Greatest aspect", value=1.5, equation="1.5", inputs={}), False
        )
    if tendons:
        return max(sides or [2 * max(sliding_lengths(tendons))]), None, None
    if expanding:
        return max(sides or [expanding.length]), None, None
    greatest = equations.greatest_joint_spacing.line(floor.thickness)
    if joints.greatest_spacing:
        greatest = given("s_max", greatest.name, joints.greatest_spacing, FEET)
    if sides:
        thickness_helps = not joints.greatest_spacing and max(sides) <= LONGEST_PANEL
        floor.check("joint_spacing", given("s", "Joint spacing", max(sides), FEET), greatest, thickness_helps)
    close = floor.write(equations.close_joint_spacing.line(floor.thickness), "joints.close_spacing")
    return max(sides or [greatest.value]), floor.write(greatest, "joints.greatest_spacing"), close


def allow_for_expansion(concrete: ShrinkageCompensation, floor: TrialFloor) -> ExpansionAnswer:
    """Return the isolation joint and the limits on steel for shrinkage-compensating concrete."""

    def write(line: Line, field: str) -> float:
        return floor.write(line, f"shrinkage_compensating.{field}")

    growth = write(equations.expansion.line(concrete.length, concrete.slab_expansion), "expansion")
    return ExpansionAnswer(
        expansion=growth,
        joint_width=write(equations.isolation_joint_width.line(growth, concrete.free_ends), "joint_width"),
        least_steel=write(equations.restraining_steel.line(0.15, floor.thickness), "least_steel"),
        most_steel=write(equations.restraining_steel.line(0.6, floor.thickness), "most_steel"),
    )


def check_insulation(insulation: Insulation, floor: TrialFloor) -> InsulationAnswer:
    """Check the insulation under the floor. Call it after the loads, whose pressures it reads."""
    pressures, strength = floor.live_pressures, insulation.compressive_strength
    inputs = {name: (pressure, PSI) for name, pressure in pressures.items()}
    greatest, rule = max(pressures.values(), default=0.0), "the greatest of the loads' pressures on the ground"
    live = Line("p", "Live pressure on the insulation", greatest, PSI, rule, inputs, ON_SPRINGS, "derived", "choice")
    dead = equations.dead_pressure.line(
        floor.request.unit_weight, floor.thickness, insulation.dead_load, floor.wall_pressure
    )
    spread = max(pressures.get(name, 0) for name in ("aisle", "storage"))
    floor.check("insulation_live", live, equations.insulation_limit.line(strength, 5), spread <= strength / 5)
    floor.check("insulation_dead", dead, equations.insulation_limit.line(strength, 3), floor.wall_pressure > 0)
    return InsulationAnswer(
        live_pressure=floor.write(live, "insulation.live_pressure"),
        dead_pressure=floor.write(dead, "insulation.dead_pressure"),
    )
