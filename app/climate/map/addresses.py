"""A street address, placed by its ZIP code or else by its town. The list has no streets."""

import re
from typing import NamedTuple

from app.climate.map.place_names import STATES, key, words
from app.climate.map.places import Place, find_place, find_zip, list_places_named, near, split_zip, zip_in_town
from app.core.errors import InputError

_PART = re.compile(r"[,;\r\n]")
_LONGEST_TOWN = 5
# "12 Old Bristol Ct" is a court, and not in Connecticut.
_ALSO_STREETS = {"al", "ct", "la", "ne", "wy"}
# Five digits after any other word may be the number of a road, a box or a suite.
_ENDS_A_STREET = _ALSO_STREETS | set(
    words("street st avenue ave drive dr lane ln boulevard blvd court circle cir way place pl trail trl parkway pkwy")
)


class AddressMatch(NamedTuple):
    """`sure` is false where a street could be part of the town's name, or nothing bears the ZIP code out."""

    place: Place
    is_address: bool = False
    sure: bool = True


def find_address(text: str) -> AddressMatch:
    """A town or ZIP code, with or without a street before it."""
    try:
        return AddressMatch(find_place(text))
    except InputError:
        before, zip_code = split_zip(text)
        zip_place = find_zip(zip_code, "place") if zip_code else None
        parts = [part for part in map(words, _PART.split(before)) if part and part[-1] not in ("county", "parish")]
        parts, state = _without_state(parts, zip_place)
        placed = _match_by_zip(zip_place, parts, state, before) if zip_place else _match_by_town(parts, state)
        if placed is None:
            raise
        return placed


def _without_state(parts: list[list[str]], zip_place: Place | None) -> tuple[list[list[str]], str]:
    last = parts[-1] if parts else []
    after_a_street = any(part[0].isdigit() for part in parts[:-1]) or not _ENDS_A_STREET.isdisjoint(last[:-2])
    for count in range(min(len(last), 3), 0, -1):
        state = STATES.get(key(last[-count:]))
        if state and count == len(last):
            return parts[:-1], state
        if state and (last[-1] not in _ALSO_STREETS or (zip_place.state == state if zip_place else after_a_street)):
            return [*parts[:-1], last[:-count]], state
    return parts, ""


def _list_possible_towns(parts: list[list[str]], state: str) -> list[str]:
    """Each name in the state that could be the town, likeliest first."""
    if not parts:
        return []
    last = parts[-1]
    # With no comma before it, the town starts somewhere after the house's number and the street's first word.
    numbered = any(word[0].isdigit() for word in last)
    starts = range(max(2, len(last) - _LONGEST_TOWN), len(last)) if numbered else [0]
    names = [" ".join(last[start:]) for start in starts]
    # In "Crockett, Houston, TX" the last name is the county's.
    if not numbered and len(parts) > 1 and state and list_places_named(key(last), state):
        names.append(" ".join(parts[-2]))
    return [name for name in names if not name[0].isdigit() and list_places_named(key(name.split()), state)]


def _match_by_zip(zip_place: Place, parts: list[list[str]], state: str, before: str) -> AddressMatch | None:
    if state and state != zip_place.state:
        return None
    towns = _list_possible_towns(parts, state)
    if any(zip_in_town(zip_place, f"{town}, {zip_place.state}") for town in towns):
        return AddressMatch(zip_place, True)
    set_apart = _PART.search(before[len(before.rstrip(" ,;\r\n")) :])
    if towns or not (state or set_apart or (parts and parts[-1][-1] in _ENDS_A_STREET)):
        return None
    return AddressMatch(zip_place, True, sure=False)


def _match_by_town(parts: list[list[str]], state: str) -> AddressMatch | None:
    towns = _list_possible_towns(parts, state) if state else []
    if not towns:
        return None
    place, *others = (find_place(f"{town.title()}, {state}") for town in towns)
    if rival := next((other for other in others if not near(other, place)), None):
        raise InputError(
            "place", f"The address could be in {place.label} or in {rival.label}. Add its ZIP code to settle it."
        )
    return AddressMatch(place, True, sure=not others and towns[0] == " ".join(parts[-1]))
