"""A batch as it is sent: JSON, or a sheet of lots."""

import io
import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import Field, Json

from app.batches.items import plan_item
from app.batches.lot_sheet.lots import read_lots
from app.calculations import CALCULATIONS
from app.core.errors import InputError, TooLargeError, join_path
from app.core.models import Model, Name
from app.core.notices import Notice
from app.core.units import Units
from app.sent import RefusedError
from app.settings import Settings
from app.store.batches import NewBatch, NewItem
from app.store.runs import CalculationKind
from app.store.sent_json import FreeObject, is_json, read_members, read_part
from app.store.tables import JsonObject

DEFAULT_KIND = "soil/parameters"


class Item(Model):
    name: Name | None = Field(None, description="Names it in the results, such as a lot's number.")
    kind: CalculationKind | None = Field(None, description="Its calculation, where that is not the batch's.")
    request: FreeObject = Field(description="What the calculation's route takes.")


class _BatchSettings(Model):
    name: Name | None = Field(None, description="What the batch is for.")
    kind: CalculationKind = Field(DEFAULT_KIND, description="The calculation: its route, less `/v1/`.")
    defaults: FreeObject = Field({}, description="Part of a request that every item starts from; its own values win.")
    explain: bool = Field(False, description="Keep each answer's steps.")


class BatchRequest(_BatchSettings):
    items: list[Item] = Field(min_length=1, description="The calculations.")


class BatchOptions(Model):
    name: Name | None = Field(None, description="What the batch is for.")
    kind: CalculationKind | None = Field(None, description=f"The calculation; `{DEFAULT_KIND}` by default.")
    units: Units | None = Field(None, description="Of the answers, and of each value that states no unit.")
    defaults: str | None = Field(None, max_length=16_000, description="JSON: part of a request, for every item.")
    explain: bool | None = Field(None, description="Keep each answer's steps.")
    ignore: Name | None = Field(None, description="Headings of a sheet's columns to leave out, between commas.")
    reading: str | None = Field(
        None, max_length=16_000, description="JSON: options of `/v1/lab/import`, to settle a sheet's doubts."
    )


class _Defaults(Model):
    defaults: Json[FreeObject]


def read_batch(file: bytes, options: BatchOptions, settings: Settings) -> NewBatch:
    """Read a batch from JSON or a sheet. A fault in the whole is refused; one in an item becomes its error."""
    given = options.model_dump(exclude_none=True, include={"name", "kind", "explain"})
    if options.defaults:
        given["defaults"] = read_part(_Defaults, {"defaults": options.defaults}, "").defaults
    warnings: list[Notice] = []
    if is_json(file):
        sent, listed = _read_json(file, settings)
        heading = read_part(_BatchSettings, sent | given, "")
        defaults = _apply_units(heading.defaults, options.units)
        items = [NewItem(name, kind or heading.kind, request, []) for name, kind, request in listed]
    else:
        heading = read_part(_BatchSettings, given, "")
        defaults = _apply_units(heading.defaults, options.units)
        items, warnings = read_lots(
            file, heading.kind, defaults, options.ignore or "", settings.max_batch_items, options.reading
        )
    if not items:
        raise InputError("items", "The batch has no items.")
    weighed = [replace(item, heavy=_is_heavy(item, defaults)) for item in items]
    return NewBatch(heading.name, heading.explain, defaults, weighed, warnings)


def _is_heavy(item: NewItem, defaults: JsonObject) -> bool:
    """As its route would weigh it. What is wrong with an item is found, and told, when its turn comes."""
    if not item.errors:
        entry = CALCULATIONS[item.kind]
        if entry.heavy and not entry.weigh:
            return True
        with suppress(InputError, RefusedError):
            return plan_item(item.kind, item.request, defaults, explain=False)[1] == "heavy"
    return False


def _read_json(file: bytes, settings: Settings) -> tuple[dict[str, Any], list[tuple[str | None, str | None, str]]]:
    heading, items = {}, []
    for name, position, value in read_members(io.BytesIO(file), ["items"], settings.max_json_bytes):
        if position is None:
            heading[name] = value
            read_part(_BatchSettings, {name: value}, "")
        elif position >= settings.max_batch_items:
            raise TooLargeError("items", f"A batch may have {settings.max_batch_items:,} items. Split it.")
        else:
            item = read_part(Item, value, join_path(name, position))
            items.append((item.name, item.kind, json.dumps(item.request, separators=(",", ":"))))
    return heading, items


def _apply_units(defaults: JsonObject, units: Units | None) -> JsonObject:
    if units and defaults.get("units", units) != units:
        raise InputError("units", "The batch and its defaults name different units.")
    return defaults | {"units": units} if units else defaults
