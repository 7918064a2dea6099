"""What a DIGGS 2.5 to 3 document holds, gathered in one pass. Its parts point at each other by `gml:id`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from app.core.errors import InputError
from app.files.formats.safe_xml import Element, count_elements, walk_xml
from app.files.limits import check_limit
from app.files.tables.withdrawn import find_withdrawal
from app.lab.columns.fields import RESULTS, unit_named
from app.lab.columns.headings import interpret_heading
from app.lab.formats.tables import short
from app.lab.profiles.logged_soil import group_symbol
from app.lab.samples.treatment import remoulding_in, treatment_in

# Lower than for a workbook, since each part of the document is held whole while it is read.
MAX_ELEMENTS = 1_000_000
_LOCATIONS = ("LinearExtent", "PointLocation", "MultiPointLocation")
_COMPACTION = re.compile(r"Compaction|Proctor|CBR|MCV|RelativeDensity")


@dataclass(slots=True)
class Node:
    element: Element
    children: list["Node"]

    def all(self, *names: str) -> Iterator["Node"]:
        """The outermost descendants with one of the names."""
        for child in self.children:
            if child.element.name in names:
                yield child
            elif child.children:
                yield from child.all(*names)

    def first(self, *names: str) -> "Node":
        """Return the first descendant with one of the names, or an empty node."""
        return next(self.all(*names), _NOTHING)

    def child(self, *names: str) -> "Node":
        """Return the first child with one of the names, or an empty node."""
        return next((child for child in self.children if child.element.name in names), _NOTHING)

    @property
    def text(self) -> str:
        """The element's own text, without the space around it."""
        return self.element.text.strip()

    @property
    def id(self) -> str:
        """The element's `gml:id`, by which others point to it."""
        return self.element.get("id")

    @property
    def target(self) -> str:
        """The id of the element that this one points to, if it is a reference."""
        return _fragment(self.element.get("href"))


_NOTHING = Node(Element("", {}, 0, None, 0), [])


def _fragment(reference: str) -> str:
    return reference.rpartition("#")[2]


@dataclass(frozen=True)
class HoleLocation:
    """Positions along the hole that `system` measures; or, with `target`, a pointer to another location."""

    positions: list[str]
    system: str = ""
    is_extent: bool = False
    target: str = ""
    # Positions of two or three dimensions are map coordinates.
    is_linear: bool = True


@dataclass(frozen=True)
class ReferenceSystem:
    """How positions are measured along a feature. `method` is the id of its method, here or in DIGGS's dictionary."""

    feature: str = ""
    method: str = ""


@dataclass(frozen=True)
class Method:
    unit: str | None
    from_referent: bool
    is_depth: bool


@dataclass(frozen=True)
class Property:
    """`names` are the property's class as written and as its code list calls it."""

    names: tuple[str, str]
    unit: str
    null: str


@dataclass
class PlacedFeature:
    """A test, a sampling activity or a stratum, and what says where it lies."""

    line: int
    feature: str
    location: HoleLocation
    sample: str = ""
    description: str = ""
    symbol: str = ""
    # Words that show its specimen to be treated, remoulded or withdrawn.
    state: str = ""
    properties: tuple[Property, ...] = ()
    values: Element = field(default_factory=lambda: _NOTHING.element)
    grading: list["GradingRow"] = field(default_factory=list)
    is_compaction: bool = False


class GradingRow(NamedTuple):
    line: int
    size: str
    share: str
    # The unit of the size; the element that holds the share; and its unit.
    form: tuple[str, str, str]


