"""The fields of a request that one cell of a sheet can fill, and the headings that name them."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

from app import DATA
from app.calculations import CALCULATIONS
from app.climate.map.lookup import Location
from app.core.units import NUMBER, Measure, Quantity
from app.lab.columns.headings import USUAL, Meaning, interpret_heading
from app.lab.columns.vocabulary import NO_200_SIEVE
from app.soil.charts.columns import Heading, snake_case

# In the order of an address. A sheet may have a column for each, though a request has no street or state.
ADDRESS_PARTS = ("street", "place", "state", "zip")
_OTHER_NAMES = {
    "address": "street",
    "street_address": "street",
    "site_address": "street",
    "postal_code": "zip",
    "location": "place",
    "city": "place",
    "town": "place",
    "zip_code": "zip",
    "zipcode": "zip",
    "lat": "latitude",
    "lon": "longitude",
    "long": "longitude",
    "tmi": "thornthwaite_index",
    "layer_suction": "layers_suction_pf",
}


@dataclass(frozen=True)
class CellField:
    """`path` passes through `layers` without a position: each of a lot's rows is the next layer."""

    path: tuple[str, ...]
    holds: Literal["number", "flag", "text", "names"]
    quantity: Quantity = NUMBER
    choices: tuple[str, ...] = ()

    def __str__(self) -> str:
        return ".".join(self.path)

    @property
    def in_words(self) -> str:
        return re.sub(r"\.|_(?!m\b)", " ", str(self).replace("layers.", "layer's "))

    @property
    def of_layer(self) -> bool:
        return "layers" in self.path


def fields_named(heading: Heading, model: type[BaseModel]) -> list[CellField]:
    """By the end of a path, as `zip` for `location.zip`, or by a laboratory's name.

    More than one is ambiguous, but for a heading such as LL-PL-PI, which names each.
    """
    meaning = laboratory_meaning(heading)
    if meaning and meaning.order:
        return [field for name in meaning.order for field in _keep_shallowest(_find_fields_ending_in(name, model))]
    name = _OTHER_NAMES.get(heading.name, re.sub("^layer_", "layers_", heading.name))
    if not heading.unknown and (found := _find_fields_ending_in(name, model)):
        return _keep_shallowest(found)
    if not meaning or not meaning.field:
        return []
    retained = meaning.field in ("percent_coarser", "percent_retained") and meaning.size == NO_200_SIEVE
    name = "percent_passing_200" if retained else meaning.field
    # A laboratory's wet density is the soil's, never the concrete's.
    return _keep_shallowest(_find_fields_ending_in("layers_unit_weight" if name == "unit_weight" else name, model))


def laboratory_meaning(heading: Heading) -> Meaning | None:
    """Return what a heading means in a laboratory file, if it is a usual name there."""
    meaning = interpret_heading(heading.text, heading.unit_below)
    return meaning if meaning.rank == USUAL else None


def layer_field(name: str, model: type[BaseModel]) -> CellField | None:
    """Return the field of this name in a request's layers, if it has one."""
    return next(iter(_keep_shallowest(_find_fields_ending_in(f"layers_{name}", model))), None)


def _keep_shallowest(found: list[CellField]) -> list[CellField]:
    if any(field.of_layer for field in found):
        found = [field for field in found if "untested_clay" not in field.path]
    nearest = min((len(field.path) for field in found), default=0)
    # Beside a layer's field, the nearer one is not the obvious one: a slab has a thickness too.
    return [field for field in found if len(field.path) == nearest or (field.of_layer and nearest > 1)]


def _find_fields_ending_in(name: str, model: type[BaseModel]) -> list[CellField]:
    """A later field never takes over a heading, or makes it ambiguous: firms keep their sheets."""
    found = _index_by_ending(model).get(name, [])
    first = [field for field in found if str(field) in _first_fields(model)]
    # A bare "Depth" is far more often a sample's than a moisture barrier's.
    return first if first or name == "depth" else found


@cache
def _first_fields(model: type[BaseModel]) -> set[str]:
    by_kind = json.loads((DATA / "lots" / "fields_0.1.0.json").read_text(encoding="utf-8"))
    return {path for kind, paths in by_kind.items() if CALCULATIONS[kind].request_model is model for path in paths}


@cache
def _index_by_ending(model: type[BaseModel]) -> dict[str, list[CellField]]:
    endings: dict[str, dict[tuple[str, ...], CellField]] = {}
    for field in _cell_fields(model, ()):
        for start in range(len(field.path)):
            endings.setdefault(snake_case("_".join(field.path[start:])), {}).setdefault(field.path, field)
    return {ending: list(fields.values()) for ending, fields in endings.items()}


def _cell_fields(model: type[BaseModel], above: tuple[str, ...]) -> Iterator[CellField]:
    if issubclass(model, Location):
        yield from (CellField((*above, part), "text") for part in ADDRESS_PARTS if part not in model.model_fields)
    for name, field in model.model_fields.items():
        # A sheet's units are in its headings.
        if name != "units":
            yield from _fields_at((*above, name), list(_unwrap_types(field.annotation, *field.metadata)))


def _fields_at(path: tuple[str, ...], parts: list[Any]) -> Iterator[CellField]:
    quantity = next((part.quantity for part in parts if isinstance(part, Measure)), NUMBER)
    for part in parts:
        if isinstance(part, type) and issubclass(part, BaseModel):
            yield from _cell_fields(part, path)
        elif get_origin(part) is list and path[-1] == "layers":
            yield from _fields_at(path, list(_unwrap_types(*get_args(part))))
        elif get_origin(part) is list and str in _unwrap_types(*get_args(part)):
            yield CellField(path, "names")
        elif get_origin(part) is Literal:
            words = tuple(choice for choice in get_args(part) if isinstance(choice, str))
            yield CellField(path, "text", choices=words) if words else CellField(path, "number")
        elif part in (float, int):
            yield CellField(path, "number", quantity)
        elif part in (bool, str):
            yield CellField(path, "flag" if part is bool else "text")


def _unwrap_types(*annotations: Any) -> Iterator[Any]:
    """The members of unions, and the types and notes of `Annotated`."""
    for annotation in annotations:
        origin = get_origin(annotation)
        if origin is Annotated or getattr(origin, "__name__", "") in ("Union", "UnionType"):
            yield from _unwrap_types(*get_args(annotation))
        else:
            yield annotation
