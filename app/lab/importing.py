"""A laboratory file to samples and profiles."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import groupby

from app.core.errors import InputError
from app.core.notices import word_warnings
from app.core.working import Working
from app.files.limits import MAX_CELLS, check_limit, collector_paused
from app.files.text import doubtful_word
from app.lab import warnings
from app.lab.columns.fields import NUMERIC, RESULTS
from app.lab.columns.mapping import CallersMapping, correct_cells
from app.lab.columns.settling import ColumnSettler
from app.lab.columns.swapped_limits import doubt_swapped_limits
from app.lab.findings import ImportFindings, choose, refuse_file
from app.lab.formats.detection import FileTables, read_file
from app.lab.formats.tables import LabTable, Spot, place
from app.lab.models import ColumnReading, LabImport, Profile, UnusedResults
from app.lab.options import ImportOptions
from app.lab.profiles.boring_log import Log, LoggedStratum
from app.lab.profiles.ground import SampledGround
from app.lab.profiles.layers import ProfileBuilder, pairing_rule
from app.lab.profiles.steps import record_steps
from app.lab.profiles.untested import doubt_untested_borings
from app.lab.profiles.unused import unused_results
from app.lab.samples.borings import BoringCursor
from app.lab.samples.centred_names import move_names_up
from app.lab.samples.finishing import FinishedSample, finish_sample
from app.lab.samples.gathering import gather
from app.lab.samples.records import Record
from app.lab.samples.rows import RecordReader

MAX_ROWS_READ = 100_000
# These say how a file was read, and never why it gave nothing.
_ASSUMPTIONS = {
    kind.code
    for kind in (
        warnings.ENCODING_ASSUMED,
        warnings.DEPTH_UNIT_ASSUMED,
        warnings.UNIT_ASSUMED,
        warnings.CLAY_SIZE_ASSUMED,
        warnings.BOREHOLE_ASSUMED,
    )
}
_WITHOUT_LIMITS = (
    "If the file has limits, map their columns to liquid_limit and plastic_limit. If none were run, ask the laboratory "
    "for Atterberg limits: other index tests give no movement."
)


@dataclass
class _Records:
    tests: list[Record] = field(default_factory=list)
    # The bottoms of samples that are listed apart from their tests, by borehole, top and reference.
    bottoms: dict[tuple[str, float, str], float | None] = field(default_factory=dict)
    logged: defaultdict[str, list[LoggedStratum]] = field(default_factory=lambda: defaultdict(list))
    described: defaultdict[str, list[LoggedStratum]] = field(default_factory=lambda: defaultdict(list))

    def add(self, record: Record, table: LabTable, is_log: bool) -> None:
        uscs, description = record.text["uscs"], record.text["description"]
        if table.role == "samples":
            self.bottoms[_key(record)] = record.bottom
        elif uscs or description or (table.role == "log" and record.bottom):
            entry = LoggedStratum(record.top, record.bottom or record.top, uscs, description)
            (self.logged if is_log else self.described)[record.borehole].append(entry)
        if record.has_results or record.lost_limits:
            self.tests.append(record)

    def logs(self) -> dict[str, Log]:
        """Every borehole's log, whether it has tests or not."""
        return {borehole: self.log_of(borehole) for borehole in [*self.logged, *self.described]}

    def log_of(self, borehole: str) -> Log:
        """A borehole's own log, or failing that the descriptions of its samples."""
        return Log.of(self.logged.get(borehole) or self.described.get(borehole, []))


@dataclass
class BoringsRead:
    """The samples in some tables, and the profiles that they make."""

    records: _Records
    samples: list[FinishedSample]
    profiles: list[Profile] = field(default_factory=list)
    unused: list[UnusedResults] = field(default_factory=list)


@collector_paused()
def import_file(
    content: bytes, options: ImportOptions, working: Working, borings: Collection[str] | None = None
) -> LabImport:
    """Read a laboratory file into samples and profiles. With `borings`, warn only of what may concern those."""
    findings, mapping = ImportFindings(borings), CallersMapping(options.mapping)
    file = read_file(content, options, mapping, findings)
    tables = prepare_tables(file.tables, mapping, options, findings)
    borings_read = read_borings(tables, options, findings, working)
    read = borings_read.samples
    if not any(each.readings or each.sample.grading for each in read):
        raise refuse_file(_why_nothing(file, findings), findings.doubts(), "no_results")
    if file.encoding and not options.encoding:
        _doubt_encoding(file.encoding, read, borings_read.records, tables, findings)
    working.carry(findings.list_warnings())
    return LabImport(
        format=file.format,
        encoding=file.encoding,
        separator=file.separator,
        samples=[each.sample for each in read],
        sources=[{name: reading.source for name, reading in each.readings.items()} for each in read],
        columns=_column_readings(tables),
        left_out=sorted(findings.left_out, key=lambda each: (each.table, each.line)),
        doubts=findings.doubts(),
        unused=borings_read.unused,
        pairing_rule=pairing_rule(options),
        profiles=borings_read.profiles,
    )