@dataclass
class DiggsDocument:
    names: dict[str, str] = field(default_factory=dict)
    systems: dict[str, ReferenceSystem] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    # The angle from the horizontal, in degrees, of each boring that is not vertical.
    inclined: dict[str, float] = field(default_factory=dict)
    sample_states: dict[str, str] = field(default_factory=dict)
    locations: dict[str, HoleLocation] = field(default_factory=dict)
    activities: dict[str, PlacedFeature] = field(default_factory=dict)
    activity_of_sample: dict[str, str] = field(default_factory=dict)
    strata: dict[str, list[PlacedFeature]] = field(default_factory=dict)
    tests: list[PlacedFeature] = field(default_factory=list)

    def find_method(self, system: str) -> Method:
        """Return how positions are measured in a reference system."""
        name = self.systems.get(system, ReferenceSystem()).method
        if name in self.methods:
            return self.methods[name]
        # Version 3 points at a dictionary of methods, named like "md_ft", "reference_md_m" or "core_bottom_up_in".
        return Method(unit_named(name.rpartition("_")[2]), name.startswith("reference"), not name.startswith("core"))

    def take(self, holder: Node) -> None:
        """Take what is needed from one child of the root."""
        # Some programs write a sample or a test without the property that should hold it.
        for node in [holder] if holder.element.name[0].isupper() else holder.children:
            self.locations |= {place.id: _location(place) for place in node.all(*_LOCATIONS) if place.id}
            name, feature = node.element.name, _feature(node)
            if holder.element.name == "samplingFeature" or name in ("Borehole", "TrialPit", "SamplingFeature"):
                self._take_feature(node)
            elif name == "SamplingActivity":
                self.activities[node.id] = PlacedFeature(
                    node.element.line, feature, _held(node.child("samplingLocation"))
                )
            elif name == "Sample":
                self._take_sample(node, feature)
            elif name == "LithologySystem":
                # A second system describes the same ground again, in another classification.
                self.strata.setdefault(feature, [_stratum(each, feature) for each in node.all("LithologyObservation")])
            elif name == "Test":
                self.tests += _tests(node, feature)
            elif name.endswith("Test"):
                self.tests.append(_test_of_elements(node, holder))

    def _take_feature(self, node: Node) -> None:
        self.names[node.id] = node.child("name").text or node.id
        plunge = node.child("plunge")
        if plunge.element.get("uom") == "dega" and re.fullmatch(r"[-+]?[1-7]\d(\.\d*)?", plunge.text):
            self.inclined[node.id] = abs(float(plunge.text))
        for system in node.all("LinearSpatialReferenceSystem", "LinearSRS"):
            method = system.first("LinearReferencingMethod")
            name = method.id or system.first("lrm").target or system.id
            self.systems[system.id] = ReferenceSystem(node.id, name)
            if method.children:
                is_depth = method.first("positiveDirection").text != "upward"
                is_relative = method.first("type").text == "relative"
                self.methods[name] = Method(unit_named(method.first("units").text), is_relative, is_depth)

    def _take_sample(self, node: Node, feature: str) -> None:
        self.activity_of_sample[node.id] = node.child("samplingActivityRef").target
        self.sample_states[node.id] = _state(node)
        ends = [end for name in ("topDepth", "bottomDepth") if (end := node.first(name)).text]
        if ends:
            positions = [f"{end.text} {end.element.get('uom')}".strip() for end in ends]
            self.activities[node.id] = PlacedFeature(
                node.element.line, feature, HoleLocation(positions, is_extent=True)
            )
            self.activity_of_sample[node.id] = node.id


def read_document(text: str) -> DiggsDocument:
    """Gather a DIGGS document's borings, samples, strata and tests."""
    document = DiggsDocument()
    closed: dict[int, list[Node]] = {}

    def visit(element: Element) -> None:
        node = Node(element, closed.pop(element.depth + 1, []))
        root = element if element.depth == 0 else element.parent if element.depth == 1 else None
        if root and root.name != "Diggs":
            raise InputError("file", f"This XML is not DIGGS: its root is <{short(root.name)}>, not <Diggs>.")
        if element.depth == 1:
            document.take(node)
        else:
            closed.setdefault(element.depth, []).append(node)

    # An XML declaration must come first, so blank lines before it are moved after it to keep the line numbers.
    body = text.lstrip("\ufeff \t\r\n")
    blank_lines = "\n" * text.count("\n", 0, len(text) - len(body))
    content = body.replace(">", f">{blank_lines}", 1).encode(errors="replace")
    check_limit(count_elements(content), MAX_ELEMENTS, "XML elements")
    walk_xml(content, visit, "utf-8")
    return document


def _feature(node: Node) -> str:
    links = ("samplingFeatureRef", "relatedSamplingFeatureRef", "samplingFeature", "boreholeRef", "borehole")
    return next((target for name in links if (target := node.child(name).target)), "")


