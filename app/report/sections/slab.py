"""The slab's design: what it is, what it must carry, and whether it can."""

from operator import attrgetter
from typing import TypeVar, get_args

from app.core.display.tables import Cell, Table
from app.core.models import MODES, Model, in_mode, quantities
from app.core.units import (
    CUBIC_YARDS,
    FEET,
    INCHES,
    INCHES_CUBED,
    INCHES_TO_FOURTH,
    KIP_FEET_PER_FOOT,
    KIPS_PER_FOOT,
    NUMBER,
    POUNDS,
    PSF,
    PSI,
    SQUARE_INCHES,
    Quantity,
)
from app.plate.answer import DesignValues
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.request import DesignRequest
from app.report.cells import (
    facts_table,
    fixed_cell,
    input_cell,
    label_with_unit,
    name_as_label,
    result_cell,
    show_input,
    show_result,
    spell_out,
    text_cell,
    with_unit,
)
from app.report.document import Block, Paragraph, Section
from app.report.figures.plan import plan
from app.report.foundation.bars import describe_rib_bars, name_bar
from app.report.sections.checks import checks_table, summarise_checks
from app.report.sections.records import input_tables
from app.report.sections.working import steps_table, with_rectangles_named
from app.slab.answer import Demands, EquationsAnswer, Sizing
from app.slab.checks.ratio import Case, in_case
from app.slab.comparison import ComparisonRequest, Values
from app.slab.inputs import Slab
from app.slab.job import list_rounded_fields
from app.slab.request import MASS, Bounds, EquationsRequest, Prices
from app.slab.shape.outline import DIRECTIONS, Direction, extents, in_direction
from app.study.parts import Study

OptionsT = TypeVar("OptionsT", bound=Model)
# In pci. An analysis that does not record its modulus was stored when this was the default.
_MODULUS_WHEN_UNRECORDED = 74.0
DEMANDS = {"moment": KIP_FEET_PER_FOOT, "shear": KIPS_PER_FOOT, "deflection": INCHES}
_SECTION = {
    "length": ("L", FEET),
    "width": ("W", FEET),
    "rib_spacing": ("Rib spacing", FEET),
    "area": ("Area", SQUARE_INCHES),
    "inertia": ("I", INCHES_TO_FOURTH),
    "top_modulus": ("S top", INCHES_CUBED),
    "bottom_modulus": ("S bottom", INCHES_CUBED),
    "beta": ("β", FEET),
    "design_force": ("Prestress", POUNDS),
    "eccentricity": ("e", INCHES),
}


def describe_slab(slab: Slab) -> dict[str, str]:
    """Describe each part of a slab in a few words, under that part's name."""
    plan = " by ".join(show_input(side, FEET) for side in extents(slab.corners))
    thickness, strength = show_input(slab.thickness, INCHES), show_input(slab.concrete_strength, PSI)
    parts = {
        "Plan": f"{plan} overall" if slab.outline else plan,
        "Concrete": f"{thickness} thick, {strength} at 28 days",
    }
    if slab.rib_depth:
        size = f"{show_input(slab.rib_width, INCHES)} wide by {show_input(slab.rib_depth, INCHES)} deep"
        parts["Ribs"] = f"{size}; {_each_way(slab.ribs_long, slab.ribs_short)}"
    if slab.tendons_long or slab.tendons_short:
        parts["Slab tendons"] = _each_way(slab.tendons_long, slab.tendons_short)
    if any(in_ribs := [slab.tendons_per_rib(way) for way in DIRECTIONS]) and slab.rib_tendons:
        parts["Rib tendons"] = (
            f"{in_ribs[0]} in each long rib and {in_ribs[1]} in each short rib, {slab.rib_tendons.profile}"
        )
    if slab.rib_bars and (faces := describe_rib_bars(slab.rib_bars)):
        parts["Rib bars"] = f"{' and '.join(f'{said} {face}' for face, said in faces.items())}, in each rib"
    if (stirrups := slab.stirrups) and stirrups.spacing:
        spacing = show_input(stirrups.spacing, INCHES)
        parts["Stirrups"] = f"{name_bar(stirrups.size)}, {stirrups.legs}-leg, at {spacing} along each rib"
    if (mat := slab.slab_bars) and mat.spacing:
        parts["Slab bars"] = f"{name_bar(mat.size)} at {show_input(mat.spacing, INCHES)} each way"
    return parts


def _each_way(long: int | None, short: int | None) -> str:
    return f"{long or 0} the long way and {short or 0} the short way"


