"""What each part of a study takes from the parts before it, and what is assumed where nothing gives it."""

from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from app.core.errors import InputError, field_errors, join_path
from app.core.models import Model
from app.core.units import FEET, PLF, PSF
from app.plate.dxf.outline import DrawnSlab
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.request import AnalysisRequest
from app.plate.verification.request import DesignLoads, DesignRequest
from app.site.borings import Boring, BoringsRequest
from app.site.from_lab.parameters import put_on_site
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


def prepare_site(request: FigureRequest, from_file: list[Boring] | None, study: Study) -> SiteRequest | BoringsRequest:
    """Return the site's request, with the weather's index and the file's borings where it takes those."""
    site = request.site or ReportSite()
    if study.climate and request.takes_the_climates_index:
        site = site.model_copy(update={"thornthwaite_index": study.climate.answer.indices.thornthwaite_1948})
        study.index_from_climate = True
    if fill := request.fill:
        study.notices.append(
            (FILL_RELIED_ON if fill.soil else NON_PLASTIC_FILL_RELIED_ON).occurs(depth=(fill.depth, FEET, 3))
        )
    borings = site.borings if from_file is None else from_file
    return site if borings is None else put_on_site(borings, site)


def prepare_seasons(seasonal: StudySeasonal, study: Study) -> SeasonalRequest:
    """Return the seasonal model's request. With no layers of its own, it takes the boring that governs center lift."""
    fields = _list_given(seasonal, "diffusivity")
    layers: Sequence[Layer] = seasonal.layers or []
    if study.site and not layers:
        layers = study.governors["center_lift"].layers
        fields = {"charts": study.site.request.charts, **fields}
    whole: list[dict[str, Any]] = [
        vars(layer) | {"diffusivity": layer.diffusivity or seasonal.diffusivity} for layer in layers
    ]
    fields["layers"] = [SectionLayer.model_construct(**layer) for layer in whole]
    return SeasonalRequest.model_construct(**fields)


def prepare_design(design: StudyDesign, soil: SoilRecord | None, study: Study) -> DesignRequest:
    """Return the design's request, with its soil, the plan's outline, and loads if it has none."""
    fields = _list_given(design)
    if soil:
        fields["soil"] = soil.values
    if not design.plate.mesh_fields:
        # The report's contours need the mesh's fields. They are dropped later, from the answer alone.
        fields["plate"] = design.plate.model_copy(update={"mesh_fields": True})
    if design.verify_by_plate is None:
        # SOGAD's soil may have no e_m and y_m for a plate to rest on.
        fields["verify_by_plate"] = study.plan is not None and design.method != "sogad"
    if isinstance(design.slab, SlabOnPlan) and study.plan:
        fields["slab"] = _put_on_plan(design.slab, study.plan.answer.slab, fields["verify_by_plate"], study)
    if design.loads is None:
        fields |= _assume_house(design, study)
    # These values are already in US units, so only the checks between fields are run.
    return DesignRequest.model_validate(DesignRequest.model_construct(**fields))


def _list_given(model: Model, *left_out: str) -> dict[str, Any]:
    return {name: value for name, value in model if name in model.model_fields_set and name not in left_out}


def _put_on_plan(slab: SlabOnPlan, drawn: DrawnSlab, on_plate: bool, study: Study) -> AnalysisSlab:
    fields = _list_given(slab) | {"outline": drawn.outline}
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
    study.assumed.append("loads.perimeter")
    if design.allowable_bearing is not None:
        study.notices.append(LOADS_ASSUMED.occurs(perimeter=perimeter))
        return {"loads": loads}
    study.assumed.append("allowable_bearing")
    study.notices.append(LOADS_AND_BEARING_ASSUMED.occurs(perimeter=perimeter, bearing=(ASSUMED_BEARING, PSF, 3)))
    return {"loads": loads, "allowable_bearing": ASSUMED_BEARING}


def prepare_analysis(analysis: ReportAnalysis, soil: SoilRecord | None, study: Study) -> AnalysisRequest:
    """Return the analysis's request, with its soil, and the design's slab and loads where it has none."""
    own = {name: value for name, value in _list_given(analysis, "mesh_fields").items() if value is not None}
    fields = {"soil": DesignSoil() if analysis.site else None, **_take_from_design(analysis, study), **own}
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