def _location(place: Node) -> HoleLocation:
    lists = list(place.all("pos", "posList"))
    system = next(filter(None, (node.element.get("srsName") for node in (place, *lists))), "")
    positions = [position for node in lists for position in node.text.split()]
    is_linear = all(node.element.get("srsDimension") in ("", "1") for node in (place, *lists))
    return HoleLocation(positions, _fragment(system), place.element.name == "LinearExtent", is_linear=is_linear)


def _held(holder: Node) -> HoleLocation:
    return HoleLocation([], target=holder.target) if holder.target else _location(holder.first(*_LOCATIONS))


def _stratum(observation: Node, feature: str) -> PlacedFeature:
    names = ("lithDescription", "classificationCode", "legendCode", "unitName")
    texts = [observation.first(name).text for name in names]
    # Exports from gINT may give a stratum's class only as the graphic of its log.
    graphics = (each for each in observation.all("Parameter") if each.child("parameterName").text == "Graphic")
    texts += [each.child("parameterValue").text for each in graphics]
    description = next((text for text in texts if text and text[0] != "@"), texts[0])
    codes = (observation.first(name).text for name in ("classificationCode", "legendCode"))
    symbol = next((code for code in codes if code and group_symbol(code) == code), "")
    location = _held(observation.child("location"))
    return PlacedFeature(observation.element.line, feature, location, description=description, symbol=symbol)


def _state(node: Node) -> str:
    notes = list(node.all("description", "content", "condition", "reconstitutedSpecimenPreparationInfo"))
    texts = ["reconstituted" if note.element.name.startswith("recon") else note.text for note in notes]
    withdrawal = find_withdrawal(tuple(texts))
    return treatment_in(*texts) or (short(texts[withdrawal.column or 0], 200) if withdrawal else remoulding_in(*texts))


def _grading(procedure: Node) -> Iterator[GradingRow]:
    for point in procedure.all("Grading", "Sedimentation"):
        size, share = point.child("particleSize", "particleDiameter"), point.child("percentPassing")
        share = share if share.text or not point.child("percentRetained").text else point.child("percentRetained")
        form = (short(size.element.get("uom")), share.element.name or "percentPassing", short(share.element.get("uom")))
        yield GradingRow(point.element.line, size.text, share.text, form)


def _leaves(node: Node) -> Iterator[Node]:
    for child in node.children:
        yield from _leaves(child) if child.children else [child]


def _test_of_elements(test: Node, holder: Node) -> PlacedFeature:
    """A test outside the schema, whose results are elements such as <liquidLimit>."""
    results = [leaf for leaf in _leaves(test) if leaf.text and interpret_heading(leaf.element.name).field in RESULTS]
    return PlacedFeature(
        test.element.line,
        _feature(test) or _feature(holder),
        _held(test.first("location")),
        holder.first("sample", "sampleRef").target,
        state=_state(test),
        properties=tuple(Property((leaf.element.name, ""), short(leaf.element.get("uom")), "") for leaf in results),
        values=Element("", {"cs": "|"}, test.element.line, None, 0, "|".join(leaf.text for leaf in results)),
        is_compaction=bool(_COMPACTION.search(test.element.name)),
    )


def _tests(test: Node, feature: str) -> Iterator[PlacedFeature]:
    procedure = test.child("procedure")
    grading, state = list(_grading(procedure)), _state(test)
    is_compaction = any(_COMPACTION.search(kind.element.name) for kind in procedure.children)
    sample = test.first("sampleRef").target
    for result in list(test.all("TestResult")) or [test]:
        values = result.first("dataValues").element
        yield PlacedFeature(
            values.line or test.element.line,
            feature,
            _held(result.child("location")),
            sample,
            properties=tuple(map(_property, sorted(result.all("Property"), key=_index))),
            values=Element(values.name, values.attributes, values.line, None, 0, values.text),
            grading=grading,
            state=state,
            is_compaction=is_compaction,
        )
        grading = []


def _index(node: Node) -> int:
    index = node.element.get("index")
    return int(index) if index.isdecimal() and len(index) < 9 else 0


def _property(node: Node) -> Property:
    kind = node.child("propertyClass")
    names = (short(kind.text, 120), short(kind.element.get("codeSpace").partition("#")[2], 120))
    return Property(names, short(node.child("uom").text), node.child("nullValue").text)