def design_sections(study: Study) -> list[Section]:
    """Build the sections on the slab's design and its working."""
    if study.design is None:
        return []
    request, answer = study.design.request, study.design.answer
    if isinstance(request, DesignRequest) and isinstance(answer, DesignAnswer) and answer.verification:
        plate = with_modulus_used(request.plate, answer.verification.subgrade_modulus)
        request = request.model_copy(update={"plate": plate})
    blocks: list[Block] = [
        Paragraph(summarise_checks(answer.checks, answer.unchecked), strong=True),
        *_remedies_blocks(answer.sizing),
        _description_table(answer),
        plan(study),
        _demands_table(answer),
        checks_table("Slab checks", answer.checks),
        _section_properties_table(answer),
        *([_sizing_table(answer.sizing, answer.slab, _is_priced(request))] if answer.sizing else []),
        *design_inputs(study, request, sized=answer.sizing is not None),
    ]
    steps = [step for step in study.design.steps if step.field != "quantities.cost" or _is_priced(request)]
    working = steps_table("Slab design", with_rectangles_named(steps))
    return [Section("Slab design", blocks), Section("Slab working", [working], is_working=True)]


def design_inputs(study: Study, request: EquationsRequest, sized: bool) -> list[Table]:
    """Tabulate the inputs that the design used, less the soil, which is on page one."""
    slab, skipped = request.slab, ["site", "soil"] if study.site_path == "design.site" else ["soil"]
    uniform = slab.form == "uniform" or (request.method == "sogad" and not slab.ribbed)
    other_form = "rib" if uniform else "thickness"
    skipped += [f"bounds.{name}" for name in Bounds.model_fields if not sized or other_form in name]
    skipped += ["slab.rib_width"] if uniform else ["rules.equivalent_rib_spacing"]
    if request.round_millimetres:
        skipped += [
            f"{name}.{path}"
            for name, part in (("slab", slab), ("bounds", request.bounds))
            for path in list_rounded_fields(part)
        ]
    used = {
        "prices": _is_priced(request),
        "round_millimetres": request.round_millimetres,
        "subgrade_modulus": request.loads.partition is not None or isinstance(request, ComparisonRequest),
    }
    skipped += [name for name, is_used in used.items() if not is_used]
    return input_tables(request, skipped + _unused_by_the_plate(request), "Design inputs", study.assumed["design"])


def with_modulus_used(options: OptionsT, answered: float | None) -> OptionsT:
    """Return a plate's settings with the subgrade modulus that it was solved on, which today's default may not be."""
    if "subgrade_modulus" in options.model_fields_set:
        return options
    used = options.model_copy(update={"subgrade_modulus": answered or _MODULUS_WHEN_UNRECORDED})
    used.model_fields_set.discard("subgrade_modulus")
    return used


def _unused_by_the_plate(request: EquationsRequest) -> list[str]:
    if not (isinstance(request, DesignRequest) and request.verify_by_plate):
        return ["plate"]
    unused = ["plate.subgrade_modulus" if request.plate.soil_model == "half_space" else "plate.soil_poisson_ratio"]
    return [*unused, "plate.mesh_fields", *(["plate.enhanced_pti"] if request.plate.procedure == "mound" else [])]


def _is_priced(request: EquationsRequest) -> bool:
    return request.prices != Prices()


def _remedies_blocks(sizing: Sizing | None) -> list[Block]:
    if not (sizing and sizing.remedies):
        return []
    rows = [[text_cell(remedy.advice[0].upper() + remedy.advice[1:])] for remedy in sizing.remedies]
    note = "Each was tried on a sample of the slabs within the bounds, so a little less may do."
    return [Table("No slab passes as asked", ["Any one of these changes gives a slab that does"], rows, note)]


def _describe_tendon_profile(answer: EquationsAnswer) -> str | None:
    """From the tendons as they were laid, since a short rib has a shorter drape and lower anchors."""
    laid, asked = [tendon for tendon in answer.layout.tendons if tendon.in_rib], answer.slab.rib_tendons
    if not (laid and asked):
        return None

    def span(values: list[float], quantity: Quantity) -> str:
        least, most = (show_result(pick(values), quantity) for pick in (min, max))
        return most if least == most else f"{least} to {most}"

    said = f"{show_input(asked.height, INCHES)} above the bottom of the rib"
    if asked.profile == "draped":
        drapes = [max(each.profile, key=lambda point: round(point.depth, 9)).distance for each in laid]
        anchors = [each.profile[0].depth for each in laid]
        said += f", rising over {span(drapes, FEET)} to anchors {span(anchors, INCHES)} below the top"
    return said


