"""Borings that have a log and no layers. They give no movement, so what they log would otherwise go unseen."""

from collections.abc import Iterator
from math import inf
from typing import Literal

from app.core.units import FEET
from app.lab import warnings
from app.lab.findings import SHALLOW, ImportFindings
from app.lab.formats.tables import Spot, short
from app.lab.models import Profile, ProfileLayer
from app.lab.profiles.boring_log import Log, LoggedStratum
from app.lab.profiles.logged_soil import logged_kind, names_fat_clay, rock_or_peat
from app.lab.samples.atterberg import HIGH_LIQUID_LIMIT

_Soil = Literal["peat", "claystone", "fat clay", "clay"]
# Ours: a tested clay stands for a logged one that reaches up to this many feet higher or lower.
_REACH = 3.0
# The least PI of a clay that may stand for claystone, as in the soil calculation.
_CLAYSTONE_PI = 35


def doubt_untested_borings(logs: dict[str, Log], profiles: list[Profile], findings: ImportFindings) -> None:
    """Name each, and doubt those that log shallow peat, or clay that no tested layer stands for."""
    tested = {profile.borehole for profile in profiles if profile.layers}
    depths = _find_tested_depths(profiles)
    for borehole, log in logs.items() if tested else ():
        if borehole in tested:
            continue
        own = findings.for_boring(borehole)
        own.warn(warnings.NO_LIMITS, borehole)
        for stratum in log.between(0, SHALLOW):
            if not _is_stood_for(stratum, depths):
                what = f"{borehole} logs '{short(stratum.soil, 40)}' at {FEET.show(stratum.top)}"
                # The doubt is the site's and no boring's, since this boring is not among those computed.
                own.doubt(warnings.WORSE_SOIL_UNTESTED, Spot(), what)
                break


def _find_tested_depths(profiles: list[Profile]) -> dict[_Soil, tuple[float, float]]:
    """Return the top and the bottom of the layers that stand for each soil. A boring's last layer goes on down."""
    depths: dict[_Soil, tuple[float, float]] = {}
    for profile in profiles:
        for layer, pairing in zip(profile.layers, profile.pairings, strict=True):
            for soil in _list_soils_stood_for(layer):
                top, bottom = depths.get(soil, (inf, 0.0))
                depths[soil] = (
                    min(top, pairing.top),
                    max(bottom, inf if layer is profile.layers[-1] else pairing.bottom),
                )
    return depths


def _is_stood_for(stratum: LoggedStratum, depths: dict[_Soil, tuple[float, float]]) -> bool:
    if (soil := _name_soil(stratum)) is None:
        return True
    top, bottom = depths.get(soil, (inf, 0.0))
    return top - _REACH <= stratum.top and min(stratum.bottom, SHALLOW) <= bottom + _REACH


def _name_soil(stratum: LoggedStratum) -> _Soil | None:
    if stratum.rock_or_peat == "peat":
        return "peat"
    if stratum.kind != "clay":
        return None
    if stratum.rock_or_peat:
        return "claystone"
    return "fat clay" if names_fat_clay(stratum.uscs, stratum.description) else "clay"


def _list_soils_stood_for(layer: ProfileLayer) -> Iterator[_Soil]:
    if not (layer.liquid_limit and layer.plastic_limit):
        return
    if logged_kind(layer.uscs, layer.description) in ("clay", None):
        yield "clay"
    if layer.liquid_limit >= HIGH_LIQUID_LIMIT:
        yield from ("clay", "fat clay")
    is_rock = rock_or_peat(layer.uscs or "", layer.description or "") == "rock"
    if is_rock or layer.liquid_limit - layer.plastic_limit >= _CLAYSTONE_PI:
        yield "claystone"
