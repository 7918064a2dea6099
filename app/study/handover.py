"""What each part of a study takes from the parts before it, and what is assumed where nothing gives it."""

from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from app.core.errors import InputError, field_errors, join_path
from app.core.models import Edition
from app.core.units import PLF, PSF
from app.lab.models import LabImport
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.model.dxf_outline import DrawnSlab
from app.plate.request import AnalysisRequest
from app.plate.verification.request import DesignLoads, DesignRequest
from app.site.borings import Boring, BoringsRequest
from app.site.ground.untested import most_plastic_clay
from app.site.lab_parameters import borings_of
from app.site.layers import Layer
from app.site.options import SiteOptions
from app.site.parameters import SiteRequest
from app.site.seasonal import SeasonalRequest, SectionLayer
from app.slab.inputs import DesignSoil
from app.study.fill import on_fill, relied_on
from app.study.parts import Study
from app.study.request import FigureRequest, ReportAnalysis, ReportSite, SlabOnPlan, StudyDesign, StudySeasonal
from app.study.warnings import LOADS_AND_BEARING_ASSUMED, LOADS_ASSUMED, OPENINGS_NOT_CHECKED, PARTITION_NOT_ANALYSED

# Ours, for one storey of brick veneer; lb/ft.
ASSUMED_PERIMETER_LOAD = 1200.0
# What building codes presume of an untested clay; psf.
ASSUMED_BEARING = 1500.0
_NAMES_LISTED = 12


def takes_the_climates_index(request: FigureRequest) -> bool:
    site = request.site or ReportSite()
    return request.index_from_climate or (site.location is None and site.thornthwaite_index is None)


def site_request(request: FigureRequest, study: Study) -> ReportSite | BoringsRequest:
    site = request.site or ReportSite()
    if study.climate and takes_the_climates_index(request):
        index = study.climate.answer.indices.thornthwaite_1948
        site = site.model_copy(update={"thornthwaite_index": index})
        study.index_from_climate = True
    borings = _chosen_borings(study.lab.answer, study.lab.request.borings) if study.lab else site.borings
    if fill := request.fill:
        study.fill = fill
        study.notices.append(relied_on(fill))
        clay = site.untested_clay or most_plastic_clay(layer for each in borings or [] for layer in each.layers)
        site = site.model_copy(update={"layers": on_fill(site.layers, fill, clay, study.notices)})
        borings = borings and [
            each.model_copy(update={"layers": on_fill(each.layers, fill, clay, study.notices)}) for each in borings
        ]
    if borings is None:
        return site
    options = {name: getattr(site, name) for name in site.model_fields_set & set(SiteOptions.model_fields)}
    return BoringsRequest.model_construct(borings=borings, **options)


def _chosen_borings(lab: LabImport, names: list[str] | None) -> list[Boring]:
    known = [profile.borehole for profile in lab.profiles]
    for number, name in enumerate(names or []):
        if name not in known:
            listed = ", ".join(known[:_NAMES_LISTED]) + " and more" * (len(known) > _NAMES_LISTED)
            raise InputError(f"lab.borings.{number}", f"The file has no boring named '{name}'. It has {listed}.")
    chosen = [profile for profile in lab.profiles if names is None or profile.borehole in names]
    try:
        return borings_of(lab.model_copy(update={"profiles": chosen}))
    except InputError as error:
        raise error.at("lab") from error


def seasonal_request(seasonal: StudySeasonal, study: Study) -> SeasonalRequest:
    fields = {name: getattr(seasonal, name) for name in seasonal.model_fields_set - {"diffusivity"}}
    layers: Sequence[Layer] = seasonal.layers or []
    if study.site and not layers:
        layers = study.governors["center_lift"].layers
        fields = {"charts": study.site.request.charts, **fields}
    whole: list[dict[str, Any]] = [
        vars(layer) | {"diffusivity": layer.diffusivity or seasonal.diffusivity} for layer in layers
    ]
    fields["layers"] = [SectionLayer.model_construct(**layer) for layer in whole]
    return SeasonalRequest.model_construct(**fields)


