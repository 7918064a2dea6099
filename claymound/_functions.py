"""Makes a function of each calculation. `__init__.pyi` gives their types, and `make generated` rewrites it."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from inspect import getdoc
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from app.core import errors
from app.core.calculation import Calculation, run
from app.core.models import Answer, Mode, Request, in_own_units
from app.core.working import empty_library
from claymound._keywords import build_signature, describe_keywords

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In the order that the data flows, so that a soil call never loads the slab.
_TOPICS = ("climate", "soil", "site", "slab", "floor", "plate", "study")
File = str | os.PathLike[str] | bytes


class InputError(ValueError):
    """Input that cannot be answered. `errors` has each fault's `field` and `message`, and `field` is the first's."""

    def __init__(self, faults: list[errors.FieldError]) -> None:
        super().__init__(faults)
        self.errors, self.field = faults, faults[0].field

    def __str__(self) -> str:
        return "\n".join(f"{fault.field}: {fault.message}" if fault.field else fault.message for fault in self.errors)


@contextmanager
def _naming_fields() -> Iterator[None]:
    try:
        yield
    except (errors.InputError, ValidationError) as error:
        raise InputError(errors.field_errors(error)) from None


def _as_json(value: Any) -> Any:
    """An earlier answer, or a part of one, goes in as it would over HTTP. So do NumPy's numbers and arrays."""
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, Mapping):
        return {key: _as_json(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _request(fields: dict[str, Any]) -> dict[str, Any]:
    """A study's files may be named by their paths."""
    paths = {name: Path(fields[name]) for name in ("lab", "plan") if isinstance(fields.get(name), str)}
    request: dict[str, Any] = _as_json(fields | paths)
    return request


@dataclass(frozen=True)
class Figures:
    """What an answer needs to draw itself: its request, and its values in US units."""

    request: Request
    answer: Answer

    def list_names(self) -> list[str]:
        from app.report.figures.catalogue import list_figures

        return list(list_figures(self.request, self.answer))

    def draw(self, name: str, mode: Mode | None) -> "Figure":
        from app.report.figures.catalogue import draw_figure

        with _naming_fields():
            return draw_figure(name, self.request, self.answer, mode)


def _hand_over(request: Request, answer: Answer) -> Answer:
    converted = in_own_units(answer)
    converted._figures = Figures(request, answer)
    return converted


@dataclass(frozen=True)
class Reader:
    """A calculation that takes a file first."""

    calculate: Callable[..., Answer]
    read_request: Callable[[dict[str, Any]], Request]
    fields: dict[str, FieldInfo]
    # The drawing's reader takes its file as a field of the request.
    file_field: str | None = None


def _climate_import() -> Reader:
    from app.climate.exports.calculation import index_from_export
    from app.climate.exports.models import NoaaRequest

    return Reader(index_from_export, NoaaRequest.model_validate, NoaaRequest.model_fields)


def _lab_import() -> Reader:
    from app.lab.importing import import_file
    from app.lab.options import ImportOptions

    return Reader(import_file, ImportOptions.model_validate, ImportOptions.model_fields)


def _lab_parameters() -> Reader:
    from app.climate.map.lookup import Location
    from app.site.from_lab.parameters import SITE_FIELDS, LabParametersRequest, file_parameters, read_flat_request
    from app.site.options import SiteOptions

    site = FieldInfo(annotation=SiteOptions, default=None, description="Any field of a site but its layers.")
    flat = {name: SiteOptions.model_fields[name] for name in SITE_FIELDS} | Location.model_fields
    return Reader(file_parameters, read_flat_request, LabParametersRequest.model_fields | {"site": site} | flat)


def _slab_outline() -> Reader:
    from app.plate.dxf.outline import OutlineRequest, slab_outline

    fields = {name: field for name, field in OutlineRequest.model_fields.items() if name != "content"}
    return Reader(slab_outline, OutlineRequest.model_validate, fields, "content")


def _subdivision() -> Reader:
    from app.batches.subdivision_files import subdivision
    from app.subdivision.request import SubdivisionRequest

    def read_request(fields: dict[str, Any]) -> Request:
        if isinstance(plans := fields.get("plans"), list):
            fields["plans"] = [Path(each) if isinstance(each, str) else each for each in plans]
        return SubdivisionRequest.model_validate(_request(fields))

    return Reader(subdivision, read_request, SubdivisionRequest.model_fields)


READERS = {
    "climate_import": _climate_import,
    "lab_import": _lab_import,
    "lab_parameters": _lab_parameters,
    "slab_outline": _slab_outline,
    "subdivision": _subdivision,
}


def _list_calculations() -> Iterator[tuple[str, Calculation]]:
    """Each calculation with its function's name. A package is imported only once the search reaches it."""
    for topic in _TOPICS:
        for entry in import_module(f"app.{topic}.catalogue").CALCULATIONS:
            yield entry.kind.replace("/", "_").replace("-", "_"), entry


def list_function_names() -> list[str]:
    """Name every function but `report`."""
    return [*(name for name, _ in _list_calculations()), *READERS]


def make_function(name: str) -> Callable[..., Answer] | None:
    """Make the function of this name, with its help; None if there is no such calculation."""
    if name in READERS:
        reader = READERS[name]()
        function, calculate, fields = _make_reader(reader), reader.calculate, reader.fields
    elif entry := next((entry for found, entry in _list_calculations() if found == name), None):
        function, calculate, fields = _make_calculation(entry), entry.calculate, entry.request_model.model_fields
    else:
        return None
    function.__name__ = function.__qualname__ = name
    function.__module__ = "claymound"
    function.__doc__ = f"{getdoc(calculate)}\n\n{describe_keywords(fields)}"
    function.__signature__ = build_signature(fields, name in READERS)  # type: ignore[attr-defined]
    return function


def _make_calculation(entry: Calculation) -> Callable[..., Answer]:
    def function(*, explain: bool = False, **fields: Any) -> Answer:
        with _naming_fields():
            request = entry.request_model.model_validate(_request(fields))
            return _hand_over(request, run(entry.calculate, request, explain))

    return function


def _make_reader(reader: Reader) -> Callable[..., Answer]:
    def function(file: File, *, explain: bool = False, **fields: Any) -> Answer:
        content = file if isinstance(file, bytes) else Path(file).read_bytes()
        with _naming_fields():
            if reader.file_field:
                request = reader.read_request(_as_json(fields) | {reader.file_field: content})
                return _hand_over(request, run(reader.calculate, request, explain))
            request = reader.read_request(_as_json(fields))
            return _hand_over(request, run(partial(reader.calculate, content), request, explain))

    return function


def report(
    *, format: Literal["pdf", "docx", "xlsx"] = "pdf", detail: Literal["full", "summary"] = "full", **fields: Any
) -> bytes:
    """A study's report, as the bytes of its file. It takes the keywords that `help(study)` lists, and a `project`."""
    from app.report.build import Extent
    from app.report.downloads import report_file
    from app.report.writers import MEDIA_TYPES
    from app.study.request import ReportRequest

    with _naming_fields():
        for name, value, choices in (("format", format, MEDIA_TYPES), ("detail", detail, ("full", "summary"))):
            if value not in choices:
                raise errors.InputError(name, f"Must be one of {', '.join(choices)}.")
        return report_file(ReportRequest.model_validate(_request(fields)), format, Extent(detail), empty_library)
