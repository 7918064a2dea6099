"""One borehole's samples as layers from the surface down."""

from dataclasses import dataclass, field, replace
from typing import Any

from app.core.display.formatting import format_number
from app.core.units import FEET
from app.lab import warnings
from app.lab.columns.fields import WORDS
from app.lab.findings import SHALLOW, ImportFindings, choose
from app.lab.formats.tables import Spot, short
from app.lab.models import Borrowing, Pairing, Profile, ProfileLayer
from app.lab.options import ImportOptions
from app.lab.profiles.boring_log import LoggedStratum
from app.lab.profiles.extents import Extents, LayerExtent
from app.lab.profiles.ground import FINE_GRAINED, SampledGround, has_limits, plasticity
from app.lab.profiles.pairing import OF_OWN_DEPTH, SAME_DEPTH, SAME_SOIL_POINTS, PairedLayer
from app.lab.samples.finishing import FinishedSample
from app.lab.samples.gathering import label

# The most that the soil calculation takes.
MOST_LAYERS = 200
DEEPEST = 500.0
_SAND_CHOICES = [
    choose("It takes its neighbour's limits", "untested_sand", "neighbour"),
    choose("It is non-plastic", "untested_sand", "non_plastic"),
]
_MISSING = {
    "liquid_limit": warnings.MISSING_LIMITS,
    "percent_finer_2um": warnings.MISSING_CLAY_FRACTION,
    "percent_passing_200": warnings.MISSING_FINES,
}


def pairing_rule(options: ImportOptions) -> str:
    """Say in words how samples become layers, with these options."""
    reach, distance = FEET.show(options.reach, 3), FEET.show(options.pairing_distance, 3)
    return (
        "Each sample with limits, or with a swell, suction or expansion test, makes a layer; of two at one depth, the "
        "more plastic. Layers meet at a logged change of soil, or else halfway between samples, and extend at most "
        f"{reach} beyond their sample. Ground further away is an untested layer. So is another logged soil beside a "
        "more plastic sample, logged clay beside a sand, and logged rock or peat. "
        "A grading, CEC or swell that a sample lacks comes from "
        f"the nearest sample within {distance} (limits: within {reach}), unless that is another soil by the log, by "
        f"its USCS group, by being non-plastic, or by more than {SAME_SOIL_POINTS} points of liquid limit or fines."
    )