def prepare_tables(
    tables: list[LabTable], mapping: CallersMapping, options: ImportOptions, findings: ImportFindings
) -> list[LabTable]:
    """Keep the tables that hold results or strata, with the caller's corrections made and their columns settled."""
    mapping.check_all_used()
    tables = _worth_reading(tables, findings)
    correct_cells(tables, options.corrections, findings)
    for table in tables:
        table.is_log = not _has_results(table)
        ColumnSettler(table, options, findings).settle()
        move_names_up(table, options, findings)
        doubt_swapped_limits(table, options, findings)
    return tables


def read_borings(
    tables: list[LabTable], options: ImportOptions, findings: ImportFindings, working: Working
) -> BoringsRead:
    """Read prepared tables into samples, and each boring's samples into layers."""
    records = _read_tables(tables, options, findings)
    gathered = enumerate(gather(records.tests, findings))
    read = BoringsRead(
        records, [finish_sample(at, each, options, findings.for_boring(each.borehole)) for at, each in gathered]
    )
    for number, (borehole, own) in enumerate(groupby(read.samples, key=lambda each: each.sample.borehole)):
        ground = SampledGround(sorted(own, key=lambda each: each.middle), records.log_of(borehole))
        builder = ProfileBuilder(borehole, ground, options, findings.for_boring(borehole))
        read.profiles.append(builder.profile())
        read.unused += unused_results(builder)
        if working.explain:
            record_steps(number, read.profiles[-1], builder.donors, working)
    doubt_untested_borings(records.logs(), read.profiles, findings)
    return read


def refusal(lab: LabImport, reason: str) -> InputError:
    """Refuse a file that was read but gave nothing to design on, with the import's own causes and choices."""
    causes = [warning.message for warning in lab.warnings if warning.severity == "critical"]
    step = [] if any(profile.layers for profile in lab.profiles) else [_WITHOUT_LIMITS]
    return refuse_file(" ".join([reason, *causes, *step]), lab.doubts, warnings.NO_LIMITS.code)


def _key(record: Record) -> tuple[str, float, str]:
    return record.borehole, record.top, record.text["sample"]


def _has_results(table: LabTable) -> bool:
    return any(
        column.field in RESULTS or column.resembles in RESULTS or column.holds_remarks for column in table.columns
    )


def _worth_reading(tables: list[LabTable], findings: ImportFindings) -> list[LabTable]:
    """Leaves out a sheet's tables of other things by depth, such as cone readings."""
    kept = []
    for table in tables:
        if table.role != "sheet" or table.reads("uscs", "description") or _has_results(table):
            kept.append(table)
        else:
            findings.pass_over(
                Spot(table.name, table.heading_line), "No heading of this table names a laboratory result."
            )
    check_limit(sum(len(table.rows) for table in kept), MAX_ROWS_READ, "rows of results, samples and strata")
    check_limit(sum((len(table.rows) + 1) * len(table.columns) for table in kept), MAX_CELLS, "cells")
    return kept


def _read_tables(tables: list[LabTable], options: ImportOptions, findings: ImportFindings) -> _Records:
    records = _Records()
    cursors: defaultdict[str, BoringCursor] = defaultdict(BoringCursor)
    for table in tables:
        is_log, cursor = table.is_log, cursors[table.name]
        for record in RecordReader(table, options, findings).records(cursor):
            records.add(record, table, is_log)
    for record in records.tests:
        if record.bottom is None:
            record.bottom = records.bottoms.get(_key(record))
    return records


def _doubt_encoding(
    encoding: str, read: list[FinishedSample], records: _Records, tables: list[LabTable], findings: ImportFindings
) -> None:
    """Only text that reaches the answer matters."""
    texts = [column.heading for table in tables for column in table.columns]
    texts += [f"{each.sample.borehole} {each.sample.sample or ''}" for each in read]
    texts += [
        f"{each.uscs} {each.description}"
        for log in (*records.logged.values(), *records.described.values())
        for each in log
    ]
    if word := doubtful_word(" ".join(texts), encoding):
        pages = {"Western European": "cp1252", "Central European": "cp1250", "Cyrillic": "cp1251", "DOS": "cp850"}
        choices = [*(choose(label, "encoding", page) for label, page in pages.items()), choose("Another", "encoding")]
        findings.doubt(warnings.ENCODING_ASSUMED, Spot(), f"'{word}' is read as {encoding}", choices)


def _column_readings(tables: list[LabTable]) -> list[ColumnReading]:
    return [
        ColumnReading(
            table=table.name,
            line=table.heading_line,
            column=column.letter,
            heading=column.heading,
            field=column.field,
            unit=column.unit if column.field in (*NUMERIC, "borehole_and_depth") else None,
            unit_stated=column.unit_stated,
            note=column.note,
        )
        for table in tables
        for column in table.columns
        if column.heading or column.field or (table.role == "sheet" and column.note)
    ]


def _why_nothing(file: FileTables, findings: ImportFindings) -> str:
    opening = f"No laboratory results could be read from this {file.format.upper()} file."
    if faults := [each.message for each in word_warnings(findings.list_warnings()) if each.code not in _ASSUMPTIONS]:
        return " ".join([opening, *faults[:3]])
    opening = f"This {file.format.upper()} file holds no laboratory results"
    reasons = [f"{place(each.table, each.line)}: {each.reason}" for each in findings.left_out[-2:]]
    return " ".join(
        [f"{opening} (limits, grading, water content, density, CEC, swell or suction).", file.holds, *reasons]
    )
