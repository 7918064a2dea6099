"""A laboratory file and a location to the parameters of every borehole: an import, then `site_borings`."""

from functools import partial
from typing import Any

from pydantic import Field

from app.core.calculation import run_within
from app.core.errors import InputError, TooLargeError
from app.core.working import Working
from app.lab.importing import import_file
from app.lab.models import LabImport
from app.lab.options import ImportOptions, json_object
from app.site.borings import MOST_BORINGS, Boring, BoringsAnswer, BoringsRequest, site_borings
from app.site.layers import Layer
from app.site.options import SiteOptions

LOCATION_FIELDS = ("place", "zip", "latitude", "longitude")
SITE_FIELDS = ("thornthwaite_index", "active_depth", "suction_pf", "suction_case")
SITE_SWITCHES = ("strict",)
# The import's warnings that the site's own repeat, for the layers that count. They stay under `lab`.
_SAID_BY_THE_SITE = ("untested_depth", "missing_fines", "missing_clay_fraction")


class LabParametersRequest(ImportOptions):
    site: SiteOptions = Field(description="Any field of `/v1/soil/parameters` but `layers`, as JSON.")


class LabParameters(BoringsAnswer):
    lab: LabImport = Field(description="What `/v1/lab/import` answers. Its profiles are the borings, in order.")


def request_from_flat(fields: dict[str, Any]) -> LabParametersRequest:
    """A query, a form and a command line are flat, so the usual fields of `site` can stand beside it."""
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


def borings_of(lab: LabImport) -> list[Boring]:
    if len(lab.profiles) > MOST_BORINGS:
        raise InputError("file", f"The file has {len(lab.profiles):,} boreholes; one site takes {MOST_BORINGS:,}.")
    return [
        Boring(name=profile.borehole, layers=[Layer(**vars(layer)) for layer in profile.layers])
        for profile in lab.profiles
    ]


def file_parameters(content: bytes, request: LabParametersRequest, working: Working) -> LabParameters:
    try:
        lab = run_within(working, "lab", partial(import_file, content), request)
    except InputError as error:
        # `lab` is the import's place in the answer; the request has no such field.
        raise error.at(error.field.removeprefix("lab.")) from error
    borings = borings_of(lab)
    options = {name: getattr(request.site, name) for name in request.site.model_fields_set}
    try:
        site = site_borings(BoringsRequest.model_construct(borings=borings, **options), working)
    except InputError as error:
        if error.field != "borings" or isinstance(error, TooLargeError):
            raise
        no_limits = "No boring could be computed: the file has no liquid and plastic limits."
        reason = error.message if any(boring.layers for boring in borings) else no_limits
        causes = [warning.message for warning in lab.warnings if warning.severity == "critical"]
        raise InputError("file", " ".join([reason, *causes])) from error
    working.warnings = [warning for warning in working.warnings if warning.code not in _SAID_BY_THE_SITE]
    return LabParameters(**vars(site) | {"edition": request.site.edition}, lab=lab)
