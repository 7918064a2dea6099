"""What was measured, given, estimated and assumed. It is read from the parts, so a stored run has it too."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.core.display.formatting import format_number
from app.core.sourced import Origin
from app.core.units import FEET, INCHES, PF, PLF, PSF, PSI
from app.lab.models import Pairing
from app.site.ground.profile import Ground
from app.site.ground.untested import GroundLayer
from app.site.layers import ClassifiedLayer
from app.site.options import SiteOptions
from app.site.parameters import SiteAnswer
from app.site.result import SiteResult
from app.soil.envelope.cases import name_suction_case
from app.soil.index_tests.lab_values import MEASURES
from app.study.answer import StudyInput
from app.study.parts import Study

Row = tuple[str, Origin, str]
GIVEN, MEASURED, ESTIMATED, ASSUMED = Origin.GIVEN, Origin.MEASURED, Origin.ESTIMATED, Origin.ASSUMED


class _Counted(NamedTuple):
    """A layer of native ground that y_m counts."""

    layer: GroundLayer
    found: ClassifiedLayer
    # How much of it lies above the active depth, in feet.
    thickness: float


def list_inputs(study: Study) -> list[StudyInput]:
    """Return each input that the design values rest on, with where it came from."""
    rows = [*_describe_given_movement(study)]
    if (site := study.site_result) and site.options.computes_movement and (boring := study.moving_most[0]).answer:
        rows += _describe_layers(study, site)
        rows += _describe_climate(study, site.options, boring.answer)
        rows += _describe_ground(site.grounds[boring.name], boring.answer)
        rows += _describe_surroundings(site.options)
    if site:
        rows += _describe_deep_ground(site)
    rows += _describe_house(study)
    return [StudyInput(item=item, standing=origin.value, detail=said) for item, origin, said in rows]


def _describe_given_movement(study: Study) -> Iterator[Row]:
    if study.soil is None:
        return
    values = [
        (f"{name} in {mode.replace('_', ' ')}", value.origin, basis)
        for mode, each in study.soil.movements.items()
        for name, value, basis in (("e_m", each.e_m, each.e_m_basis), ("y_m", each.y_m, each.y_m_basis))
    ]
    given = [name for name, origin, basis in values if origin is GIVEN and basis == "given"]
    if len(given) == len(values):
        yield "e_m and y_m", GIVEN, "Supplied for this job. Claymound has not checked them against the soil."
    elif given:
        yield "e_m and y_m", GIVEN, f"{', '.join(given)}. The rest are computed."
    elif any(origin is GIVEN for _, origin, _ in values):
        yield "e_m and y_m", ESTIMATED, "By an earlier calculation, whose answer was sent with this job."


def _describe_layers(study: Study, site: SiteResult) -> Iterator[Row]:
    """Those that y_m counts, in the borings that govern."""
    native = [
        _Counted(layer, found, min(layer.bottom, ground.active_depth.value) - layer.top)
        for boring in study.moving_most
        if boring.answer and (ground := site.grounds[boring.name])
        for layer, found in zip(ground.layers, boring.answer.layers, strict=True)
        if layer.top < ground.active_depth.value and not layer.is_fill
    ]
    plastic, pairings = [each for each in native if not each.found.non_plastic], _list_pairings(study, site)
    tested = [
        each for each in native if not each.found.untested and (each.layer.tests.limits or each.found.non_plastic)
    ]
    if tested:
        indices = [index for each in tested if not each.found.non_plastic and (index := each.found.plasticity_index)]
        low, high = (format_number(pick(indices, default=0), decimals=0) for pick in (min, max))
        spread = "non-plastic" if not indices else f"PI {low}" if low == high else f"PI {low} to {high}"
        yield "Atterberg limits", MEASURED, f"In {_count_layers(tested, native)}; {spread}."
    if feet := sum(each.thickness for each in native if each.found.untested):
        yield "Untested ground", ASSUMED, f"{FEET.show_rounded(feet)} of it takes the limits of a tested layer."
    yield from _describe_test("Fines", "percent_passing_200", ("percent_passing_200",), plastic, pairings)
    if site.options.by_envelope:
        yield from _describe_test("Shrinkage", "cole", MEASURES, plastic, pairings)
        return
    clay_tests = ("percent_finer_2um", "fine_clay_percent")
    yield from _describe_test("Clay content", "fine_clay_percent", clay_tests, plastic, pairings)
    if charted := [each for each in plastic if each.found.mineral and each.layer.tests.mineral is None]:
        minerals = " and ".join(dict.fromkeys(str(each.found.mineral) for each in charted))
        yield (
            "Clay mineral",
            ESTIMATED,
            f"{minerals.capitalize()}, and γ_h from it, in {_count_layers(charted, plastic)}.",
        )
    if measured := [each for each in plastic if each.layer.tests.measures_compressibility]:
        yield "Shrinkage", MEASURED, f"In {_count_layers(measured, plastic)}."


def _count_layers(some: Sequence[_Counted], whole: Sequence[_Counted]) -> str:
    if len(some) < len(whole):
        return f"{len(some)} of the {len(whole)} layers that count"
    few = {1: "the one layer that counts", 2: "both layers that count"}
    return few.get(len(whole), f"all {len(whole)} layers that count")


def _describe_test(
    item: str, estimate: str, tests: Sequence[str], layers: Sequence[_Counted], pairings: Sequence[Pairing]
) -> Iterator[Row]:
    """One row, under the origin of the least sure layer."""
    if any(estimate in pairing.assumed for pairing in pairings):
        yield item, ASSUMED, "A value assumed on import stands for the layers that lack the test."
    elif estimated := [each for each in layers if estimate in each.found.estimated]:
        yield item, ESTIMATED, f"From the plasticity index, in {_count_layers(estimated, layers)}."
    elif measured := [each for each in layers if any(getattr(each.layer.tests, name) is not None for name in tests)]:
        # The share of the fines is typed, where a test gives the share of the whole sample.
        is_typed = "fine_clay_percent" in tests and any(each.layer.tests.fine_clay_percent for each in measured)
        borrowed = sum(any(set(tests) & set(each.fields) for each in pairing.borrowed) for pairing in pairings)
        nearby = f", {borrowed} of them on a sample nearby" if borrowed else ""
        yield item, GIVEN if is_typed else MEASURED, f"In {_count_layers(measured, layers)}{nearby}."


def _list_pairings(study: Study, site: SiteResult) -> list[Pairing]:
    """Where a laboratory file found the values of the layers that count."""
    depths = {boring.name: site.grounds[boring.name].active_depth.value for boring in study.moving_most}
    top, profiles = study.fill.depth if study.fill else 0, study.lab.answer.profiles if study.lab else []
    return [
        each
        for profile in profiles
        for each in (profile.pairings if profile.borehole in depths else [])
        if top < each.bottom and each.top < depths[profile.borehole]
    ]


def _describe_climate(study: Study, options: SiteOptions, site: SiteAnswer) -> Iterator[Row]:
    if (index := site.thornthwaite_index) is not None:
        item, value = "Thornthwaite index", format_number(index, decimals=0)
        if study.index_from_climate:
            yield item, ESTIMATED, f"{value}, from the water balance of the weather that was given."
        elif options.thornthwaite_index is None and study.location:
            error = format_number(max(study.location.uncertainty, 1), decimals=0)
            yield item, ESTIMATED, f"{value} ± {error}, from a map of weather stations' records."
        else:
            yield item, GIVEN, f"{value}."
    if site.suction_case:
        case = name_suction_case(site.suction_case).capitalize()
        if options.suction_case:
            yield "Suction case", GIVEN, f"{case}."
        else:
            yield "Suction case", ASSUMED, f"{case}." if index is None else f"{case}, chosen by the index."


def _describe_ground(ground: Ground, site: SiteAnswer) -> Iterator[Row]:
    if site.suction_pf is not None:
        origin = ground.suction.origin if ground.suction else ESTIMATED
        source = {MEASURED: ", from tests below the active depth", ESTIMATED: ", from the Thornthwaite index"}
        value = f"{PF.show_rounded(site.suction_pf)}{source.get(origin, '')}."
        is_idle = "suction_pf" in site.inputs_without_effect
        yield "Equilibrium suction", origin, f"{value} It has no effect on y_m here." if is_idle else value
    if site.active_depth is not None:
        origin = ground.active_depth.origin
        value = FEET.show_rounded(site.active_depth) + (", from the water contents." if origin is ESTIMATED else ".")
        is_idle = "active_depth" in site.inputs_without_effect
        effect = "A greater depth has no effect on y_m here." if is_idle else "y_m counts nothing below it."
        yield "Active depth", origin, f"{value} {effect}"


def _describe_deep_ground(site: SiteResult) -> Iterator[Row]:
    if heave := site.heave:
        source = "as the potential vertical rise" if heave.origin is GIVEN else "from swell tests"
        place = f" in {heave.boring}" if heave.boring and heave.origin is not GIVEN else ""
        value, limit = INCHES.show_rounded(heave.value), INCHES.show_rounded(site.options.heave_limit)
        yield "Deep heave", heave.origin, f"{value}, {source}{place}. Its limit is {limit}."
    if site.answer.groundwater_depth is not None:
        yield "Groundwater", GIVEN, f"At {FEET.show_rounded(site.answer.groundwater_depth)}."


def _describe_surroundings(options: SiteOptions) -> Iterator[Row]:
    present = {
        "trees": options.trees,
        "watered beds": options.beds,
        "watering": options.watered,
        "a vertical barrier": options.barrier.depth,
        "an apron": options.apron.width,
        "dry, wet and irrigated years": options.scenarios,
    }
    if named := [name for name, is_there in present.items() if is_there]:
        yield "Surroundings", GIVEN, f"Allowed for: {', '.join(named)}."
    else:
        yield "Surroundings", ASSUMED, "Well drained, with no trees or watered beds near the slab."


def _describe_house(study: Study) -> Iterator[Row]:
    if study.design is None:
        return
    job, slab = study.design.request, study.design.answer.slab
    loads = f"{PLF.show(job.loads.perimeter)} on the perimeter; {PSF.show(job.loads.live, 3)} live load."
    yield "Loads", ASSUMED if "loads.perimeter" in study.assumed["design"] else GIVEN, loads
    if job.allowable_bearing is not None:
        origin = ASSUMED if "allowable_bearing" in study.assumed["design"] else GIVEN
        yield "Allowable bearing", origin, f"{PSF.show(job.allowable_bearing)}."
    walls = (job.superstructure or "brick_veneer").replace("_", " ").capitalize()
    yield "Superstructure", GIVEN if job.superstructure else ASSUMED, f"{walls}, which sets the limits on bending."
    is_given = "concrete_strength" in job.slab.model_fields_set
    yield "Concrete strength", GIVEN if is_given else ASSUMED, f"{PSI.show(slab.concrete_strength, 3)} at 28 days."
