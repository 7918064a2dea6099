"""A laboratory file and a location to the parameters of every borehole: an import, then the site of its borings."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from pydantic import Field

from app.core.calculation import run_within
from app.core.errors import InputError, TooLargeError
from app.core.notices import Occurrence, word_warnings
from app.core.working import Library, Working
from app.lab.importing import import_file, refusal
from app.lab.models import DoubtChoice, LabImport
from app.lab.options import ImportOptions, json_object, with_choice
from app.site.borings import MOST_BORINGS, Boring, BoringsAnswer, BoringsRequest
from app.site.calculation import work_out_site
from app.site.from_lab.doubts import Import, weigh_import
from app.site.layers import Layer
from app.site.options import SiteOptions
from app.site.result import SiteResult

LOCATION_FIELDS = ("place", "zip", "latitude", "longitude")
SITE_FIELDS = ("thornthwaite_index", "active_depth", "suction_pf", "suction_case")
SITE_SWITCHES = ("strict",)
_NAMES_LISTED = 12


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


@dataclass(frozen=True)
class LabFile:
    """A laboratory file, how to read it, and the names of the borings to use; None for all of them."""

    content: bytes
    options: ImportOptions
    names: Sequence[str] | None = None

    def read(self, working: Working) -> LabImport:
        """Import the file. Its warnings are only those that may concern the chosen borings."""
        return import_file(self.content, self.options, working, self.names)

    def weigh_doubts(self, lab: LabImport, site: SiteResult, library: Library) -> list[Occurrence]:
        """Return the import's warnings, critical only where they could raise this site's movement."""

        def reread(choices: Sequence[DoubtChoice]) -> list[Boring]:
            other = replace(self, options=reduce(with_choice, choices, self.options))
            return choose_borings(other.read(Working()), self.names)

        return weigh_import(Import(lab.warnings, lab.doubts, reread), site, library)


def choose_borings(lab: LabImport, names: Sequence[str] | None = None) -> list[Boring]:
    """Return the named borings of an import, or all of them, as a site takes them."""
    known = [profile.borehole for profile in lab.profiles]
    for number, name in enumerate(names or []):
        if name not in known:
            listed = ", ".join(known[:_NAMES_LISTED]) + (" and more" if len(known) > _NAMES_LISTED else "")
            raise InputError(f"borings.{number}", f"The file has no boring named '{name}'. It has {listed}.")
    chosen = [profile for profile in lab.profiles if names is None or profile.borehole in names]
    if len(chosen) > MOST_BORINGS:
        raise InputError("file", f"The file has {len(chosen):,} boreholes; one site takes {MOST_BORINGS:,}.")
    return [Boring(name=each.borehole, layers=[Layer(**vars(layer)) for layer in each.layers]) for each in chosen]


def put_on_site(borings: list[Boring], site: SiteOptions) -> BoringsRequest:
    """Return the request for these borings, with a site's place and options."""
    options = {name: getattr(site, name) for name in site.model_fields_set & SiteOptions.model_fields.keys()}
    return BoringsRequest.model_construct(borings=borings, **options)


@contextmanager
def blaming_the_file(lab: LabImport, site: BoringsRequest) -> Iterator[None]:
    """If no boring can be computed, raise the error against `file`, with the import's causes and ways to mend it."""
    try:
        yield
    except InputError as error:
        if error.field != "borings" or isinstance(error, TooLargeError):
            raise
        no_limits = "No boring could be computed: the file has no liquid and plastic limits."
        raise refusal(lab, error.message if any(boring.layers for boring in site.borings) else no_limits) from error


def file_parameters(content: bytes, request: LabParametersRequest, working: Working) -> LabParameters:
    """Import a laboratory file, and work out each of its borings and the site's governing values."""
    file = LabFile(content, request)
    try:
        lab = run_within(working, "lab", lambda _, part: file.read(part), request)
    except InputError as error:
        # `lab` is the import's place in the answer; the request has no such field.
        raise error.at(error.field.removeprefix("lab.")) from error
    # The import's warnings are weighed below, once the site is known.
    working.warnings.clear()
    borings = put_on_site(choose_borings(lab), request.site)
    with blaming_the_file(lab, borings):
        site = work_out_site(borings, working)
    site = replace(site, answer=site.answer.model_copy(update={"warnings": word_warnings(working.warnings)}))
    working.warnings[:0] = [each.within("lab") for each in file.weigh_doubts(lab, site, working.library)]
    return LabParameters(**vars(site.answer) | {"edition": request.site.edition}, lab=lab)
