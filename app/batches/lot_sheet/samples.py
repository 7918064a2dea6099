"""A sheet of lots that gives samples by depth. It is read as a laboratory file is, one lot at a time."""

from dataclasses import dataclass, field

from pydantic import BaseModel

from app.batches.lot_sheet import warnings as lot_warnings
from app.batches.lot_sheet.columns import is_ignored, names_group, names_lot, names_remarks
from app.batches.lot_sheet.request_fields import fields_named, layer_field
from app.core.errors import InputError
from app.core.models import Document
from app.core.working import Working
from app.files.cells import Sheet
from app.lab import warnings as lab_warnings
from app.lab.columns.fields import RESULTS, WORDS
from app.lab.columns.headings import GIVEN, USUAL
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import ImportFindings, refuse_file
from app.lab.formats.spreadsheet import SheetReader
from app.lab.formats.tables import LabColumn, LabTable
from app.lab.importing import prepare_tables, read_borings
from app.lab.models import ProfileLayer
from app.lab.options import ImportOptions
from app.soil.charts.columns import Heading, read_heading
from app.store.tables import JsonObject


class _Layers(Document):
    layers: list[ProfileLayer]


@dataclass
class SampleTable:
    """A table of samples, and the headings of its columns that are a lot's own; the others' headings are empty."""

    table: LabTable
    headings: list[Heading]


@dataclass
class SampleReader:
    """Reads the sheets of samples in one file of lots."""

    model: type[BaseModel]
    options: ImportOptions
    ignore: str
    working: Working
    findings: ImportFindings = field(default_factory=ImportFindings)

    def find_tables(self, sheets: list[Sheet], is_text: bool) -> dict[str, list[SampleTable]]:
        """Return the tables of each sheet of samples, by its name. A critical doubt about a column refuses the file."""
        mapping, found = CallersMapping(self.options.mapping), {}
        for sheet in sheets if layer_field("liquid_limit", self.model) else []:
            findings = ImportFindings()
            tables = SheetReader(mapping, findings, is_text, self.options).tables(sheet)
            if tables and all(map(self._holds_samples, tables)):
                refuse_if_critical(findings)
                self.working.carry(findings.list_warnings())
                found[sheet.name] = [SampleTable(table, self._take_lots_columns(table)) for table in tables]
        tables = [each.table for own in found.values() for each in own]
        prepare_tables(tables, mapping, self.options, self.findings)
        refuse_if_critical(self.findings)
        self.working.carry(self.findings.list_warnings())
        self._say_how_read([column for table in tables for column in table.columns if column.heading])
        return found

    def read_borings(self, lot: str, tables: list[LabTable]) -> dict[str, list[JsonObject]]:
        """Return the layers of each of one lot's borings, in the batch's units. A critical doubt fails the lot."""
        findings = ImportFindings()
        profiles = read_borings(tables, self.options, findings, Working()).profiles
        refuse_if_critical(findings)
        if not any(profile.layers for profile in profiles):
            raise InputError("layers", f"Line {tables[0].rows[0].line}: the lot has no sample with limits or swell.")
        for each in findings.list_warnings():
            if each.severity == "caution" and each.kind is not lab_warnings.BOREHOLE_ASSUMED:
                self.working.carry([each.within("reading", f"Lot {lot}")])
        dumped = (
            _Layers(units=self.options.units, layers=each.layers).model_dump(exclude_defaults=True) for each in profiles
        )
        return {each.borehole: layers["layers"] for each, layers in zip(profiles, dumped, strict=True) if each.layers}

    def _holds_samples(self, table: LabTable) -> bool:
        """With a thickness, each row is a layer already."""
        headings = [read_heading(column.heading) for column in table.columns]
        fields = [
            each
            for heading in headings
            if not is_ignored(heading, self.ignore)
            for each in fields_named(heading, self.model)
        ]
        has_lots = table.reads("borehole") or any(names_lot(column.heading) for column in table.columns)
        has_results = table.reads(*RESULTS) or any(column.holds_remarks for column in table.columns)
        return has_lots and has_results and layer_field("thickness", self.model) not in fields

    def _take_lots_columns(self, table: LabTable) -> list[Heading]:
        has_lots = any(names_lot(column.heading) for column in table.columns)
        headings = []
        for column in table.columns:
            heading = read_heading(column.heading)
            is_samples = column.field not in (None, "site_name") and column.rank >= USUAL
            is_lots = (
                names_lot(column.heading)
                or names_group(column.heading)
                or (not is_samples and fields_named(heading, self.model))
            )
            # With no column of lots, each boring is one.
            if not has_lots and column.field == "borehole":
                heading, is_lots, has_lots = read_heading("Lot"), True, True
            if is_lots or (is_ignored(heading, self.ignore) and column.field not in ("borehole", "top")):
                table.columns[column.index - table.columns[0].index] = LabColumn(
                    column.index, column.heading, rank=GIVEN, note="The lot's own."
                )
            headings.append(heading if is_lots else read_heading(""))
        return [read_heading("")] * table.columns[0].index + headings

    def _say_how_read(self, columns: list[LabColumn]) -> None:
        if read := dict.fromkeys(f"'{each.heading}' as the {WORDS[each.field]}" for each in columns if each.field):
            self.working.warn(lot_warnings.SAMPLE_COLUMNS_READ, readings="; ".join(read))
        unread = (each for each in columns if not each.field and each.rank != GIVEN and not names_remarks(each.heading))
        if headings := list(dict.fromkeys(f"'{each.heading}'" for each in unread)):
            self.working.warn(lot_warnings.SAMPLE_COLUMNS_NOT_READ, columns=headings[:20])


def refuse_if_critical(findings: ImportFindings) -> None:
    """Refuse with the choices of any critical doubt, since a lot's request cannot carry one."""
    if causes := [each.message for each in findings.list_warnings() if each.severity == "critical"]:
        raise refuse_file(" ".join(causes), findings.doubts(), "left_out")