def soil_found(study: Study) -> DesignSoil | None:
    if study.seasonal and study.designs_for_seasonal:
        return DesignSoil.of(study.seasonal.answer)
    if study.site:
        return DesignSoil.of(study.site.answer)
    return study.design_soil or (DesignSoil.of(study.seasonal.answer) if study.seasonal else None)


def design_request(request: FigureRequest, edition: Edition, study: Study) -> DesignRequest:
    design = request.design or StudyDesign()
    fields = {name: getattr(design, name) for name in design.model_fields_set}
    if design.site is None:
        fields["soil"] = design.soil or soil_found(study)
    else:
        fields["site"] = _in_edition(design.site, edition)
    if design.verify_by_plate is None:
        # SOGAD's soil may have no e_m and y_m for a plate to rest on.
        fields["verify_by_plate"] = study.plan is not None and design.method != "sogad"
    if isinstance(design.slab, SlabOnPlan) and study.plan:
        fields["slab"] = _on_plan(design.slab, study.plan.answer.slab, fields["verify_by_plate"], study)
    if design.loads is None:
        fields |= _assumed_house(design, study)
    # The values are Python's, so already in US units; only the checks between them remain.
    return DesignRequest.model_validate(DesignRequest.model_construct(**fields))


def _in_edition(site: SiteRequest, edition: Edition) -> SiteRequest:
    return site if "edition" in site.model_fields_set else site.model_copy(update={"edition": edition})


def _on_plan(slab: SlabOnPlan, drawn: DrawnSlab, on_plate: bool, study: Study) -> AnalysisSlab:
    fields = {name: getattr(slab, name) for name in slab.model_fields_set} | {"outline": drawn.outline}
    if drawn.openings and on_plate:
        fields["openings"] = [*({"outline": each.outline} for each in drawn.openings), *fields.get("openings", [])]
    elif drawn.openings:
        study.notices.append(OPENINGS_NOT_CHECKED.occurs())
    try:
        return AnalysisSlab.model_validate(fields)
    except ValidationError as error:
        first = field_errors(error)[0]
        raise InputError(join_path("slab", first.field), first.message) from error


def _assumed_house(design: StudyDesign, study: Study) -> dict[str, Any]:
    loads, perimeter = DesignLoads(perimeter=ASSUMED_PERIMETER_LOAD), (ASSUMED_PERIMETER_LOAD, PLF, 3)
    study.assumed.append("loads.perimeter")
    if design.allowable_bearing is not None:
        study.notices.append(LOADS_ASSUMED.occurs(perimeter=perimeter))
        return {"loads": loads}
    study.assumed.append("allowable_bearing")
    study.notices.append(LOADS_AND_BEARING_ASSUMED.occurs(perimeter=perimeter, bearing=(ASSUMED_BEARING, PSF, 3)))
    return {"loads": loads, "allowable_bearing": ASSUMED_BEARING}


def analysis_request(analysis: ReportAnalysis, study: Study) -> AnalysisRequest:
    own = {name: value for name, value in analysis if name in analysis.model_fields_set and value is not None}
    fields = {"soil": DesignSoil() if analysis.site else soil_found(study), **_from_design(analysis, study), **own}
    if analysis.site:
        fields["site"] = _in_edition(analysis.site, analysis.edition)
    for name, source in (("soil", "a site"), ("slab", "a slab design"), ("loads", "a slab design")):
        if fields.get(name) is None:
            raise InputError(name, f"Give this, or {source} to take it from.")
    # The values are Python's, so already in US units.
    return AnalysisRequest.model_validate(fields | {"units": "us"})


def _from_design(analysis: ReportAnalysis, study: Study) -> dict[str, Any]:
    """With the design's slab come the limits that it was checked against."""
    if study.design is None:
        return {}
    job, taken = study.design.request, dict[str, Any]()
    if analysis.slab is None:
        limits = {"superstructure", "allowable_bearing", "friction_coefficient"} & job.model_fields_set
        taken = {name: getattr(job, name) for name in limits}
        taken |= {"slab": study.design.answer.slab, "rules": job.rules}
    if analysis.loads is None:
        taken["loads"] = {
            name: getattr(job.loads, name) for name in job.loads.model_fields_set & set(AnalysisLoads.model_fields)
        }
        if job.loads.partition:
            study.notices.append(PARTITION_NOT_ANALYSED.occurs())
    return taken
