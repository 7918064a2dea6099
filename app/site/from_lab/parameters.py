"""A laboratory file and a location to the parameters of every borehole: an import, then the site of its borings."""

from typing import Any

from pydantic import Field

from app.core.calculation import run_within
from app.core.errors import InputError
from app.core.working import Working
from app.lab.models import LabImport
from app.lab.options import ImportOptions, json_object
from app.site.borings import BoringsAnswer
from app.site.from_lab.lab_file import LabFile
from app.site.options import SiteOptions
from app.site.pipeline import SitePipeline

LOCATION_FIELDS = ("place", "zip", "latitude", "longitude")
SITE_FIELDS = ("thornthwaite_index", "active_depth", "suction_pf", "suction_case")
SITE_SWITCHES = ("strict",)


class LabParametersRequest(ImportOptions):
    site: SiteOptions = Field(description="Any field of `/v1/soil/parameters` but `layers`, as JSON.")


class LabParameters(BoringsAnswer):
    lab: LabImport = Field(description="What `/v1/lab/import` answers. Its profiles are the borings, in order.")


def read_flat_request(fields: dict[str, Any]) -> LabParametersRequest:
    """Read the request from a query, a form or flags, where the usual fields of `site` stand beside the others."""
    fields = dict(fields)
    try:
        site = dict(json_object(fields.pop("site", {})))
    except ValueError as error:
        raise InputError("site", str(error)) from error
    flat = {name: fields.pop(name) for name in (*SITE_FIELDS, *SITE_SWITCHES) if name in fields}
    if location := {name: fields.pop(name) for name in LOCATION_FIELDS if name in fields}:
        flat["location"] = location
    flat |= {name: fields[name] for name in ("units", "edition") if name in fields}
    for name, value in flat.items():
        if site.setdefault(name, value) != value:
            raise InputError(name, "Is given twice, and the two differ.")
    shared = {name: site[name] for name in ("units", "edition") if name in site}
    return LabParametersRequest.model_validate({**fields, **shared, "site": SiteOptions.model_validate(site)})


def file_parameters(content: bytes, request: LabParametersRequest, working: Working) -> LabParameters:
    """Import a laboratory file, and work out each of its borings and the site's governing values."""
    pipeline, file = SitePipeline(), LabFile(content, request)
    try:
        lab = run_within(working, "lab", lambda _, part: pipeline.read_file(file, part), request)
    except InputError as error:
        # `lab` is the import's place in the answer; the request has no such field.
        raise error.at(error.field.removeprefix("lab.")) from error
    # The import's warnings come back below, once they are weighed against the site.
    working.warnings.clear()
    site = pipeline.work_out(pipeline.add_borings(request.site), working)
    working.warnings[:0] = pipeline.file_warnings
    return LabParameters(**vars(site.answer), lab=lab)
