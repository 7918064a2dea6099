"""Reads a table's rows into records."""

from collections.abc import Iterator
from dataclasses import replace

from app.core.display.formatting import format_number
from app.core.notices import Severity
from app.core.units import FEET
from app.files.cells import AmbiguousNumberError, Row, StoredNumber, Unreadable, Withdrawal, without_footnote
from app.lab import warnings
from app.lab.columns.fields import BEARS_ON_MOVEMENT, BY_SIZE, DEPTHS, LIMITS, NUMERIC, OF_NATURAL_STATE, RESULTS, WORDS
from app.lab.columns.headings import GIVEN
from app.lab.columns.mapping import ROW_STANDS, ROW_VOID
from app.lab.findings import ImportFindings, choose, remap, retype, severity_at_depth, severity_of_losing
from app.lab.formats.tables import LabColumn, LabTable, Spot, place, short
from app.lab.options import ImportOptions
from app.lab.profiles.logged_soil import rock_or_peat
from app.lab.samples.borings import BoringCursor, BoringNamer, split_shared_place
from app.lab.samples.cell_values import (
    depends_on_mark,
    is_blank,
    read_depths,
    read_flag,
    read_value,
    says_non_plastic,
    undo_date,
)
from app.lab.samples.equations import passing_from_coarser
from app.lab.samples.names import LONGEST_NAME
from app.lab.samples.peat_notes import heads_notes, mentions_peat, says_only_peat
from app.lab.samples.records import LabReading, Record
from app.lab.samples.shared_cells import UnknownOrderError, labelled_results, split_limits, split_load
from app.lab.samples.treatment import is_added, remoulding_in, treatment_in

# More of these never means less movement, so "<5" is on the safe side as 5.
_SAFE_AT_BOUND = ("plasticity_index", "percent_passing_200", "percent_finer_2um", "swell_percent", "swell_pressure")
# A specimen that lies further than this below the top of its sample (0.5 m) is a sample of its own.
_LONGEST_SAMPLE = FEET.from_si(0.5)
_DECIMAL_MARKS = [choose("The decimal mark is a point", "decimal", "."), choose("It is a comma", "decimal", ",")]
WITHDRAWN_CHOICES = [choose("Leave them out", "withdrawn", "skip"), choose("Read them", "withdrawn", "read")]
_ORDERS = {2: ("LL-PL", "LL-PI"), 3: ("LL-PL-PI", "LL-PI-PL")}
_TREATED = [choose("Leave them out", "treated", "skip"), choose("Read them", "treated", "read")]


