"""Write the list that `places` searches, from the `zipcodes` package, which is too large to load in the service."""

import gzip
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import zipcodes
from scipy.sparse.csgraph import connected_components

from app.climate.balance.thornthwaite import Array
from app.climate.build.station_records import positions
from app.climate.map.index_map import LOWER_48, IndexMap
from app.climate.map.place_names import key, words
from app.climate.map.places import Kind, Place

# Two ZIP codes that use one name are one place if they are this close, or linked by others that are.
SAME_PLACE_KM = 40.0


@dataclass(frozen=True)
class Zip:
    record: dict[str, Any]
    latitude: float
    longitude: float
    index: float

    @property
    def has_streets(self) -> bool:
        return bool(self.record["zip_code_type"] == "STANDARD")


def write_places(path: Path, index_map: IndexMap) -> None:
    """Write the table of US towns and ZIP codes that lookups read."""
    zips = list(_list_mapped_zip_codes(index_map))
    places = [
        _build_place(one.record["zip_code"], "zip" if one.has_streets else "box", one.record["city"], [one])
        for one in zips
    ]
    lines = sorted("\t".join(map(str, place)).encode() for place in [*places, *_named_places(zips)])
    path.write_bytes(gzip.compress(b"\n".join(lines), mtime=0))


def lower_48_positions() -> Array:
    """They mark the capes and islands that the climate divisions' points miss."""
    points = np.array([point for _, *point in _with_coordinates() if LOWER_48.holds(*point)])
    return positions(*points.T)


def _with_coordinates() -> Iterator[tuple[dict[str, Any], float, float]]:
    """Military codes have no place, and others are listed at 0, 0."""
    for record in zipcodes.list_all():  # type: ignore[no-untyped-call]
        latitude, longitude = float(record["lat"] or 0), float(record["long"] or 0)
        if latitude and longitude and record["zip_code_type"] != "MILITARY":
            yield record, latitude, longitude


def _list_mapped_zip_codes(index_map: IndexMap) -> Iterator[Zip]:
    """Without those that a wrong sign puts in mid-ocean."""
    for record, latitude, longitude in _with_coordinates():
        if reading := index_map.read(latitude, longitude):
            yield Zip(record, latitude, longitude, reading.value)


def _named_places(zips: list[Zip]) -> Iterator[Place]:
    towns, accepted, others = (_by_name(zips, field) for field in ("city", "acceptable_cities", "unacceptable_cities"))
    for (name_key, state), (name, members) in (others | accepted | towns).items():
        if (name_key, state) in towns:
            rivals = [one for one in accepted.get((name_key, state), ("", []))[1] if _is_another_place(one, members)]
            yield _build_place(name_key, "town", name, members)
            yield from (_build_place(name_key, "locality", name, group) for group in _group_zip_codes(rivals))
        else:
            yield from (_build_place(name_key, "locality", name, group) for group in _group_zip_codes(members))


def _by_name(zips: list[Zip], field: str) -> dict[tuple[str, str], tuple[str, list[Zip]]]:
    found: dict[tuple[str, str], tuple[str, list[Zip]]] = {}
    for one in zips:
        names = [one.record[field]] if field == "city" else one.record[field]
        for name_key, name in {key(words(name)): name for name in names}.items():
            if name_key and not name_key.isdecimal():
                found.setdefault((name_key, one.record["state"]), (name, []))[1].append(one)
    return found


def _distances(some: list[Zip], others: list[Zip]) -> Any:
    here, there = (
        positions([one.latitude for one in zips], [one.longitude for one in zips]) for zips in (some, others)
    )
    return np.linalg.norm(here[:, None] - there[None], axis=-1)


def _is_another_place(one: Zip, town: list[Zip]) -> bool:
    """Whether a ZIP code that accepts a town's name is another place, and not an outpost served by that town."""
    shares_area = any(
        one.record["county"] == member.record["county"] or one.record["zip_code"][:3] == member.record["zip_code"][:3]
        for member in town
    )
    return not shares_area and bool(_distances([one], town).min() > SAME_PLACE_KM)


def _group_zip_codes(zips: list[Zip]) -> list[list[Zip]]:
    if len(zips) < 2:
        return [zips] if zips else []
    groups = defaultdict(list)
    for one, group in zip(zips, connected_components(_distances(zips, zips) < SAME_PLACE_KM)[1], strict=True):
        groups[group].append(one)
    return list(groups.values())


def _build_place(name_key: str, kind: Kind, name: str, members: list[Zip]) -> Place:
    """The point is the median of the ZIP codes' distinct points: dozens of box codes can share a county's center."""
    latitudes, longitudes = zip(*{(one.latitude, one.longitude) for one in members}, strict=True)
    with_streets = [one for one in members if one.has_streets] or members
    return Place(
        key=name_key,
        state=members[0].record["state"],
        kind=kind,
        name=name,
        county=Counter(one.record["county"] for one in with_streets).most_common(1)[0][0],
        zip=with_streets[0].record["zip_code"],
        zip_count=len(members),
        latitude=round(median(latitudes), 4),
        longitude=round(median(longitudes), 4),
        driest=round(min(one.index for one in with_streets)),
        wettest=round(max(one.index for one in with_streets)),
    )
