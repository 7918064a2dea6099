"""What an upload to the library becomes: a name, and content that the calculations are known to read."""

import io
from dataclasses import dataclass
from typing import Literal

from pydantic import Field, ValidationError

from app.core.errors import InputError
from app.core.models import Model, Text
from app.core.notices import Notice, word_warnings
from app.core.units import Units
from app.core.working import Working
from app.files.limits import check_limit
from app.soil.charts.curves import read_chart
from app.soil.charts.from_sheet import chart_from_sheet
from app.soil.charts.plausibility import warn_if_implausible
from app.store.errors import RefusedError
from app.store.fields import check_storable, read_part
from app.store.json_stream import is_json, members
from app.store.library import EntryName, Named
from app.store.tables import JsonObject

ChartKind = Literal["suction", "center_e_m", "edge_e_m", "mineral_regions", "ym_table"]


class ChartOptions(Model):
    name: EntryName | None = Field(None, description="What requests will call it. A name in use gets a new version.")
    kind: ChartKind | None = Field(None, description="Needed only where a sheet's columns do not tell.")
    units: Units | None = Field(None, description="For values whose unit the file does not state; `us` by default.")
    source: Text | None = Field(None, description="Where the values come from; shown in the working.")


@dataclass(frozen=True)
class NewEntry:
    name: str
    content: JsonObject
    warnings: list[Notice]


def uploaded_chart(file: bytes, options: ChartOptions, most_bytes: int) -> NewEntry:
    check_limit(len(file), most_bytes, "bytes")
    working = Working()
    given = options.model_dump(exclude_none=True)
    if is_json(file):
        content = {name: value for name, _, value in members(io.BytesIO(file), (), most_bytes)}
        for name in given.keys() & content.keys() & {"kind", "units"}:
            if given[name] != content[name]:
                raise InputError(name, "The file says otherwise. Leave this out, or correct the file.")
    else:
        content = chart_from_sheet(file, options.kind, options.units or "us", working)
        if options.source and "source" in content:
            given["source"] = f"{options.source} ({content['source']})"
    content = check_storable(content | given)
    name = read_part(Named, {"name": content.pop("name")} if "name" in content else {}, "").name
    try:
        warn_if_implausible(read_chart(content), working)
    except ValidationError as error:
        raise RefusedError(error) from error
    return NewEntry(name, content, word_warnings(working.warnings))