class RecordReader:
    def __init__(self, table: LabTable, options: ImportOptions, findings: ImportFindings) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.decimal = options.decimal or table.decimal
        self.decimal_is_guessed = table.role == "sheet" and table.decimal and not options.decimal
        self.columns = {column.field: column for column in table.columns if column.field}
        self.results = [column for column in table.columns if column.field in RESULTS]
        self.remarks = [column for column in table.columns if column.holds_remarks]
        unread = (column for column in table.columns if not column.field and column.rank != GIVEN)
        self.notes = [column for column in unread if table.role == "sheet" and heads_notes(column.heading)]
        self.additives = [column for column in table.columns if column.field == "additive"]
        # The boring and the depth of the row being read, as far as they are known.
        self.borehole: str | None = None
        self.depth: float | None = None

    def records(self, cursor: BoringCursor) -> Iterator[Record]:
        """Yield a record for each row that has a boring and a depth."""
        table, shared = self.table, self.columns.get("borehole_and_depth")
        for row, borehole in zip(
            table.rows, BoringNamer(table, self.options, self.findings).name_rows(cursor), strict=True
        ):
            if row.line not in table.sections:
                _, sample, depth = split_shared_place(table, row, shared)
                if record := self._record(row, borehole, sample, depth):
                    yield record

    def _record(self, row: Row, borehole: str, sample: str, depth: str) -> Record | None:
        cells = [(column, cell) for column in self.results if not is_blank(cell := row.cell(column.index))]
        cells += [each for column in self.remarks for each in _labelled(column, row.cell(column.index))]
        is_name = 0 < len(borehole) <= LONGEST_NAME and not isinstance(borehole, Unreadable)
        self.borehole, self.depth = borehole if is_name else None, None
        extent = self._extent(row, depth, cells)
        self.depth = extent[0] if extent else None
        if extent is None or (row.withdrawal and self._is_withdrawn(row, row.withdrawal, cells)):
            return None
        if row.colours and self.options.withdrawn != "read":
            self._doubt_colours(row, [column for column, _ in cells])
        text = {name: self._text(row, name) for name in ("sample", "specimen", "uscs", "description")}
        text["description"] = self._heed_peat_notes(row, text["uscs"], text["description"])
        record = Record(borehole, *extent, text | {"sample": text["sample"] or sample}, self.table.role == "sheet")
        if not cells and self.results:
            self.findings.pass_over(self._spot(row), "No result on this row.")
        for column, cell in self._of_natural_soil(row, cells) if cells else []:
            self._read_cell(row, column, cell, record)
        if sum(name in record.values for name in LIMITS) == 1:
            empty = (each for each in self.results if each.field in LIMITS and is_blank(row.cell(each.index)))
            record.empty_limits = tuple(self._spot(row, column) for column in empty)
        return record

    def _heed_peat_notes(self, row: Row, uscs: str, description: str) -> str:
        """Return the row's description. A note of peat gives it where there is no log, or else raises a doubt."""
        for column in self.notes:
            note = row.cell(column.index)
            if not mentions_peat(note) or rock_or_peat(uscs, description) == "peat":
                continue
            if says_only_peat(note) and not (uscs or description):
                description = str(note)
            else:
                spot, what = self._spot(row, column), f"the note '{short(note)}' speaks of peat or organic soil"
                choices = [*retype(spot, "There is none under the slab", ""), *retype(spot, "Retype the note")]
                self.findings.doubt(warnings.LEFT_OUT, spot, what, choices, severity_at_depth(self.depth or 0))
        return description

    def _extent(self, row: Row, depth: str, cells: list[tuple[LabColumn, str]]) -> tuple[float, float | None] | None:
        """The top and the bottom; None, with the reason listed, for a row that cannot be placed."""
        spot = self._spot(row)
        has_name = True
        try:
            top, bottom = self._depths(row, depth)
            has_name = self.borehole is not None
            if not has_name:
                raise ValueError(f"No boring is named, in {LONGEST_NAME} characters or fewer.")
        except ValueError as error:
            if cells and not (row.withdrawal and row.withdrawal.of_whole_row and self.options.withdrawn == "skip"):
                severity = severity_of_losing(*(column.field for column, _ in cells))
                column = self.columns.get("top" if has_name else "borehole") or self.columns.get("borehole_and_depth")
                self._lose(spot, error, severity, self._spot(row, column))
            else:
                self.findings.pass_over(spot, str(error))
            return None
        ground = self.options.ground_level or 0
        if (top if bottom is None else bottom) < ground:
            self.findings.pass_over(spot, "Above the ground surface that was given.")
            return None
        return max(top - ground, 0), None if bottom is None else bottom - ground

    def _spot(self, row: Row, column: LabColumn | None = None) -> Spot:
        return self.table.spot(row, column, self.borehole, self.depth)

    def _text(self, row: Row, name: str) -> str:
        cell = row.cell(self.columns[name].index) if name in self.columns else ""
        return "" if is_blank(cell) or isinstance(cell, Unreadable) else str(cell)

    def _depths(self, row: Row, shared: str) -> tuple[float, float | None]:
        found: dict[str, float] = {}
        bottom = None
        cells = {name: (column, row.cell(column.index)) for name in DEPTHS if (column := self.columns.get(name))}
        if shared and is_blank(cells["top"][1] if "top" in cells else ""):
            cells["top"] = self.columns["borehole_and_depth"], shared
        for name, (column, cell) in cells.items():
            if column.unit and not is_blank(cell):
                found[name], end = read_depths(self._bare_depth(row, column, cell), column.unit, self.decimal)
                bottom = bottom if end is None else end
        if "top" not in found and "specimen_depth" not in found:
            raise ValueError("No depth on this row.")
        top, bottom = found.get("top"), found.get("bottom", bottom)
        if top is None or found.get("specimen_depth", top) > top + _LONGEST_SAMPLE + 1e-6:
            return found["specimen_depth"], None
        if bottom is not None and bottom < top:
            raise ValueError(f"The bottom, {FEET.show(bottom)}, is above the top, {FEET.show(top)}.")
        return top, bottom

    def _bare_depth(self, row: Row, column: LabColumn, cell: str) -> str:
        """A date is read as the range that it was made from. The caller's unit wins over a number format's."""
        if isinstance(cell, StoredNumber):
            return cell.split_unit()[0] if column.rank == GIVEN and column.unit_stated else cell
        if depths := undo_date(cell):
            spot = self._spot(row, column)
            choices = [choice for each in depths for choice in retype(spot, f"It is {each} {column.unit}", each)]
            what = f"'{cell}' is a date, and is read as {depths[0]}"
            self.findings.doubt(warnings.DEPTH_WAS_A_DATE, spot, what, choices, None if depths[1:] else "caution")
            return depths[0]
        return self._bare(row, column, cell)

    def _is_withdrawn(self, row: Row, withdrawal: Withdrawal, cells: list[tuple[LabColumn, str]]) -> bool:
        """Words that may be of one test only leave the row in, with a doubt."""
        # In a result's own cell, the word is a value that cannot be read.
        in_result = any(column.index == withdrawal.column for column in self.results)
        if withdrawal.words == ROW_VOID:
            self.findings.pass_over(self._spot(row), "The row is withdrawn, as asked.")
            return True
        if not cells or in_result or self.options.withdrawn == "read":
            return False
        spot, severity = self._spot(row), severity_at_depth(self.depth or 0)
        if not BEARS_ON_MOVEMENT.intersection(column.field for column, _ in cells):
            severity = "caution"
        if withdrawal.of_whole_row:
            self.findings.pass_over(spot, f"The row is withdrawn: {withdrawal.words}.")
            if self.options.withdrawn is None and not (
                withdrawal.column is not None and row.line in self.table.corrected_lines
            ):
                what = f"left out, as it is marked '{withdrawal.words}'"
                self.findings.doubt(warnings.WITHDRAWN_ROWS, spot, what, WITHDRAWN_CHOICES, severity)
            return True
        remark = next((column for column in self.table.columns if column.index == withdrawal.column), None)
        choices = [WITHDRAWN_CHOICES[1], *retype(self._spot(row, remark), "Leave this row out", "void")]
        what = f"read, though it says '{short(row.cell(withdrawal.column or 0))}'"
        if remark:
            choices[:1] = retype(self._spot(row, remark), "Its results stand", "")
        self.findings.doubt(warnings.WITHDRAWN_ROWS, spot, what, choices, severity)
        return False

    def _doubt_colours(self, row: Row, results: list[LabColumn]) -> None:
        """Red marks the worst clay as often as a bad test, so such values stay in, even where void rows are skipped."""
        coloured = [column for column in results if column.index in row.colours]
        place = self._find_coloured_place(row)
        if place and results:
            self._doubt_colour(row, place, results, "Leave this row out", ROW_VOID)
        else:
            for column in coloured:
                self._doubt_colour(row, column, [column], "Leave this value out", "")

    def _find_coloured_place(self, row: Row) -> LabColumn | None:
        """A colour on a row's own depth or boring marks the whole row."""
        for name in ("borehole_and_depth", "top", "borehole"):
            column = self.columns.get(name)
            if column and column.index in row.colours and row.source_line(column.index) == row.line:
                return column
        return None

    def _doubt_colour(self, row: Row, column: LabColumn, marked: list[LabColumn], label: str, correction: str) -> None:
        spot = self._spot(row, column)
        choices = [
            *retype(spot, "The row's values stand", ROW_STANDS),
            *retype(spot, label, correction),
            choose("Every row stands, however it is marked", "withdrawn", "read"),
        ]
        bears = any(each.field in BEARS_ON_MOVEMENT for each in marked)
        severity = severity_at_depth(self.depth or 0) if bears else "caution"
        what = f"read, though it has {row.colours[column.index][0]}"
        self.findings.doubt(warnings.COLOURED_VALUES, spot, what, choices, severity)

    def _of_natural_soil(self, row: Row, cells: list[tuple[LabColumn, str]]) -> list[tuple[LabColumn, str]]:
        if self.options.treated == "read":
            return cells
        added = [(column, row.cell(column.index)) for column in self.additives]
        treated = treatment_in(*row.cells) or " and ".join(
            f"{column.heading} {short(cell, 20)}" for column, cell in added if not is_blank(cell) and is_added(cell)
        )
        of_state = any(column.field in OF_NATURAL_STATE for column, _ in cells)
        words = treated or (remoulding_in(*row.cells) if of_state else "")
        if not words:
            return cells
        kept = [] if treated else [(column, cell) for column, cell in cells if column.field not in OF_NATURAL_STATE]
        spot = self._spot(row)
        self.findings.pass_over(spot, f"The specimen is not the natural soil: the row says '{words}'.")
        if self.options.treated is None:
            matters = any(each[0].field in BEARS_ON_MOVEMENT for each in cells if each not in kept)
            self.findings.doubt(
                warnings.TREATED_SPECIMEN, spot, f"'{words}'", _TREATED, "caution" if matters else "note"
            )
        return kept

    def _read_cell(self, row: Row, column: LabColumn, cell: str, record: Record) -> None:
        """A cell is read whole or not at all."""
        spot = self._spot(row, column)
        source = place(self.table.name, line := row.source_line(column.index))
        if line in self.table.corrected_lines:
            source += ", as corrected"
        try:
            values = list(self._values(row, column, self._bare(row, column, cell)))
            size = column.size or (column.field in BY_SIZE and self._beside(row, "particle_size"))
            for name, value in values:
                if name in record.values and record.values[name].value != value:
                    raise ValueError(
                        f"The row also gives the {WORDS[name]} as {format_number(record.values[name].value, 6)}."
                    )
        except ValueError as error:
            record.lost_limits |= column.field in (*LIMITS, "limits")
            self._lose(
                spot, error, severity_at_depth(record.top) if column.field in BEARS_ON_MOVEMENT else "caution", spot
            )
            return
        for name, value in values:
            reading = LabReading(value, source, spot, column.secondary)
            if name == "percent_retained":
                record.retained[size] = reading
            elif name in BY_SIZE:
                is_coarser = name == "percent_coarser"
                record.curve[size] = reading.worked_out(passing_from_coarser.line(value)) if is_coarser else reading
            else:
                record.values[name] = reading

    def _values(self, row: Row, column: LabColumn, cell: str) -> Iterator[tuple[str, float]]:
        if isinstance(cell, Unreadable):
            raise ValueError(str(cell))
        for name, text in (
            split_limits(cell, column.order) if column.field == "limits" else [(column.field or "", cell)]
        ):
            if name == "non_plastic" or (name in LIMITS and says_non_plastic(text)):
                if read_flag(text):
                    yield "non_plastic", 1.0
            elif name == "swell_percent":
                swell, load = split_load(text)
                yield name, (column.swell_sign or 1) * read_value(swell, name, column.unit or "%", self.decimal) + 0.0
                yield from self._load(row, column, load)
            elif not is_blank(text):
                yield name, read_value(text, name, column.unit or NUMERIC[name].kind.us, self.decimal)

    def _load(self, row: Row, column: LabColumn, written: str) -> Iterator[tuple[str, float]]:
        """A swell's load stands in its cell, in a column of its own, or in its heading."""
        name = "swell_test_load"
        if written[-1:].isdigit():
            raise ValueError(f"The load '{short(written)}' has no unit.")
        if written:
            yield name, read_value(written, name, "psf", self.decimal or ("." if "psf" in written else None))
        elif name in self.columns and not is_blank(row.cell(self.columns[name].index)):
            try:
                yield name, self._beside(row, name)
            except ValueError as error:
                spot = self._spot(row, self.columns[name])
                self._lose(spot, error, "caution", spot)
        elif column.load is not None:
            yield name, min(column.load, NUMERIC[name].high)

    def _beside(self, row: Row, name: str) -> float:
        column = self.columns.get(name)
        if column is None or column.unit is None:
            raise ValueError(f"The row gives no {WORDS[name]}.")
        return read_value(self._bare(row, column, row.cell(column.index)), name, column.unit, self.decimal)

    def _bare(self, row: Row, column: LabColumn, cell: str) -> str:
        """The cell less any footnote mark. What is assumed in reading it becomes a doubt."""
        if self.decimal_is_guessed and depends_on_mark(cell, self.decimal):
            what = f"'{short(cell)}' is read with '{self.decimal}' as its decimal mark, like the other numbers."
            self.findings.doubt(warnings.AMBIGUOUS_NUMBER, self._spot(row, column), what, _DECIMAL_MARKS, "caution")
        if cell.startswith(("<", "≤")) and column.field in _SAFE_AT_BOUND:
            spot, bound = self._spot(row, column), cell[1:].strip()
            self.findings.doubt(warnings.BOUND_READ, spot, f"'{short(cell)}' is read as {short(bound)}", retype(spot))
            cell = bound
        if cell[-1:].isdecimal():
            return cell
        bare, mark = without_footnote(cell)
        if mark:
            spot = self._spot(row, column)
            choices = [*retype(spot, "Use it", bare), *retype(spot, "Leave it out", "")]
            self.findings.doubt(warnings.FOOTNOTE_MARK, spot, f"'{short(cell)}' is read as {short(bare)}", choices)
        return bare

    def _lose(self, spot: Spot, error: ValueError, severity: Severity, cell: Spot) -> None:
        self.findings.pass_over(spot, str(error))
        name = cell.column.field if cell.column else None
        kind, choices = warnings.LEFT_OUT, retype(cell, f"Type the {WORDS[name]}" if name else "Type the right value")
        if isinstance(error, AmbiguousNumberError):
            kind, choices = warnings.AMBIGUOUS_NUMBER, _DECIMAL_MARKS
        elif isinstance(error, UnknownOrderError) and error.count in _ORDERS:
            orders = _ORDERS[error.count]
            choices = [remap(cell, f"The order is {order}", f"limits:{order}") for order in orders]
        self.findings.doubt(kind, spot, str(error), choices, severity)


def _labelled(column: LabColumn, cell: str) -> list[tuple[LabColumn, str]]:
    """Each result in a remark, as if it had a column of its own."""
    return [
        (replace(column, field=meaning.field, size=meaning.size, unit=None), text)
        for meaning, text in labelled_results(cell)
    ]
