"""From a ZIP code or a US place name to a point.

The list is one sorted text file, searched by bisection: it loads in a moment and needs no index in memory.
"""

import difflib
import gzip
import re
from bisect import bisect_left
from functools import cache
from typing import Literal, NamedTuple

from app.climate.map.index_map import FOLDER
from app.climate.map.place_names import STATES, key, words
from app.core.errors import InputError

PLACES_FILE = "places.tsv.gz"

# A `box` is the ZIP code of post-office boxes or of one firm. A `locality` is a name with no post office of its own.
Kind = Literal["zip", "box", "town", "locality"]

_ZIP = re.compile(r"([0-9]{5})(?:[-–\s]?[0-9]{4})?")
_ENDS_IN_ZIP = re.compile(rf"(.*?)(?<![0-9]){_ZIP.pattern}", re.DOTALL)
_COUNTRY = re.compile(r"[\s,]+(?:u\.?s\.?(?:a\.?)?|united states(?: of america)?)\s*$", re.IGNORECASE)
_LONGEST_STATE = 3
_CITY_ZIPS = 10
_MOST_OFFERED = 6


class Place(NamedTuple):
    """One line of the list. `driest` and `wettest` are the index over the place's ZIP codes."""

    key: str
    state: str
    kind: Kind
    name: str
    county: str
    zip: str
    zip_count: int
    latitude: float
    longitude: float
    driest: float
    wettest: float

    @property
    def is_zip(self) -> bool:
        return self.kind in ("zip", "box")

    @property
    def label(self) -> str:
        town = f"{self.name}, {self.state}"
        return f"{town} {self.zip}" if self.is_zip else town


@cache
def _load_place_lines() -> list[bytes]:
    return gzip.decompress((FOLDER / PLACES_FILE).read_bytes()).splitlines()


def _starting_with(prefix: str) -> list[bytes]:
    lines, start = _load_place_lines(), prefix.encode(errors="replace")
    return lines[bisect_left(lines, start) : bisect_left(lines, start + b"\xff")]


def _parse_place(line: bytes) -> Place:
    name_key, state, kind, name, county, zip_code, count, *numbers = line.decode().split("\t")
    return Place(name_key, state, kind, name, county, zip_code, int(count), *map(float, numbers))  # type: ignore[arg-type]


def list_places_named(name_key: str, state: str = "") -> list[Place]:
    """List the places of one name, in one state if it is given."""
    return [_parse_place(line) for line in _starting_with(f"{name_key}\t{state}")]


def find_zip(text: str, field: str = "zip") -> Place:
    """Find a ZIP code's place, or refuse it under `field`."""
    text = text.strip()
    if re.fullmatch("[0-9]{3,4}(-[0-9]{4})?", text):
        restored = list_places_named(text.partition("-")[0].zfill(5))
        hint = (
            f" If a leading zero was lost, give '{restored[0].zip}', which is {restored[0].name}." if restored else ""
        )
        raise InputError(field, f"A ZIP code has five digits; got '{text}'.{hint}")
    match = _ZIP.fullmatch(text)
    if not match:
        raise InputError(field, "A ZIP code is five digits, such as '78201' or '78201-1234'.")
    found = list_places_named(match[1])
    if not found:
        raise InputError(
            field, f"ZIP code {match[1]} is unknown or has no position. Give the town and state, or coordinates."
        )
    return found[0]


def split_zip(text: str) -> tuple[str, str]:
    """What stands before the ZIP code at the end, and that code, which may be empty. The country is dropped."""
    text = _COUNTRY.sub("", text).strip(" \t\r\n,.")
    ending = _ENDS_IN_ZIP.fullmatch(text) if text[-1:].isdigit() else None
    return (ending[1], ending[2]) if ending else (text, "")


