"""What was measured, given, estimated and assumed. It is read from the parts, so a stored run has it too."""

from collections.abc import Iterator, Sequence

from app.core.models import MODES
from app.core.units import FEET, PF, PLF, PSF, PSI
from app.lab.models import Pairing
from app.site.layers import ClassifiedLayer, Layer
from app.site.lifts import computes_movement
from app.site.options import SiteOptions
from app.site.parameters import SiteAnswer
from app.soil.envelope.cases import in_words
from app.study.answer import Standing, StudyInput
from app.study.evidence.trials import governing
from app.study.fill import FILL_NAME
from app.study.movements import design_soil_of
from app.study.parts import Study

Row = tuple[str, Standing, str]
Counted = Sequence[tuple[Layer, ClassifiedLayer]]


def inputs_of(study: Study) -> list[StudyInput]:
    rows = [*_movement(study)]
    if study.site and computes_movement(study.site.request) and (site := governing(study)[0].answer):
        rows += [*_layers(study), *_climate(study, study.site.request, site), *_surroundings(study.site.request)]
    return [StudyInput(item=item, standing=standing, detail=said) for item, standing, said in [*rows, *_house(study)]]


def _movement(study: Study) -> Iterator[Row]:
    if "as given" in (design_soil_of(study)[1] or "").lower():
        yield "e_m and y_m", "given", "Supplied for this job. Claymound has not checked them against the soil."
    elif study.site:
        own = [(mode.replace("_", " "), getattr(study.site.request, mode)) for mode in MODES]
        if given := [f"{name} in {mode}" for mode, lift in own for name, value in lift if value is not None]:
            yield "e_m and y_m", "given", f"{', '.join(given)}. The rest are computed."


def _layers(study: Study) -> Iterator[Row]:
    """Those that y_m counts, in the borings that govern."""
    counted = [
        (layer, found)
        for boring in governing(study)
        if boring.answer
        for layer, found in zip(boring.layers, boring.answer.layers, strict=True)
        if found.top < (boring.answer.active_depth or 0)
    ]
    native = [pair for pair in counted if pair[0].name != FILL_NAME or not study.fill]
    plastic = [pair for pair in native if not pair[1].non_plastic]
    indices = [found.plasticity_index for _, found in plastic if not found.untested and found.plasticity_index]
    tested = [pair for pair in native if not pair[1].untested and (pair[0].limits or pair[1].non_plastic)]
    if tested:
        low, high = (f"{each(indices, default=0):.0f}" for each in (min, max))
        spread = "non-plastic" if not indices else f"PI {low}" if low == high else f"PI {low} to {high}"
        yield "Atterberg limits", "measured", f"In {_share(tested, native)}; {spread}."
    if untested := [pair for pair in native if pair[1].untested]:
        feet = sum(min(found.bottom, _depth(study)) - found.top for _, found in untested)
        yield "Untested ground", "assumed", f"{FEET.show_rounded(feet)} of it takes the limits of a tested layer."
    yield from _test(study, "Fines", "percent_passing_200", ("percent_passing_200",), plastic)
    if study.site and study.site.answer.edition == "pti-2008":
        measures = ("volumetric_suction_compression_index", "gamma_0", "cole", "suction_compression_index")
        yield from _test(study, "Shrinkage", "cole", measures, plastic)
        return
    yield from _test(study, "Clay content", "fine_clay_percent", ("percent_finer_2um", "fine_clay_percent"), plastic)
    if charted := [pair for pair in plastic if pair[1].mineral and pair[0].mineral is None]:
        minerals = " and ".join(dict.fromkeys(str(found.mineral) for _, found in charted))
        said = f"{minerals.capitalize()}, and γ_h from it, in {_share(charted, plastic)}."
        yield "Clay mineral", "estimated", said
    if measured := [pair for pair in plastic if pair[0].measures_compressibility]:
        yield "Shrinkage", "measured", f"In {_share(measured, plastic)}."


def _depth(study: Study) -> float:
    return max(boring.answer.active_depth or 0 for boring in governing(study) if boring.answer)


def _share(some: Counted, whole: Counted) -> str:
    if len(some) < len(whole):
        return f"{len(some)} of the {len(whole)} layers that count"
    few = {1: "the one layer that counts", 2: "both layers that count"}
    return few.get(len(whole), f"all {len(whole)} layers that count")


