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
# A boring that ends above this many feet, at depths that are not whole, is more likely in metres.
_TOO_SHALLOW = 5

_SWELLS, _SETTLES = r"swell|expan[sd]|heave", r"compress|consol|collaps|settle"
_MINUS, _PLUS = r"negative|minus|-ve\b|\([-−–]\)", r"positive|\bplus\b|\+ve\b|\(\+\)"
_LINKING_WORD = (
    r"values?|numbers?|signs?|results?|readings?|percent(?:age)?s?|indicates?|denotes?|means?|represents?|signif\w+"
    r"|shows?|is|are|an?|as|for|with|by|shown|reported|given|written"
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
    if "kN/m³" in stated or in_microns or any(re.search(r"\d ?m$", cell[-4:]) for cell in depths):
        return "the table has metric units"
    numbers = [
        float(each.replace(",", "."))
        for cell in depths
        for each in re.findall(r"(?<![\w.])\d+(?:[.,]\d+)?|(?<=_)\d+\.\d+", cell[:60])
    ]
    is_shallow = len(numbers) > 1 and max(numbers) < _TOO_SHALLOW and not all(each.is_integer() for each in numbers)
    return "the depths look like metres" if is_shallow else ""


def notes_say_swell_is_negative(notes: Sequence[Row]) -> bool:
    """Tell whether a title, a heading or a note says that swell is negative, and none says the opposite."""
    said = {bool(found["negative"]) for note in _list_notes(notes) for found in _SIGN_NOTE.finditer(note)}
    return said == {True}
