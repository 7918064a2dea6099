"""The charts that the soil calculations read: the built-in ones in `data/charts/`, or a firm's own in the same form."""

import hashlib
import json
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator

from app import DATA
from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.models import Basis, Document, Edition, Model, Name, Request, Text
from app.core.units import NUMBER, PF
from app.core.working import Working
from app.soil.charts.printed_tables import YmTables
from app.soil.editions import SOIL_RULES
from app.soil.index_tests.minerals import Array, Mineral, Numbers
from app.soil.lift import EdgeDistance

THORNTHWAITE_INDEX = NUMBER("Thornthwaite moisture index.", -100, 5000)
CurveKind = Literal["suction", "center_e_m", "edge_e_m"]


class Provenance(Model):
    source: Text = Field("", description="Where the values come from; shown in the working.")
    basis: Basis = Field("given", description="A firm's own chart always shows as `given`.")


class SuctionPoint(Provenance):
    index: Annotated[float, THORNTHWAITE_INDEX]
    suction_pf: Annotated[float, PF("Equilibrium suction.", 1, 7)]

    @property
    def value(self) -> float:
        """What the curve gives at this index: the suction."""
        return self.suction_pf


class DistancePoint(Provenance):
    index: Annotated[float, THORNTHWAITE_INDEX]
    e_m: EdgeDistance

    @property
    def value(self) -> float:
        """What the curve gives at this index: e_m."""
        return self.e_m


Point = TypeVar("Point", SuctionPoint, DistancePoint)


class Curve(Document, Provenance, Generic[Point]):
    points: list[Point] = Field(min_length=2, max_length=1000, description="In any order; straight lines join them.")

    @model_validator(mode="after")
    def _one_value_for_each_index(self) -> Self:
        for left, right in pairwise(self.ordered):
            if left.index == right.index:
                raise InputError("points", f"There are two points at index {format_number(left.index)}.")
        return self

    @cached_property
    def ordered(self) -> list[Point]:
        """The curve's points, by rising Thornthwaite index."""
        return sorted(self.points, key=lambda point: point.index)

    @cached_property
    def columns(self) -> tuple[list[float], list[float]]:
        """The points' indices and their values, as two lists to interpolate in."""
        return [point.index for point in self.ordered], [point.value for point in self.ordered]

    def at(self, index: float | Array) -> Any:
        """Beyond the ends the value is held."""
        return np.interp(index, *self.columns)

    def points_around(self, index: float) -> list[Point]:
        """The one or two points that the value at this index rests on."""
        above = bisect_left(self.columns[0], index)
        around = self.ordered[max(above - 1, 0) : above + 1]
        return around[-1:] if around[-1].index == index else around


class SuctionCurve(Curve[SuctionPoint]):
    kind: Literal["suction"] = Field(description="Equilibrium suction against the index.")


class DistanceCurve(Curve[DistancePoint]):
    kind: Literal["center_e_m", "edge_e_m"] = Field(description="e_m of one lift mode against the index.")


Activity = Annotated[float, NUMBER("", 0, 1000)]


