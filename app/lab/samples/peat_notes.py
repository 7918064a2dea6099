"""Peat in a column of notes, where a sheet has no better place for it."""

import re

_LONGEST = 400
_HEADING = re.compile(r"\W*(?:\w+ )?(?:notes?|remarks?|comments?)\W*", re.IGNORECASE)
_PEAT = r"(?:peaty?|muck|muskeg|organic (?:clay|silt|soil)s?)"
_NAMED = re.compile(rf"\b{_PEAT}\b", re.IGNORECASE)
_DENIED = re.compile(
    rf"\b(?:no|not|non|without|free of|slightly|trace(?: of)?)[ -]{_PEAT}(?: or {_PEAT})?\b"
    rf"|\b{_PEAT}[ -](?:free|absent|not (?:found|seen|encountered))\b",
    re.IGNORECASE,
)
_ALONE = re.compile(r"(?:(?:very|soft|wet|dark|black|brown|fibrous|amorphous),? )*(?:peat|muck)\.?", re.IGNORECASE)


def heads_notes(heading: str) -> bool:
    """Tell whether a heading is that of notes, remarks or comments."""
    return _HEADING.fullmatch(heading[:_LONGEST]) is not None


def says_only_peat(note: str) -> bool:
    """Tell whether a note, such as "Black peat", can mean only that its own row is peat."""
    return _ALONE.fullmatch(note[:_LONGEST].strip()) is not None


def mentions_peat(note: str) -> bool:
    """Tell whether a note speaks of peat or organic soil, here or elsewhere, without denying it."""
    return _NAMED.search(_DENIED.sub(" ", note[:_LONGEST])) is not None
