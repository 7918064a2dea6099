"""DIGGS as tables. A result is known by its property's class, since the names of the test elements vary."""

import csv
import math
import re
from dataclasses import dataclass, field
from typing import Literal

from app.core.display.formatting import format_count, format_number
from app.files.cells import Row
from app.files.limits import Tally, check_limit
from app.files.tables.withdrawn import find_withdrawal
from app.lab import warnings
from app.lab.columns.fields import RESULTS, unit_named
from app.lab.columns.headings import PARTIAL, interpret_heading
from app.lab.findings import ImportFindings, choose
from app.lab.formats.diggs_document import (
    DiggsDocument,
    HoleLocation,
    PlacedFeature,
    Property,
    ReferenceSystem,
    read_document,
)
from app.lab.formats.tables import MAX_TABLES, LabColumn, LabTable, Spot, short
from app.lab.options import ImportOptions
from app.lab.samples.records import UNNAMED

# The borehole, the top, the bottom, and any words on the specimen's state.
_PLACE_COLUMNS = 4
# DIGGS defines its free swell under 1 kPa.
_FREE_SWELL_LOAD = 20.0


def read_diggs(text: str, options: ImportOptions, findings: ImportFindings) -> tuple[list[LabTable], list[str]]:
    """Tables of results, samples and strata; and the classes of all the properties measured."""
    document = read_document(text)
    builder = _Builder(document, options, findings)
    for activity in document.activities.values():
        builder.add("SamplingActivity", "samples", activity, [], [(activity.line, [])])
    for strata in document.strata.values():
        for stratum in strata:
            columns = [LabColumn(_PLACE_COLUMNS, "lithDescription", "description")]
            columns.append(LabColumn(_PLACE_COLUMNS + 1, "classificationCode", "uscs"))
            builder.add(
                "LithologyObservation", "log", stratum, columns, [(stratum.line, [stratum.description, stratum.symbol])]
            )
    for test in document.tests:
        builder.add_results(test)
        builder.add_grading(test)
    classes = dict.fromkeys(each.names[0] for test in document.tests for each in test.properties)
    return list(builder.tables.values()), list(classes)


@dataclass
class _Builder:
    document: DiggsDocument
    options: ImportOptions
    findings: ImportFindings
    tables: dict[tuple[object, ...], LabTable] = field(default_factory=dict)
    tally: Tally = field(default_factory=Tally)
    kinds_passed_over: set[str] = field(default_factory=set)

    def add_results(self, test: PlacedFeature) -> None:
        columns = [_column(index, each) for index, each in enumerate(test.properties, _PLACE_COLUMNS)]
        if not any(column.field in RESULTS or column.resembles for column in columns):
            kind = short(", ".join(column.heading for column in columns), 200)
            if kind and kind not in self.kinds_passed_over:
                self.kinds_passed_over.add(kind)
                self.findings.pass_over(Spot("Test", test.line), f"This test and all like it are not used: {kind}.")
            return
        if test.is_compaction:
            self.findings.pass_over(Spot("Test", test.line), "A test on compacted soil, not in its natural state.")
            return
        location = self._location(test)
        is_one = not location.is_linear or (location.is_extent and len(location.positions) <= 2)
        count = 1 if is_one else max(len(location.positions), 1)
        tuples = _tuples(test, count)
        if tuples is None:
            reason = f"The values do not match {len(columns)} properties at {format_count(count, 'position')}."
            self.findings.lose(Spot("Test", test.line), reason)
        else:
            self.add("Test", "tests", test, columns, [(test.line, values) for values in tuples], each_its_own=count > 1)

    def add_grading(self, test: PlacedFeature) -> None:
        for form in list(dict.fromkeys(row.form for row in test.grading))[:100]:
            size_unit, element, share_unit = form
            name = "percent_passing" if element == "percentPassing" else "percent_retained"
            columns = [
                LabColumn(_PLACE_COLUMNS, "particleSize", "particle_size", _unit(size_unit)),
                LabColumn(_PLACE_COLUMNS + 1, element, name, _unit(share_unit)),
            ]
            rows = [(row.line, [row.size, row.share]) for row in test.grading if row.form == form]
            self.add("Grading", "tests", test, columns, rows)

    def add(
        self,
        name: str,
        role: Literal["tests", "samples", "log"],
        placed: PlacedFeature,
        columns: list[LabColumn],
        rows: list[tuple[int, list[str]]],
        each_its_own: bool = False,
    ) -> None:
        """Add rows at the placed thing's depth, or with `each_its_own`, one at each of its positions."""
        location = self._location(placed)
        borehole, unit = self._borehole(placed, location), self.document.find_method(location.system).unit
        if not self._is_depth(Spot(name, placed.line), location, role):
            return
        if role == "tests" and not borehole:
            self.findings.warn(warnings.BOREHOLE_ASSUMED, f"tests that name none are taken as those of {UNNAMED}")
        if plunge := self.document.inclined.get(self.document.systems.get(location.system, ReferenceSystem()).feature):
            self.findings.warn(warnings.INCLINED_BORING, f"{borehole} at {format_number(plunge, 6)}°")
        state = placed.state or self.document.sample_states.get(placed.sample, "")
        decimal: Literal[".", ","] = "," if placed.values.get("decimal") == "," else "."
        key = (name, unit, decimal, *((column.heading, column.field, column.unit) for column in columns))
        if key not in self.tables:
            place = [LabColumn(0, "samplingFeature", "borehole"), LabColumn(1, "location", "top", unit)]
            place += [LabColumn(2, "location end", "bottom", unit), LabColumn(3, "")]
            self.tables[key] = LabTable(name, role, [*place, *columns], [], placed.line, decimal)
            check_limit(len(self.tables), MAX_TABLES, "kinds of test")
        for at, (line, values) in enumerate(rows):
            ends = location.positions[at : at + 1] if each_its_own else location.positions[:2]
            ends = [_vertical(end, plunge) for end in ends] if plunge else ends
            # Positions always have a decimal point, whatever mark the values declare.
            top, bottom = (*(end.replace(".", decimal) for end in ends), "", "")[:2]
            self.tally.add_row(len(values))
            cells = (borehole or UNNAMED, top, bottom, state, *values)
            self.tables[key].rows.append(Row(line, cells, withdrawal=find_withdrawal(cells) if state else None))

    def _is_depth(self, spot: Spot, location: HoleLocation, role: str) -> bool:
        method, system = self.document.find_method(location.system), self.document.systems.get(location.system)
        if not (method.is_depth and location.is_linear):
            note = self.findings.lose if role == "tests" else self.findings.pass_over
            note(spot, "Its position is on a map, within a core or measured upward, and is not a depth.")
            return False
        if system and role == "tests" and self.options.ground_level is None:
            name, choices = self.document.names[system.feature], [choose("Give the ground's depth", "ground_level")]
            if method.from_referent:
                self.findings.doubt(warnings.DEPTH_DATUM, Spot(), f"{name} is measured from a reference point", choices)
        return True

    def _activity(self, placed: PlacedFeature) -> PlacedFeature | None:
        return self.document.activities.get(self.document.activity_of_sample.get(placed.sample, ""))

    def _location(self, placed: PlacedFeature) -> HoleLocation:
        """Its own location, or failing that its sample's."""
        for each in filter(None, (placed, self._activity(placed))):
            location = self.document.locations.get(each.location.target, each.location)
            if location.positions:
                return location
        return placed.location

    def _borehole(self, placed: PlacedFeature, location: HoleLocation) -> str:
        activity = self._activity(placed)
        measured_along = self.document.systems.get(location.system, ReferenceSystem()).feature
        features = [feature for feature in (placed.feature, measured_along, activity and activity.feature) if feature]
        known = (self.document.names[feature] for feature in features if feature in self.document.names)
        return next(known, features[0] if features else "")


