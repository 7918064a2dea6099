"""A batch's results as JSON, CSV or XLSX, written an item at a time."""

import codecs
import json
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any, Literal

from pydantic import BaseModel, Field

from app.core.errors import FieldError, join_path
from app.files.text import write_csv
from app.store.batches import Batch, ItemStatus, Selection, get_batch, read_items
from app.store.records import Records
from app.store.tables import BatchRow, JsonObject

Format = Literal["json", "csv", "xlsx"]
MEDIA_TYPES: dict[Format, str] = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FIRST_COLUMNS = ("position", "name", "kind", "status", "errors")
_LAST_COLUMNS = ("warnings", "versions")
_NOT_VALUES = {"legend", "versions", "units"}
_LONGEST_XLSX_TEXT = 32_767


class ItemResult(BaseModel):
    position: int = Field(description="Its place in the batch, from 0.")
    name: str | None = Field(description="The name that it was sent with.")
    kind: str = Field(description="Its calculation.")
    status: ItemStatus = Field(description="Whether it has an answer, has errors, or has neither.")
    errors: list[FieldError] = Field(description="Why it failed.")
    request: JsonObject = Field(description="Its request, before the batch's defaults.")
    answer: JsonObject | None = Field(description="What its calculation's route would give.")


class Results(BaseModel):
    batch: Batch = Field(description="The batch, at the moment of these results.")
    defaults: JsonObject = Field(description="What every request started from.")
    items: list[ItemResult] = Field(description="In the order that they were sent.")


def write_results(records: Records, id: str, selection: Selection, format: Format, file: IO[bytes]) -> str:
    """Write a batch's selected items to `file`, and return a name for it."""
    batch = get_batch(records, id)
    if format == "json":
        _write_json(records, batch, selection, file)
    else:
        _write_table((item._asdict() for item in read_items(records, id, selection)), format, file)
    return _name_file(batch, format)


def save_items(records: Records, id: str, selection: Selection, format: Format, saved: Path) -> str:
    """Copy a batch's selected items to where a work process can read them, and return a name for their table."""
    with saved.open("w", encoding="ascii") as lines:
        lines.writelines(json.dumps(item._asdict()) + "\n" for item in read_items(records, id, selection))
    return _name_file(get_batch(records, id), format)


def tabulate_saved_items(saved: Path, format: Format, table: Path) -> None:
    """Write the table of what `save_items` copied."""
    with saved.open(encoding="ascii") as lines, table.open("wb") as file:
        _write_table(map(json.loads, lines), format, file)


def _name_file(batch: Batch, format: Format) -> str:
    return f"{batch.name or 'batch'}.{format}"


def _write_table(items: Iterable[JsonObject], format: Format, file: IO[bytes]) -> None:
    if format == "csv":
        # The mark tells Excel that this is UTF-8.
        file.write(codecs.BOM_UTF8)
        for row in _list_table_rows(items):
            file.write(write_csv([row]).encode())
    else:
        _write_xlsx(_list_table_rows(items), file)


def _write_json(records: Records, batch: Batch, selection: Selection, file: IO[bytes]) -> None:
    defaults = json.dumps(records.get(BatchRow, batch.id).defaults)
    file.write(f'{{"batch":{batch.model_dump_json()},"defaults":{defaults},"items":['.encode())
    for count, item in enumerate(read_items(records, batch.id, selection)):
        about = json.dumps({name: getattr(item, name) for name in ("position", "name", "kind", "status", "errors")})
        line = f'{about.removesuffix("}")},"request":{item.request},"answer":{item.answer or "null"}}}'
        file.write(f"{',' if count else ''}\n{line}".encode())
    file.write(b"\n]}\n")


def _list_table_rows(items: Iterable[JsonObject]) -> Iterator[list[Any]]:
    """The headings, then the rows. The columns are known only when every row has been seen, so rows wait on disk."""
    columns = dict.fromkeys(_FIRST_COLUMNS + _LAST_COLUMNS)
    with tempfile.TemporaryFile("w+") as rows:
        for item in items:
            row = _flatten_item(item)
            columns |= dict.fromkeys(row)
            rows.write(json.dumps(row) + "\n")
        rows.seek(0)
        headings = sorted(columns, key=lambda heading: heading in _LAST_COLUMNS)
        yield headings
        for line in rows:
            row = json.loads(line)
            yield [row.get(heading) for heading in headings]


def _flatten_item(item: JsonObject) -> JsonObject:
    answer = json.loads(item["answer"] or "{}")
    errors = (f"{error['field']}: {error['message']}".removeprefix(": ") for error in item["errors"])
    return {
        **{name: item[name] for name in ("position", "name", "kind", "status")},
        "errors": " | ".join(errors),
        "warnings": " | ".join(warning["message"] for warning in answer.get("warnings", ())),
        **{
            f"answer.{path}" if path in _FIRST_COLUMNS else path: value
            for path, value in _list_single_values(answer, "", "", {})
        },
        "versions": "; ".join(f"{name} {version}" for name, version in answer.get("versions", {}).items()),
    }


def _list_single_values(
    part: JsonObject, path: str, in_document: str, legend: dict[str, str]
) -> Iterator[tuple[str, Any]]:
    """Each single value under a heading with its unit, so that items in other units get columns of their own."""
    if "legend" in part:
        in_document, legend = "", part["legend"]
    for name, value in part.items():
        if name in _NOT_VALUES or value is None or isinstance(value, list):
            continue
        if isinstance(value, dict):
            yield from _list_single_values(value, join_path(path, name), join_path(in_document, name), legend)
        else:
            unit = legend.get(join_path(in_document, name))
            yield join_path(path, name) + (f" ({unit})" if unit else ""), value


def _write_xlsx(table: Iterator[list[Any]], file: IO[bytes]) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(file, {"constant_memory": True, "use_zip64": True}) as workbook:
        sheet = workbook.add_worksheet("Results")
        sheet.freeze_panes(1, 2)
        sheet.set_row(0, None, workbook.add_format({"bold": True}))
        for line, row in enumerate(table):
            for column, value in enumerate(row):
                if line == 0:
                    sheet.set_column(column, column, max(12, len(value) + 2))
                if isinstance(value, str):
                    sheet.write_string(line, column, value[:_LONGEST_XLSX_TEXT])
                elif value is not None:
                    sheet.write(line, column, value)