def _describe_design_soil(answer: EquationsAnswer) -> str | None:
    if (soil := answer.designed_for) is None:
        return None
    if answer.method == "sogad":
        values = [("ES", soil.effective_swell, INCHES), ("UL", soil.unsupported_length, FEET)]
        return "; ".join(f"{name} {show_result(value, unit)}" for name, value, unit in values if value is not None)
    lifts = [(spell_out(mode), lift) for mode in MODES if (lift := in_mode(soil, mode))]
    return "; ".join(
        f"{mode} e_m {show_result(lift.e_m, FEET)}, y_m {show_result(lift.y_m, INCHES)}" for mode, lift in lifts
    )


def _description_table(answer: EquationsAnswer) -> Table:
    amounts, stressing, edge = answer.quantities, answer.stressing, answer.edge_bearing_pressure
    pairs = [
        *describe_slab(answer.slab).items(),
        ("Tendon profile", _describe_tendon_profile(answer)),
        ("Designed for", _describe_design_soil(answer)),
        ("Total load", show_result(answer.total_load, POUNDS)),
        ("Bearing pressure", f"{show_result(answer.bearing_pressure, PSF)} on average"),
        ("Under an edge rib", f"{show_result(edge, PSF)}, if it carries its wall alone" if edge else None),
        ("Volume", f"{show_result(amounts.concrete_volume, CUBIC_YARDS)}, without waste"),
        ("Bars", f"{show_result(amounts.bar_weight, MASS)}, without laps" if amounts.bar_weight else None),
    ]
    if stressing:
        strand = with_unit(fixed_cell(result_cell(amounts.strand_length, FEET).number, 0), FEET)
        pairs.append(("Strand", f"{amounts.tendons} tendons, {strand} in plan, without stressing tails"))
        pairs.append(("Force in a tendon", f"{show_result(stressing.effective_force, POUNDS)} after losses"))
    return facts_table("The slab", pairs)


def demand_columns() -> list[str]:
    """Return the headings for moment, shear and deflection."""
    return [label_with_unit(name_as_label(name), quantity) for name, quantity in DEMANDS.items()]


def demand_cells(demands: Demands | DesignValues | Values | None) -> list[Cell]:
    """Return the cells for a moment, a shear and a deflection."""
    values = (demands.moment, demands.shear, demands.deflection) if demands else (None, None, None)
    return list(map(result_cell, values, DEMANDS.values()))


def _demands_table(answer: EquationsAnswer) -> Table:
    rows = [
        [
            text_cell(name_as_label(case)),
            text_cell(way),
            *demand_cells(in_direction(both, way)),
            _inertia_needed(answer, case, way),
        ]
        for case in get_args(Case)
        if (both := in_case(answer, case))
        for way in DIRECTIONS
    ]
    note = "Service values, before prestress" + (
        ", the greatest of the rectangles" if len(answer.rectangles) > 1 else ""
    )
    columns = ["Mode", "Way", *demand_columns(), label_with_unit("I needed", INCHES_TO_FOURTH)]
    return Table.from_values("Moments, shears and deflections", columns, rows, f"{note}.")


def _inertia_needed(answer: EquationsAnswer, case: Case, way: Direction) -> Cell:
    responses = [in_case(in_direction(rectangle, way), case) for rectangle in answer.rectangles]
    needed = [response.required_inertia for response in responses if response]
    return result_cell(max(filter(None, needed), default=None), INCHES_TO_FOURTH)


def _section_properties_table(answer: EquationsAnswer) -> Table:
    rows = [
        [
            text_cell(f"R{number} {way}"),
            *(fixed_cell(count, 0) for count in (span.ribs, span.tendons)),
            *(result_cell(getattr(span, name), quantity) for name, (_, quantity) in _SECTION.items()),
        ]
        for number, rectangle in enumerate(answer.rectangles, 1)
        for way, span in (("long", rectangle.long), ("short", rectangle.short))
    ]
    columns = [
        "Rectangle",
        "Ribs",
        "Tendons",
        *(label_with_unit(name, quantity) for name, quantity in _SECTION.values()),
    ]
    return Table.from_values(
        "Sections", columns, rows, "Each is the whole width of its rectangle; e is above the centroid."
    )


def _sizing_table(sizing: Sizing, slab: Slab, priced: bool) -> Table:
    reasons, rows = {obstacle.field: obstacle.reason for obstacle in sizing.why_not_cheaper}, []
    for path in sizing.sized:
        quantity = quantities(Slab).get(path, NUMBER)
        name = label_with_unit(
            name_as_label(path.replace("rib_tendons.per_rib", "tendons_in_each_rib,").replace(".", ",_")), quantity
        )
        rows.append([text_cell(name), input_cell(attrgetter(path)(slab), quantity), text_cell(reasons.get(path))])
    note = "" if priced else "Sizing compared slabs at placeholder prices, since none were given."
    return Table.from_values("What was sized", ["Item", "Value", "Why it is not less"], rows, note)