class MineralRegion(Model):
    mineral: Mineral = Field(description="The mineral of the samples inside.")
    polygon: list[tuple[Activity, Activity]] = Field(min_length=3, max_length=100, description="Corners as [Ac, CEAc].")

    @model_validator(mode="after")
    def _has_an_inside(self) -> Self:
        if sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in self.sides) == 0:
            raise InputError("polygon", "Encloses no area. List the corners in order around the region.")
        return self

    @cached_property
    def sides(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        """Each side of the region's polygon, as its two corners."""
        return list(pairwise([*self.polygon, self.polygon[0]]))

    def holds(self, ac: Numbers, ceac: Numbers) -> Any:
        """Counts the sides to the right of the point. A region holds its left and lower boundaries, not the others."""
        inside: Any = False
        for (x1, y1), (x2, y2) in self.sides:
            if y1 != y2:
                inside = inside ^ (((y1 > ceac) != (y2 > ceac)) & (ac < x1 + (ceac - y1) * (x2 - x1) / (y2 - y1)))
        return inside


class MineralRegions(Document, Provenance):
    kind: Literal["mineral_regions"] = Field(description="Clay minerals on the plane of Ac and CEAc.")
    regions: list[MineralRegion] = Field(min_length=1, max_length=20, description="The first that holds a sample wins.")
    elsewhere: Mineral = Field("montmorillonite", description="The mineral of a sample in no region.")

    def mineral_at(self, ac: float, ceac: float) -> Mineral:
        """Return the mineral of the first region that holds this point."""
        for region in self.regions:
            if region.holds(ac, ceac):
                return region.mineral
        return self.elsewhere


Chart = SuctionCurve | DistanceCurve | MineralRegions | YmTables
CHART_MODELS: dict[str, type[Chart]] = {
    "suction": SuctionCurve,
    "center_e_m": DistanceCurve,
    "edge_e_m": DistanceCurve,
    "mineral_regions": MineralRegions,
    "ym_table": YmTables,
}


def read_chart(content: Any) -> Chart:
    """Validate a chart's JSON as the kind that it names."""
    kind = content.get("kind") if isinstance(content, dict) else None
    if not isinstance(kind, str) or kind not in CHART_MODELS:
        raise InputError("kind", f"Must be one of {', '.join(CHART_MODELS)}.")
    return CHART_MODELS[kind].model_validate(content)


class ChartedRequest(Request):
    charts: list[Name] = Field(
        [], max_length=len(CHART_MODELS), description="A firm's stored charts to use, each as `name` or `name@version`."
    )


ChartT = TypeVar("ChartT", bound=Chart, covariant=True)


@dataclass(frozen=True)
class Cited(Generic[ChartT]):
    chart: ChartT
    source: str
    basis: Basis


@cache
def _built_in(name: str) -> tuple[Cited[Chart], str]:
    content = json.loads((DATA / "charts" / f"{name}.json").read_bytes())
    fingerprint = hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]
    return Cited(read_chart(content), content["source"], content["basis"]), fingerprint


class Charts:
    """The charts in force for one request: those that it names, and its edition's for the rest."""

    def __init__(self, edition: Edition, names: list[str], working: Working) -> None:
        self.edition, self.rules = edition, SOIL_RULES[edition]
        self._working = working
        self._own: dict[str, Cited[Any]] = {}
        for number, name in enumerate(names):
            stored = working.stored("chart", name, f"charts.{number}")
            chart = read_chart(stored.content)
            if chart.kind in self._own:
                raise InputError(f"charts.{number}", f"This is a second {chart.kind} chart. Name one of each kind.")
            source = f"Chart '{stored.name}', version {stored.version}" + (f": {chart.source}" if chart.source else "")
            self._own[chart.kind] = Cited(chart, source, "given")

    def for_edition(self, edition: Edition) -> "Charts":
        """The same firm's charts, with another edition's for the rest."""
        other = Charts(edition, [], self._working)
        other._own = self._own
        return other

    def is_own(self, kind: str) -> bool:
        """Say whether the request names a firm's chart of this kind."""
        return kind in self._own

    def curve(self, kind: CurveKind) -> Cited[SuctionCurve | DistanceCurve]:
        """Return the curve in force, with its source."""
        return self._own.get(kind) or self._default(f"{self.rules.charts}-{kind}")

    def mineral_regions(self) -> Cited[MineralRegions]:
        """Return the mineral chart in force, with its source."""
        return self._own.get("mineral_regions") or self._default("mineral_regions")

    def ym_tables(self) -> Cited[YmTables] | None:
        """Return a firm's printed y_m tables, if the request names any."""
        return self._own.get("ym_table")

    def _default(self, name: str) -> Cited[Any]:
        cited, self._working.versions[f"built-in:{name}"] = _built_in(name)
        return cited