def find_place(text: str) -> Place:
    """A town, with its state unless the name is unique. A ZIP code after it narrows it, and must agree with it."""
    text, zip_code = split_zip(text)
    if zip_code:
        zip_place, town = find_zip(zip_code, "place"), text.rstrip(" \t\r\n,")
        if zip_in_town(zip_place, town):
            return zip_place
        raise InputError(
            "place",
            f"ZIP code {zip_code} is in {zip_place.name}, {zip_place.state}, which does not match '{town}'. "
            "Correct one, or give the ZIP code alone.",
        )
    if text.isdecimal():
        return find_zip(text, "place")
    # A village may share a state's name, and is not what is meant.
    if key(words(text)) in STATES:
        raise InputError("place", f"'{text}' is a state. Give a town and its state, such as 'New York, NY'.")
    found = _find_candidates(text)
    if not found:
        raise InputError("place", _describe_unknown_place(text))
    if len(found) > 1 and not _outweighs_the_rest(found):
        raise InputError("place", _describe_ambiguous_place(text, found))
    return max(found, key=lambda place: place.kind == "town")


def _outweighs_the_rest(found: list[Place]) -> bool:
    """San Francisco is the city, since the others of that name have no post office."""
    towns = [place for place in found if place.kind == "town"]
    return len(towns) == 1 and towns[0].zip_count >= _CITY_ZIPS


def _split_name_and_state(text: str) -> list[tuple[str, str]]:
    """Each way to read the text as a name and a state. A comma settles it: "Port Washington" could be either."""
    before, _, after = text.rpartition(",")
    if (name := key(words(before))) and (state := STATES.get(key(words(after)))):
        return [(name, state)]
    typed = words(text)
    splits = [(key(typed[:-count]), STATES.get(key(typed[-count:]))) for count in range(_LONGEST_STATE, 0, -1)]
    with_state = [(name, state) for name, state in splits if name and state]
    # "Victor IA" is not Victoria.
    return with_state if with_state and len(typed[-1]) == 2 else [*with_state, (key(typed), "")]


def _find_candidates(text: str) -> list[Place]:
    found = [
        place
        for name, state in _split_name_and_state(text)
        if not name.isdecimal()
        for place in list_places_named(name, state)
    ]
    return list(dict.fromkeys(found))


def near(one: Place, other: Place) -> bool:
    """Tell whether two places are close enough to be one address's."""
    return abs(one.latitude - other.latitude) < 0.5 and abs(one.longitude - other.longitude) < 0.5


def zip_in_town(zip_place: Place, town: str) -> bool:
    """Tell whether a ZIP code agrees with the town that is written beside it."""
    if not words(town) or STATES.get(key(words(town))) == zip_place.state:
        return True
    same_town = list_places_named(key(words(zip_place.name)), zip_place.state)
    return any(near(place, zip_place) or place in same_town for place in _find_candidates(town))


def _describe_ambiguous_place(text: str, found: list[Place]) -> str:
    largest = sorted(found, key=lambda place: (place.kind != "town", -place.zip_count))[:_MOST_OFFERED]
    if len({place.state for place in found}) == 1:
        offers = "; ".join(f"ZIP code {place.zip} ({place.county or 'county unknown'})" for place in largest)
    else:
        offers = "; ".join(dict.fromkeys(f"'{place.label}'" for place in largest))
    which = "one, such as" if len(found) > _MOST_OFFERED else "one of"
    return f"'{text}' names {len(found)} places. Give {which}: {offers}. Or give coordinates."


def _describe_unknown_place(text: str) -> str:
    name, state = _split_name_and_state(text)[0]
    alike = (
        [_parse_place(line) for line in _starting_with(name[:2]) if f"\t{state}".encode() in line] if name[1:] else []
    )
    labels = {
        place.key: place.label for place in sorted(alike, key=lambda place: place.zip_count) if place.kind == "town"
    }
    close = [labels[match] for match in difflib.get_close_matches(name, labels, 3, 0.8)]
    hint = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
    return (
        f"No US town is known as '{text}'.{hint} Give a town and state such as 'San Antonio, TX', a ZIP code "
        "or, anywhere in the world, coordinates."
    )
