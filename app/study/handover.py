"""What each part of a study takes from the parts before it, and what is assumed where nothing gives it."""

from collections.abc import Collection, Sequence
from typing import Any

from pydantic import ValidationError

from app.core.errors import InputError, field_errors, join_path
from app.core.models import Step, hand_over, list_given
from app.core.units import FEET, PLF, PSF
from app.plate.dxf.outline import DrawnSlab
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.request import AnalysisRequest
from app.plate.verification.request import DesignLoads, DesignRequest
from app.site.borings import BoringsRequest
from app.site.layers import Layer
from app.site.methods.seasonal import SeasonalRequest, SectionLayer
from app.site.parameters import SiteRequest
from app.slab.design_basis import SoilRecord
from app.slab.inputs import DesignSoil
from app.study.parts import Study
from app.study.request import FigureRequest, ReportAnalysis, ReportSite, SlabOnPlan, StudyDesign, StudySeasonal
from app.study.warnings import (
    FILL_RELIED_ON,
    LOADS_AND_BEARING_ASSUMED,
    LOADS_ASSUMED,
    NON_PLASTIC_FILL_RELIED_ON,
    OPENINGS_NOT_CHECKED,
    PARTITION_NOT_ANALYSED,
)

# Ours, for one storey of brick veneer; lb/ft.
ASSUMED_PERIMETER_LOAD = 1200.0
# What building codes presume of an untested clay; psf.
ASSUMED_BEARING = 1500.0
# The symbol of each assumed field that has a step of its own.
_SYMBOLS = {"allowable_bearing": "q_allow"}


def prepare_site(request: FigureRequest, study: Study) -> SiteRequest | BoringsRequest:
    """Return the site's request, with the weather's index where it takes that."""
    site = request.site or ReportSite()
    if study.climate and request.takes_the_climates_index:
        site = hand_over(site, ReportSite, thornthwaite_index=study.climate.answer.indices.thornthwaite_1948)
        study.index_from_climate = True
    if fill := request.fill:
        study.notices.append(
            (FILL_RELIED_ON if fill.soil else NON_PLASTIC_FILL_RELIED_ON).occurs(depth=(fill.depth, FEET, 3))
        )
    return site if site.borings is None else hand_over(site, BoringsRequest)


def prepare_seasons(seasonal: StudySeasonal, study: Study) -> SeasonalRequest:
    """Return the seasonal model's request. With no layers of its own, it takes the boring that governs center lift."""
    layers: Sequence[Layer] = seasonal.layers or []
    charts = seasonal.charts
    if study.site and not layers:
        layers = study.governors["center_lift"].layers
        charts = charts if "charts" in seasonal.model_fields_set else study.site.request.charts
    whole = [hand_over(each, SectionLayer, diffusivity=each.diffusivity or seasonal.diffusivity) for each in layers]
    return hand_over(seasonal, SeasonalRequest, layers=whole, charts=charts)


def prepare_design(design: StudyDesign, soil: SoilRecord | None, study: Study) -> DesignRequest:
    """Return the design's request, with its soil, the plan's outline, and loads if it has none."""
    on_plate = design.verify_by_plate
    if on_plate is None:
        # SOGAD's soil may have no e_m and y_m for a plate to rest on.
        on_plate = study.plan is not None and design.method != "sogad"
    found: dict[str, Any] = {"verify_by_plate": on_plate}
    if soil:
        found["soil"] = soil.values
    if not design.plate.mesh_fields:
        # The report's contours need the mesh's fields. They are dropped later, from the answer alone.
        found["plate"] = hand_over(design.plate, type(design.plate), mesh_fields=True)
    if isinstance(design.slab, SlabOnPlan) and study.plan:
        found["slab"] = _put_on_plan(design.slab, study.plan.answer.slab, on_plate, study)
    if design.loads is None:
        found |= _assume_house(design, study)
    # The checks between fields can run only now that the blanks are filled.
    return DesignRequest.model_validate(hand_over(design, DesignRequest, **found))


def _put_on_plan(slab: SlabOnPlan, drawn: DrawnSlab, on_plate: bool, study: Study) -> AnalysisSlab:
    fields = list_given(slab) | {"outline": drawn.outline}
    if drawn.openings and on_plate:
        fields["openings"] = [*({"outline": each.outline} for each in drawn.openings), *fields.get("openings", [])]
    elif drawn.openings:
        study.notices.append(OPENINGS_NOT_CHECKED.occurs())
    try:
        return AnalysisSlab.model_validate(fields)
    except ValidationError as error:
        first = field_errors(error)[0]
        raise InputError(join_path("slab", first.field), first.message) from error


def _assume_house(design: StudyDesign, study: Study) -> dict[str, Any]:
    loads, perimeter = DesignLoads(perimeter=ASSUMED_PERIMETER_LOAD), (ASSUMED_PERIMETER_LOAD, PLF, 3)
    study.assumed["design"].append("loads.perimeter")
    if design.allowable_bearing is not None:
        study.notices.append(LOADS_ASSUMED.occurs(perimeter=perimeter))
        return {"loads": loads}
    study.assumed["design"].append("allowable_bearing")
    study.notices.append(LOADS_AND_BEARING_ASSUMED.occurs(perimeter=perimeter, bearing=(ASSUMED_BEARING, PSF, 3)))
    return {"loads": loads, "allowable_bearing": ASSUMED_BEARING}


def mark_assumed_steps(steps: list[Step], assumed: Collection[str]) -> list[Step]:
    """Return a slab's steps with the `assumed` fields said to be so. The slab took each for one that was given."""
    symbols = {symbol for field, symbol in _SYMBOLS.items() if field in assumed}
    as_assumed = {"equation": "assumed", "source": "Our default", "basis": "derived", "kind": "choice"}
    return [step.model_copy(update=as_assumed) if step.symbol in symbols else step for step in steps]


def prepare_analysis(analysis: ReportAnalysis, soil: SoilRecord | None, study: Study) -> AnalysisRequest:
    """Return the analysis's request, with its soil, and the design's slab and loads where it has none."""
    own = {name: value for name, value in list_given(analysis).items() if value is not None}
    # The report's contours need the mesh's fields.
    own.pop("mesh_fields", None)
    taken = _take_from_design(analysis, study)
    fields = {"soil": DesignSoil() if analysis.site else None, **taken, **own}
    inherited = taken.keys() - own.keys()
    study.assumed["analysis"] = [path for path in study.assumed["design"] if path.partition(".")[0] in inherited]
    if soil:
        fields["soil"] = soil.values
    for name, source in (("soil", "a site"), ("slab", "a slab design"), ("loads", "a slab design")):
        if fields.get(name) is None:
            raise InputError(name, f"Give this, or {source} to take it from.")
    # These values are already in US units, and must not be converted again.
    return AnalysisRequest.model_validate(fields | {"units": "us"})


def _take_from_design(analysis: ReportAnalysis, study: Study) -> dict[str, Any]:
    """Return the design's slab and loads, where the analysis has none. The slab brings the design's limits."""
    if study.design is None:
        return {}
    job, taken = study.design.request, dict[str, Any]()
    if analysis.slab is None:
        taken = list_given(job, ("superstructure", "allowable_bearing", "friction_coefficient"))
        taken |= {"slab": study.design.answer.slab, "rules": job.rules}
    if analysis.loads is None:
        taken["loads"] = list_given(job.loads, AnalysisLoads.model_fields)
        if job.loads.partition:
            study.notices.append(PARTITION_NOT_ANALYSED.occurs())
    return taken