@dataclass
class ProfileBuilder:
    borehole: str
    ground: SampledGround
    options: ImportOptions
    findings: ImportFindings
    # For each layer, the sample that each of its values comes from.
    donors: list[dict[str, FinishedSample]] = field(default_factory=list)
    # Why a sample's limits make no layer, by its number.
    set_aside: dict[int, str] = field(default_factory=dict)

    def profile(self) -> Profile:
        """Build the boring's layers, each with where its values come from."""
        self.set_aside = self.ground.check_limits(self.options.trust_tests, self.findings)
        tested = [PairedLayer(each, self.ground, self.options).fill() for each in self._anchors()[: MOST_LAYERS + 1]]
        if not tested:
            self.findings.warn(warnings.NO_LIMITS, self.borehole)
        built: list[tuple[ProfileLayer, Pairing]] = []
        for extent in Extents(tested, self.ground, self.options.reach).layers() if tested else []:
            if extent.ground.bottom > DEEPEST - SAME_DEPTH or len(built) == MOST_LAYERS:
                self.findings.warn(warnings.PROFILE_CUT_SHORT, f"{self.borehole} at {FEET.show(extent.ground.top)}")
                break
            built.append(self._tested(extent, extent.paired) if extent.paired else self._untested(extent.ground))
        return Profile(
            borehole=self.borehole, layers=[layer for layer, _ in built], pairings=[pairing for _, pairing in built]
        )

    def _anchors(self) -> list[FinishedSample]:
        """The samples that make layers. Suctions alone make none, since they say nothing of the soil."""
        samples = self.ground.samples
        if not any(
            has_limits(each.sample) or _has(each, "swell_percent", "cole", "shrink_swell_index") for each in samples
        ):
            return []
        anchors: list[FinishedSample] = []
        for each in samples:
            if not has_limits(each.sample) and not _has(each, "swell_percent", *OF_OWN_DEPTH):
                continue
            if not anchors or each.middle - anchors[-1].middle > SAME_DEPTH:
                anchors.append(each)
                continue
            other, anchors[-1] = sorted((each, anchors[-1]), key=_expansiveness)
            if has_limits(other.sample):
                self.findings.warn(warnings.TWO_SAMPLES_AT_ONE_DEPTH, label(each.sample))
                self.set_aside[other.number] = "A sample at the same depth is no less plastic, and makes the layer."
        return anchors

    def _untested(self, ground: LoggedStratum) -> tuple[ProfileLayer, Pairing]:
        top, bottom = ground.top, ground.bottom
        if ground.kind == "granular" and self.options.untested_sand == "non_plastic":
            return self._assumed_sand(ground)
        logged = f" {short(ground.soil, 40)}" if ground.soil else ""
        self.findings.warn(
            warnings.UNTESTED_DEPTH,
            f"{self.borehole} from {_span(top, bottom)}",
            "caution" if top < SHALLOW else "note",
        )
        if ground.kind == "granular" and self.options.untested_sand is None and top < SHALLOW:
            what = "Untested sand or gravel is taken to move like its more plastic neighbour, which is on the safe side"
            self.findings.doubt(warnings.UNTESTED_DEPTH, Spot(), what, _SAND_CHOICES, "note")
        pairing = Pairing(top=top, bottom=bottom, sample=None, missing=["liquid_limit", "plastic_limit"])
        # A fine soil's own grading is better than a neighbour's.
        within = (each for each in self.ground.samples if top <= each.middle < bottom and not has_limits(each.sample))
        finest = max(within, key=lambda each: each.sample.percent_passing_200 or 0, default=None)
        values = {}
        if finest and (fines := finest.sample.percent_passing_200 or 0) >= FINE_GRAINED:
            clay = finest.sample.percent_finer_2um
            values = {"percent_passing_200": fines} | ({"percent_finer_2um": clay} if clay and clay <= fines else {})
            pairing.borrowed.append(Borrowing(fields=list(values), sample=finest.number, distance=0))
        self.donors.append(dict.fromkeys(values, finest) if finest else {})
        return _layer(ground, f"Untested{logged}, {_span(top, bottom)}", values), pairing

    def _assumed_sand(self, ground: LoggedStratum) -> tuple[ProfileLayer, Pairing]:
        span = _span(ground.top, ground.bottom)
        self.findings.warn(warnings.ASSUMED_VALUES, f"non-plastic for the sand in {self.borehole} from {span}")
        self.donors.append({})
        layer = _layer(ground, f"{short(ground.soil, 40)}, {span} (assumed non-plastic)", {"non_plastic": True})
        return layer, Pairing(top=ground.top, bottom=ground.bottom, sample=None, assumed=["non_plastic"])

    def _tested(self, extent: LayerExtent, paired: PairedLayer) -> tuple[ProfileLayer, Pairing]:
        ground, own = extent.ground, paired.own
        soils = [f"'{short(each.soil, 40)}' at {FEET.show(each.top)}" for each in extent.covers]
        pairing = Pairing(
            top=ground.top,
            bottom=ground.bottom,
            sample=own.number,
            borrowed=paired.borrowed,
            assumed=paired.assumed,
            missing=paired.missing,
            notes=[*dict.fromkeys(paired.notes), *(f"It also stands for {soil}." for soil in soils)],
        )
        if soils:
            kind = (
                warnings.NON_PLASTIC_COVERS_OTHER_SOIL
                if paired.limits.non_plastic
                else warnings.LAYER_COVERS_OTHER_SOIL
            )
            self.findings.warn(kind, f"{label(own.sample)} for {soils[0]}")
        self._warn(own, pairing)
        # A layer cut in two keeps a suction only where its sample lies.
        is_at_sample = ground.top - SAME_DEPTH <= own.middle <= ground.bottom + SAME_DEPTH
        values = {name: value for name, value in paired.values.items() if is_at_sample or name != "suction_pf"}
        if values.get("non_plastic") and ground.kind == "clay":
            # The caller has overruled the log, so the soil calculation must not weigh it again.
            ground = replace(ground, uscs="", description="")
        self.donors.append({name: donor for name, donor in paired.donors.items() if name in values})
        return _layer(ground, _name(own, ground, pairing), values), pairing

    def _warn(self, own: FinishedSample, pairing: Pairing) -> None:
        warn, where = self.findings.warn, label(own.sample)
        for each in pairing.borrowed:
            origin = f"{FEET.show(each.distance, 3)} away" if each.distance else "the same depth"
            warn(warnings.BORROWED_VALUES, f"{where} takes its {WORDS[each.fields[0]]} from {origin}")
        for name in pairing.assumed:
            warn(
                warnings.ASSUMED_VALUES,
                f"{WORDS[name]} of {format_number(getattr(self.options, f'assumed_{name}'), 6)} % for {where}",
            )
        for name in pairing.missing:
            if name in _MISSING:
                warn(_MISSING[name], where)
        if max(own.sample.top - pairing.top, pairing.bottom - own.bottom) > self.options.pairing_distance:
            warn(warnings.LAYER_FAR_FROM_SAMPLE, f"{where} stands for {_span(pairing.top, pairing.bottom)}")


def _has(each: FinishedSample, *names: str) -> bool:
    return any(getattr(each.sample, name) is not None for name in names)


def _expansiveness(each: FinishedSample) -> tuple[bool, float, float]:
    return has_limits(each.sample), plasticity(each.sample), each.sample.swell_percent or 0


def _layer(ground: LoggedStratum, name: str, values: dict[str, Any]) -> ProfileLayer:
    logged = {"uscs": short(ground.uscs, 200) or None, "description": short(ground.description, 1000) or None}
    return ProfileLayer(thickness=ground.bottom - ground.top, name=name, **logged, **values)


def _span(top: float, bottom: float) -> str:
    return f"{FEET.show(top).split()[0]} to {FEET.show(bottom)}"


def _name(own: FinishedSample, ground: LoggedStratum, pairing: Pairing) -> str:
    """The name goes wherever the layer goes, so it says what was not measured on the layer's own sample."""
    remarks = ["some values borrowed"] if pairing.borrowed else []
    remarks += [f"{WORDS[name]} assumed" for name in pairing.assumed]
    name = f"{short(ground.soil or 'Sample', 40)} at {FEET.show(own.sample.top)}"
    return f"{name} ({', '.join(remarks)})" if remarks else name
