"""What a table's notes and values show of its columns, where their headings leave it open."""

import re
from collections.abc import Sequence

from app.files.cells import Row
from app.lab.formats.tables import LabTable

# Standards whose laboratories give depths in metres. ASTM is not one: it is used with both units.
_METRIC_STANDARD = re.compile(
    r"\b(?:BS ?(?:1377|5930)|ISO(?:/TS)? ?(?:17892|14688)|AS(?:/NZS)? ?(?:1289|1726)|NZS ?4402"
    r"|IS[ :]*2720|DIN ?1812\d|NF ?P ?94|SANS ?3001)"
)
_METRIC_SIEVES = (0.425, 0.063)
_US_UNITS = ("pcf", "psf", "ksf", "tsf")
# The units of columns that are not read count too, such as a strength's or a ground level's.
_US_HEADING = re.compile(rf"\b(?:{'|'.join(_US_UNITS)}|ft|feet)\b", re.IGNORECASE)
_METRIC_HEADING = re.compile(r"kPa|kN/m|Mg/m|kg/m|\(m\)|\bm ?(?:A?OD|AHD)\b")
# A boring that ends above this many feet, at depths that are not whole, is more likely in metres.
_TOO_SHALLOW = 5
# Whole depths that reach the second, with none between the surface and the first, are more likely in inches or cm.
_TOO_DEEP = (10, 30)

_SWELLS, _SETTLES = r"swell|expan[sd]|heave", r"compress|consol|collaps|settle"
_MINUS, _PLUS = r"negative|minus|-ve\b|\([-−–]\)", r"positive|\bplus\b|\+ve\b|\(\+\)"
_LINKING_WORD = (
    r"values?|numbers?|signs?|results?|readings?|percent(?:age)?s?|indicates?|denotes?|means?|represents?|signif\w+"
    r"|shows?|is|are|an?|as|for|with|by|shown|reported|given|written|strains?|that|the|specimen|sample"
)
_LINK = rf"(?:[\s=:'\"%]|\b(?:{_LINKING_WORD})\b){{0,16}}"


def _says(sign: str, movement: str) -> str:
    return rf"(?:{sign}){_LINK}(?:{movement})|(?:{movement})\w*{_LINK}(?:{sign})"


# Each match uses up its words, so that "(+) swell (-) collapse" is not also read as "swell (-)".
_SIGN_NOTE = re.compile(
    rf"(?P<negative>{_says(_MINUS, _SWELLS)}|{_says(_PLUS, _SETTLES)})"
    rf"|{_says(_PLUS, _SWELLS)}|{_says(_MINUS, _SETTLES)}",
    re.IGNORECASE,
)


def _list_notes(notes: Sequence[Row]) -> list[str]:
    return [cell[:500] for row in notes for cell in row.cells[:50] if len(cell) > 5]


def find_metric_standard(notes: Sequence[Row]) -> str:
    """Return the standard that titles, headings or notes name, if its depths are always in metres."""
    return next((found[0] for note in _list_notes(notes) if (found := _METRIC_STANDARD.search(note))), "")


def contradict_depth_unit(table: LabTable, unit: str, depths: Sequence[str]) -> str:
    """Return what speaks against the unit that was assumed for a table's depths, if anything does."""
    stated = {column.unit for column in table.columns if column.unit_stated}
    if unit != "ft":
        return "the table has US units" if stated.intersection(_US_UNITS) else ""
    in_microns = any(
        each.size in _METRIC_SIEVES and re.fullmatch(r"\D*0?(425|063|63)\D*", each.heading.replace("0.", ""))
        for each in table.columns
    )
    headings = " ".join(column.heading for column in table.columns)
    is_us = bool(_US_HEADING.search(headings))
    is_metric = "kN/m³" in stated or (not is_us and _METRIC_HEADING.search(headings))
    if is_metric or in_microns or any(re.search(r"\d ?m$", cell[-4:]) for cell in depths):
        return "the table has metric units"
    numbers = _list_numbers(depths)
    is_shallow = len(numbers) > 1 and max(numbers) < _TOO_SHALLOW and not all(each.is_integer() for each in numbers)
    return "the depths look like metres" if is_shallow and not is_us else ""


def depths_look_small(depths: Sequence[str]) -> bool:
    """Tell whether depths of no unit look like inches or centimetres."""
    below = [each for each in _list_numbers(depths) if each] if not any(map(_has_unit, depths)) else []
    first, last = _TOO_DEEP
    return len(below) > 1 and min(below) >= first and max(below) >= last and all(each.is_integer() for each in below)


def _has_unit(depth: str) -> bool:
    return bool(re.search(r"\d ?(?:['’′\"”]|ft|feet|in|[cm]?m)", depth[:60], re.IGNORECASE))


def _list_numbers(depths: Sequence[str]) -> list[float]:
    return [
        float(each.replace(",", "."))
        for cell in depths
        for each in re.findall(r"(?<![\w.])\d+(?:[.,]\d+)?|(?<=_)\d+\.\d+", cell[:60])
    ]


def notes_leave_sign_unclear(notes: Sequence[Row]) -> bool:
    """Tell whether a note speaks of a minus sign and of swell, in words that are not understood."""
    return any(
        re.search(_MINUS, note, re.IGNORECASE) and re.search(_SWELLS, note, re.IGNORECASE)
        for note in _list_notes(notes)
        if not _SIGN_NOTE.search(note)
    )


def notes_say_swell_is_negative(notes: Sequence[Row]) -> bool:
    """Tell whether a title, a heading or a note says that swell is negative, and none says the opposite."""
    said = {bool(found["negative"]) for note in _list_notes(notes) for found in _SIGN_NOTE.finditer(note)}
    return said == {True}
