"""Decides which column is read as what, and in which unit. Each choice that is not sure becomes a doubt."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from app.core.display.formatting import format_number
from app.core.errors import DoubtChoice, InputError
from app.core.notices import Severity, WarningKind
from app.files.cells import Row, StoredNumber, Unreadable, parse_number, without_footnote
from app.lab import warnings
from app.lab.columns.evidence import (
    contradict_depth_unit,
    depths_look_small,
    find_metric_standard,
    notes_leave_sign_unclear,
    notes_say_swell_is_negative,
)
from app.lab.columns.fields import (
    BY_SIZE,
    DEPTH,
    DEPTHS,
    LIMITS,
    MOST_FREE_SWELL,
    MOST_SWELL,
    NUMERIC,
    PRESSURE,
    RESULTS,
    SUCTION,
    WORDS,
    unit_named,
)
from app.lab.columns.headings import GIVEN, PARTIAL, USUAL, WEAK
from app.lab.columns.mapping import IGNORE
from app.lab.columns.vocabulary import COMPACTION, NO_200_SIEVE
from app.lab.findings import ImportFindings, choose, remap, severity_of_losing
from app.lab.formats.tables import LabColumn, LabTable
from app.lab.options import ImportOptions
from app.lab.samples.cell_values import is_blank, says_non_plastic

# A whole column under this pF is of soil that is all but saturated, or is in another unit.
_LEAST_SUCTION = 2
# So is a whole column of pressures under this many psf, which states no unit.
_LEAST_PRESSURE = 20
# A clay with either of these, which settles by this many percent on wetting, casts doubt on the sign of swell.
_CLAY_LIMITS, _MARKED_SETTLEMENT = {"liquid_limit": 50, "plasticity_index": 25}, 1
_PLACES = ("top", "borehole", "borehole_and_depth")
# What else a heading that mentions one field may hold.
_ALTERNATIVES = {
    "percent_passing_200": ("percent_coarser",),
    "percent_finer_2um": ("percent_finer_5um", "fine_clay_percent"),
    "percent_passing": ("percent_passing_200", "percent_coarser"),
}


@dataclass
class ColumnSettler:
    table: LabTable
    options: ImportOptions
    findings: ImportFindings

    def settle(self) -> None:
        """Give each column its field and its unit, or the reason why it is not read."""
        columns = self.table.columns
        rivals: defaultdict[tuple[str, float | None], list[LabColumn]] = defaultdict(list)
        for column in columns:
            self._drop_if_alone(column)
            # Before the rivals are weighed, since "Swell (psf)" is no rival to "Swell (%)".
            if column.field in NUMERIC and column.field in RESULTS and column.unit:
                self._settle_unit(column)
            if column.field and column.field not in ("limits", "additive", "site_name"):
                rivals[column.field, column.size if column.field in BY_SIZE else None].append(column)
        for (name, _), same in rivals.items():
            if len(same) > 1:
                self._choose(name, same)
        for column in columns:
            self._settle_values(column)
        read = {column.field for column in columns if column.field and self._filled(column)}
        for column in columns:
            if column.field:
                self._doubt_heading(column)
            elif not column.note:
                self._explain_unread(column, read)

    def _settle_values(self, column: LabColumn) -> None:
        if (column.field in NUMERIC or column.field == "borehole_and_depth") and self._filled(column):
            self._settle_unit(column)
            if column.field == "swell_percent" and column.swell_sign is None:
                self._settle_swell_sign(column)
            self._check_values(column)
        elif column.holds_remarks and notes_say_swell_is_negative(self.table.notes):
            column.swell_sign = -1

    def _drop_if_alone(self, column: LabColumn) -> None:
        """Some columns mean something only beside another."""
        if column.field == "swell_test_load" and not self.table.reads("swell_percent"):
            column.field, column.note = None, "A load, but no swell is read beside it."
        elif column.field in BY_SIZE and column.size is None and not self.table.reads("particle_size"):
            if column.field == "percent_coarser" and column.rank == GIVEN:
                column.size = NO_200_SIEVE
            else:
                reason = "It names no sieve, and no column gives a particle size."
                self._refuse(
                    column, warnings.POSSIBLE_COLUMN, reason, self._as_any(column, *_ALTERNATIVES["percent_passing"])
                )

    def _choose(self, name: str, columns: list[LabColumn]) -> None:
        filled = [column for column in columns if column.rank == GIVEN or self._filled(column)] or columns
        rank = max(column.rank for column in filled)
        chosen, *others = best = [column for column in filled if column.rank == rank]
        agreeing = [other for other in filled if other is not chosen and self._agree(chosen, other)]
        # A depth given in both feet and metres is one depth.
        in_two_units = len({column.unit for column in best} - {None}) == len(best) and self._convertible(name, best)
        if name not in ("sample", "uscs", "description") and not in_two_units and not self._all_agree(best):
            self._leave_undecided(name, columns, best)
            return
        for column in columns:
            if column is chosen or (column in others and column in agreeing and name in RESULTS):
                continue
            column.field, column.note = None, f"The {WORDS[name]} is read from column {chosen.letter}."
            # A specimen's depth, or a middle depth, is expected to differ from the sample's top.
            differs = column in filled and column not in agreeing + others and name != "top"
            if rank < GIVEN and differs and name in NUMERIC:
                self._doubt(warnings.AMBIGUOUS_COLUMN, column, column.note, self._as_any(column, name), "caution")

    def _leave_undecided(self, name: str, columns: list[LabColumn], best: list[LabColumn]) -> None:
        both = " and ".join(f"'{column.heading}' (column {column.letter})" for column in best[:5])
        choices = [remap(self.table.heading_spot(each), f"Read column {each.letter}", name) for each in best[:5]]
        if best[0].rank == GIVEN or name in _PLACES:
            message = f"{both} could each be the {WORDS[name]}. Choose one, and ignore the others."
            raise _refuse_mapping(message, warnings.AMBIGUOUS_COLUMN, [] if best[0].rank == GIVEN else choices)
        self._doubt(
            warnings.AMBIGUOUS_COLUMN,
            best[0],
            f"{both} differ, so neither was read.",
            choices,
            severity_of_losing(name),
        )
        for column in columns:
            column.field, column.note = None, f"It could be the {WORDS[name]}, but so could another column."

    def _all_agree(self, columns: list[LabColumn]) -> bool:
        return all(len({self._value(row, each) for each in columns} - {None}) < 2 for row in self.table.rows)

    def _agree(self, one: LabColumn, other: LabColumn) -> bool:
        return len({one.unit, other.unit} - {None}) < 2 and self._all_agree([one, other])

    def _convertible(self, name: str, columns: list[LabColumn]) -> bool:
        """Whether columns in different units give the same values, to their rounding."""
        if name not in NUMERIC or any(column.unit not in NUMERIC[name].kind.factors for column in columns):
            return False
        for row in self.table.rows:
            cells = [(self._value(row, column), column.unit or "") for column in columns]
            values = [NUMERIC[name].kind.convert(value, unit) for value, unit in cells if isinstance(value, float)]
            if (cells[0][0] is None and values) or (values and max(values) - min(values) > 0.05 * max(values) + 0.2):
                return False
        return True

    def _settle_unit(self, column: LabColumn) -> None:
        name = "top" if column.field == "borehole_and_depth" else column.field or ""
        kind = NUMERIC[name].kind
        if column.unit is not None:
            if column.unit not in kind.factors:
                reason = f"'{column.unit}' is not a unit of the {WORDS[name]}."
                self._refuse(column, warnings.UNKNOWN_UNIT, reason, self._in_units(column, *kind.factors))
            elif name in DEPTHS:
                self._doubt_format_unit(column)
            return
        column.unit_stated = False
        # A unit stated for the top or the bottom holds for both.
        depths = (each.unit for each in self.table.columns if each.field in DEPTHS and each.unit in DEPTH.factors)
        if kind is DEPTH and (unit := next(depths, self.options.depth_unit)):
            column.unit = unit
            return
        column.unit = column.standard_unit or kind.default_unit(self.options.units)
        if kind.one_unit_in_use or not any(row.cell(column.index)[-1:].isdigit() for row in self.table.rows):
            return
        if kind is DEPTH:
            self._doubt_depth_unit(column)
        else:
            self._doubt(warnings.UNIT_ASSUMED, column, f"read as {column.unit}", self._in_units(column, *kind.factors))

    def _doubt_depth_unit(self, column: LabColumn) -> None:
        choices = [choose(label, "depth_unit", unit) for label, unit in (("Feet", "ft"), ("Metres", "m"))]
        if standard := find_metric_standard(self.table.notes):
            column.unit = "m"
        what = f"read as {column.unit}, since the sheet names {standard}" if standard else f"read as {column.unit}"
        depths = list(self._cells(column))
        against = contradict_depth_unit(self.table, column.unit or "", depths)
        if column.field == "top" and depths_look_small(depths):
            against = "the depths look like inches or centimetres"
            choices += [choose("Inches", "depth_unit", "in"), choose("Centimetres", "depth_unit", "cm")]
        if against:
            what += f", though {against}"
        self._doubt(warnings.DEPTH_UNIT_ASSUMED, column, what, choices, "critical" if against else None)

    def _doubt_format_unit(self, column: LabColumn) -> None:
        """A number format may be left over from another job."""
        shown = {unit_named(cell.split_unit()[1]) for cell in self._cells(column) if isinstance(cell, StoredNumber)}
        if column.rank != GIVEN and (
            others := sorted(each for each in shown if each in DEPTH.factors and each != column.unit)
        ):
            what = f"its cells show {others[0]}, and were read so, though the heading says {column.unit}"
            choices = self._in_units(column, others[0], column.unit or "")[:-1]
            self._doubt(warnings.DEPTH_UNIT_ASSUMED, column, what, choices, "critical")

    def _settle_swell_sign(self, column: LabColumn) -> None:
        """Some laboratories write compression as positive, so that swell is negative."""
        swells = list(self._numbers(column))
        choices = [
            remap(self.table.heading_spot(column), f"Swell is {sign}", f"swell_percent:{sign} {column.unit}")
            for sign in ("negative", "positive")
        ]
        if notes_say_swell_is_negative(self.table.notes):
            column.swell_sign = -1 if min(swells, default=-1) < 0 else 1
            what = "the sheet says that swell is negative, and " + (
                "it was read so" if column.swell_sign < 0 else "none is"
            )
            reads_more = -min(swells, default=0) >= max(swells, default=0)
            self._doubt(warnings.SWELL_SIGN, column, what, choices, "caution" if reads_more else "critical")
        elif min(swells, default=0) < 0 and notes_leave_sign_unclear(self.table.notes):
            self._doubt(warnings.SWELL_SIGN, column, "a note on its sign is not understood", choices)
        elif max(swells, default=1) <= 0 and any(self._settles_as_clay(row, column) for row in self.table.rows):
            self._doubt(
                warnings.SWELL_SIGN, column, "no value is positive, even in clay, so none was read as swell", choices
            )

    def _settles_as_clay(self, row: Row, column: LabColumn) -> bool:
        """A plastic clay seldom settles much on wetting. With no limits, the soil may be one."""
        limits = [(each.field, self._value(row, each)) for each in self.table.columns if each.field in _CLAY_LIMITS]
        known = [value >= _CLAY_LIMITS[name] for name, value in limits if name and isinstance(value, float)]
        swell = self._value(row, column)
        return isinstance(swell, float) and swell <= -_MARKED_SETTLEMENT and (any(known) or not known)

    def _check_values(self, column: LabColumn) -> None:
        """Refuse a column whose numbers are not of the size that its heading promises."""
        if column.field not in (*RESULTS, "swell_test_load") or column.rank == GIVEN:
            return
        spec, largest = NUMERIC[column.field], max(map(abs, self._numbers(column)), default=0)
        may_be_fractions = self.table.role == "sheet" or not (column.unit_stated or column.standard_unit)
        marked = (re.search(r"\d ?%", cell) for cell in self._cells(column))
        if column.unit == "%" and 0 < largest <= spec.fraction_below and may_be_fractions and not any(marked):
            reason = (
                f"Its values are at most {format_number(largest, 6)}, so they may be fractions of one. It was not read."
            )
            self._refuse(column, warnings.AMBIGUOUS_NUMBER, reason, self._in_units(column, "fraction", "%"))
        elif column.unit == "fraction" and column.field in LIMITS and largest > NUMERIC["liquid_limit"].fraction_below:
            reason = f"It is said to hold fractions of one, but reaches {format_number(largest, 6)}."
            self._refuse(column, warnings.IMPLAUSIBLE_VALUES, reason, self._in_units(column, "%", "fraction"))
        elif (
            spec.kind is PRESSURE and column.unit == "psf" and not column.unit_stated and 0 < largest < _LEAST_PRESSURE
        ):
            reason = f"It states no unit, and at most {format_number(largest, 6)} is too little for psf."
            self._refuse(column, warnings.IMPLAUSIBLE_VALUES, reason, self._in_units(column, *PRESSURE.factors))
        elif column.field == "swell_percent":
            self._check_swell(column)
        elif column.field == "suction_pf" and largest and SUCTION.convert(largest, column.unit or "") < _LEAST_SUCTION:
            reason = f"In {column.unit} its suctions are all under pF {_LEAST_SUCTION}, which is nearly saturated."
            self._refuse(column, warnings.IMPLAUSIBLE_VALUES, reason, self._in_units(column, *SUCTION.factors))

    def _check_swell(self, column: LabColumn) -> None:
        scale = (column.swell_sign or 1) * (100 if column.unit == "fraction" else 1)
        most = max((scale * value for value in self._numbers(column)), default=0)
        if most > (MOST_FREE_SWELL if column.rank == WEAK else MOST_SWELL):
            swell = format_number(most, 6)
            reason = f"A swell of {swell} % is more likely from a jar of loose soil than from a consolidometer."
            self._refuse(column, warnings.IMPLAUSIBLE_VALUES, reason, self._as_any(column, "swell_percent"))

    def _doubt_heading(self, column: LabColumn) -> None:
        if column.rank == GIVEN or not self._filled(column):
            return
        if column.rank == PARTIAL:
            column.note = f"'{column.unknown}' was not understood."
            if column.field == "borehole":
                self._doubt(warnings.COLUMN_GUESSED, column, "read as the boring", self._as_any(column, "borehole"))
        elif column.field == "percent_finer_2um" and column.size is None:
            choices = self._as_any(column, column.field, *_ALTERNATIVES[column.field])
            self._doubt(warnings.CLAY_SIZE_ASSUMED, column, "read as 2 µm", choices)
        elif column.field == "swell_percent" and column.rank < USUAL and column.load is None:
            what = "read as the swell in a consolidometer, not in a jar"
            self._doubt(warnings.COLUMN_GUESSED, column, what, self._as_any(column, column.field))
        if column.field in RESULTS and (mark := without_footnote(column.heading, in_heading=True)[1]):
            self._doubt(
                warnings.FOOTNOTE_MARK, column, f"the heading is marked {mark}", self._as_any(column, column.field)
            )

    def _explain_unread(self, column: LabColumn, read: set[str]) -> None:
        name = column.resembles
        if not name:
            column.note = "Not a result that is used." if self._filled(column) else ""
            if self.table.role == "sheet" and not column.heading and column.index and any(self._numbers(column)):
                column.note = "It has numbers but no heading."
                self._doubt(warnings.POSSIBLE_COLUMN, column, column.note, self._as_any(column), "caution")
            return
        words = f"'{column.unknown}'" if column.unknown else "its heading"
        if column.ruled_out:
            column.note = f"It is not the natural soil's {WORDS[name]}, as {words} shows."
        else:
            column.note = f"It mentions the {WORDS[name]}, but {words} is not understood."
        is_spare = name in read or (name == "limits" and read & set(LIMITS))
        if name in BY_SIZE and column.size:
            is_spare = any(each.field and each.size == column.size for each in self.table.columns)
        has_values = any(re.search(r"\d", cell) or says_non_plastic(cell) for cell in self._cells(column))
        if not is_spare and has_values:
            itself = [name] if name not in BY_SIZE or column.size else []
            choices = self._as_any(column, *itself, *_ALTERNATIVES.get(name, ()))
            is_compacted = column.ruled_out and re.fullmatch(COMPACTION, column.unknown)
            self._doubt(
                warnings.POSSIBLE_COLUMN,
                column,
                column.note,
                choices,
                "caution" if is_compacted else severity_of_losing(name),
            )

    def _refuse(self, column: LabColumn, kind: WarningKind, reason: str, choices: list[DoubtChoice]) -> None:
        if column.field in _PLACES:
            raise _refuse_mapping(f"{self.table.heading_spot(column)}: {reason} Give its unit.", kind, choices[:-1])
        if self._filled(column):
            self._doubt(kind, column, reason, choices, severity_of_losing(column.field))
        column.field, column.note = None, reason

    def _doubt(
        self,
        kind: WarningKind,
        column: LabColumn,
        what: str,
        choices: list[DoubtChoice],
        severity: Severity | None = None,
    ) -> None:
        self.findings.doubt(kind, self.table.heading_spot(column), what, choices, severity)

    def _as_any(self, column: LabColumn, *names: str) -> list[DoubtChoice]:
        spot = self.table.heading_spot(column)
        words = WORDS | ({} if column.size else {"percent_coarser": "percent retained on No. 200"})
        return [*(remap(spot, f"It is the {words[name]}", name) for name in names), remap(spot, "Ignore it", IGNORE)]

    def _in_units(self, column: LabColumn, *units: str) -> list[DoubtChoice]:
        spot = self.table.heading_spot(column)
        return [
            *(remap(spot, f"Its unit is {unit}", f"{column.field}:{unit}") for unit in units),
            *self._as_any(column),
        ]

    def _cells(self, column: LabColumn) -> Iterator[str]:
        return (cell for row in self.table.rows if (cell := row.cell(column.index)))

    def _filled(self, column: LabColumn) -> bool:
        return any(self._cells(column))

    def _value(self, row: Row, column: LabColumn) -> float | str | None:
        cell = row.cell(column.index)
        if not cell:
            return None
        bare = cell if cell[-1].isdecimal() else _without_marks(cell)
        try:
            return parse_number(bare, self.options.decimal or self.table.decimal)
        except ValueError:
            return None if is_blank(cell) else "NP" if says_non_plastic(cell) else cell

    def _numbers(self, column: LabColumn) -> Iterator[float]:
        return (value for row in self.table.rows if isinstance(value := self._value(row, column), float))


def _without_marks(cell: str) -> str:
    if isinstance(cell, StoredNumber):
        return StoredNumber(cell.split_unit()[0].removesuffix("%"))
    return cell if isinstance(cell, Unreadable) else without_footnote(cell)[0].removesuffix("%")


def _refuse_mapping(message: str, kind: WarningKind, choices: list[DoubtChoice]) -> InputError:
    return InputError("mapping", message, cause=kind.code, choices=choices)