def _column(index: int, measured: Property) -> LabColumn:
    heading = measured.names[0] or measured.names[1]
    coded, written = (interpret_heading(name) for name in reversed(measured.names))
    # The code list's name decides, wherever it says anything.
    meaning = coded if coded.field or coded.resembles else written
    if meaning.rank <= PARTIAL or meaning.field not in (*RESULTS, "uscs"):
        return LabColumn(index, heading, resembles=meaning.resembles, unknown=meaning.unknown)
    if "free_swell_value" in measured.names:
        return LabColumn(index, heading, meaning.field, _unit(measured.unit), load=_FREE_SWELL_LOAD)
    return LabColumn(index, heading, meaning.field, _unit(measured.unit), size=meaning.size, order=meaning.order)


def _vertical(position: str, plunge: float) -> str:
    try:
        return f"{float(position) * math.sin(math.radians(plunge)):.3f}"
    except ValueError:
        return position


def _unit(written: str) -> str | None:
    return unit_named(written) or written or None


def _tuples(test: PlacedFeature, count: int) -> list[list[str]] | None:
    """`count` tuples of one value for each property, with null values blank; None if the text does not hold that."""
    text, width = test.values.text.strip(), len(test.properties)
    within, between = test.values.get("cs")[:1] or ",", test.values.get("ts").strip()
    if not text:
        return [[""] * width] * count
    if count == 1:
        pieces = [" ".join(text.split()).removesuffix(between)]
    else:
        pieces = text.strip(between).split(between) if between else re.findall(r'(?:"[^"]*"|[^\s"])+', text)
    try:
        tuples = list(csv.reader((piece.strip() for piece in pieces), delimiter=within, skipinitialspace=True))
    except (csv.Error, ValueError):
        return None
    # Some files declare commas and then separate their values by spaces.
    if count == 1 and within not in text and len(text.split()) == width:
        tuples = [text.split()]
    if len(tuples) != count or any(len(values) != width for values in tuples):
        return None
    return [
        [
            "" if value.strip() == each.null else value.strip()
            for value, each in zip(values, test.properties, strict=True)
        ]
        for values in tuples
    ]