def _test(study: Study, item: str, estimate: str, fields: Sequence[str], layers: Counted) -> Iterator[Row]:
    """One row, under the standing of the least sure layer."""
    pairings = _pairings(study)
    if any(estimate in pairing.assumed for pairing in pairings):
        yield item, "assumed", "A value assumed on import stands for the layers that lack the test."
    elif estimated := [pair for pair in layers if estimate in pair[1].estimated]:
        yield item, "estimated", f"From the plasticity index, in {_share(estimated, layers)}."
    elif measured := [pair for pair in layers if any(getattr(pair[0], name) is not None for name in fields)]:
        # The share of the fines is typed, where a test gives the share of the whole sample.
        is_typed = "fine_clay_percent" in fields and any(layer.fine_clay_percent for layer, _ in measured)
        borrowed = sum(any(set(fields) & set(each.fields) for each in pairing.borrowed) for pairing in pairings)
        nearby = f", {borrowed} of them on a sample nearby" * bool(borrowed)
        yield item, "given" if is_typed else "measured", f"In {_share(measured, layers)}{nearby}."


def _pairings(study: Study) -> list[Pairing]:
    """Where a laboratory file found the values of the layers that count."""
    names, top = {boring.name for boring in governing(study)}, study.fill.depth if study.fill else 0
    profiles = [each for each in (study.lab.answer.profiles if study.lab else []) if each.borehole in names]
    return [each for profile in profiles for each in profile.pairings if top < each.bottom and each.top < _depth(study)]


def _climate(study: Study, options: SiteOptions, site: SiteAnswer) -> Iterator[Row]:
    if (index := site.thornthwaite_index) is not None:
        item, value = "Thornthwaite index", f"{index:z.0f}"
        if study.index_from_climate:
            yield item, "estimated", f"{value}, from the water balance of the weather that was given."
        elif options.thornthwaite_index is None and study.location:
            error = max(study.location.uncertainty, 1)
            yield item, "estimated", f"{value} ± {error:.0f}, from a map of weather stations' records."
        else:
            yield item, "given", f"{value}."
    if site.suction_pf is not None:
        item, value = "Equilibrium suction", PF.show_rounded(site.suction_pf)
        if site.suction_origin == "measured":
            yield item, "measured", f"{value}, from tests below the active depth."
        elif options.suction_pf is not None:
            yield item, "given", f"{value}."
        else:
            yield item, "estimated", f"{value}, from the Thornthwaite index."
    if site.suction_case:
        is_given = options.suction_case is not None
        said = (
            f"{in_words(site.suction_case).capitalize()}{'' if is_given or index is None else ', chosen by the index'}."
        )
        yield "Suction case", "given" if is_given else "assumed", said
    if site.active_depth is not None:
        value = FEET.show_rounded(site.active_depth)
        if options.active_depth is not None:
            yield "Active depth", "given", f"{value}."
        elif any(each.code == "active_depth_estimated" for each in site.warnings):
            yield "Active depth", "estimated", f"{value}, from the water contents."
        else:
            yield "Active depth", "assumed", f"{value}. Nothing below it is counted."


def _surroundings(options: SiteOptions) -> Iterator[Row]:
    present = {
        "trees": options.trees,
        "watered beds": options.beds,
        "watering": options.watered,
        "a vertical barrier": options.barrier.depth,
        "an apron": options.apron.width,
        "dry, wet and irrigated years": options.scenarios,
    }
    if named := [name for name, is_there in present.items() if is_there]:
        yield "Surroundings", "given", f"Allowed for: {', '.join(named)}."
    else:
        yield "Surroundings", "assumed", "Well drained, with no trees or watered beds near the slab."


def _house(study: Study) -> Iterator[Row]:
    if study.design is None:
        return
    job, slab = study.design.request, study.design.answer.slab
    loads = f"{PLF.show(job.loads.perimeter)} on the perimeter; {PSF.show(job.loads.live, 3)} live load."
    yield "Loads", "assumed" if "loads.perimeter" in study.assumed else "given", loads
    if job.allowable_bearing is not None:
        standing: Standing = "assumed" if "allowable_bearing" in study.assumed else "given"
        yield "Allowable bearing", standing, f"{PSF.show(job.allowable_bearing)}."
    walls = (job.superstructure or "brick_veneer").replace("_", " ").capitalize()
    yield "Superstructure", "given" if job.superstructure else "assumed", f"{walls}, which sets the limits on bending."
    is_given = "concrete_strength" in job.slab.model_fields_set
    yield "Concrete strength", "given" if is_given else "assumed", f"{PSI.show(slab.concrete_strength, 3)} at 28 days."
