"""Cells that hold several things, as on US boring logs. Each function raises a `ValueError` for the caller."""

import re

from app.files.text import FULL_WIDTH
from app.lab.columns.fields import LIMITS, RESULTS
from app.lab.columns.headings import Meaning, interpret_heading
from app.lab.formats.tables import short
from app.lab.samples.cell_values import says_non_plastic

_LONGEST = 300
_BETWEEN_LIMITS = re.compile(r"\s*[-–—/|;]\s*|,\s+|\s+")
_LABELLED = re.compile(
    r"(?<![\w.])(?P<label>LL|PL|PI|MC|WC|DD|EI|Fines|P ?200|[-+]?#? ?200|Swell)\s*[=:]\s*"
    r"(?P<value>NP|[-+]?\d+(?:[.,]\d+)?(?: ?(?:%|pcf))?(?: ?@ ?[\d,.]+ ?[pkt]sf)?)(?![\w/-]|[.,]\d)",
    re.IGNORECASE,
)
_UNIT = r"""(?:['′’"″”]|ft\.?|feet|m|cm|in\.?)"""
_NUMBER = r"\d+(?:[.,]\d+)?[¼½¾]?"
_DEPTH = rf"""{_NUMBER} ?(?:['′’][ -]?\d+["″”]|{_UNIT})?"""
_RANGE = rf"{_DEPTH} ?(?:[-–—]|to) ?{_DEPTH}"
_BORING = r"(?P<boring>[^\W\d_]{1,8}[- ]?\d[\w.]*?(?:-\w+?)*?)(?:[ ,/]+(?P<sample>[^\W\d_]{1,3}-?\d+\w?))?"
_PLACE = re.compile(
    rf"{_BORING}(?:\s*(?:@| at )\s*(?P<marked>{_RANGE}|{_DEPTH})"
    rf"|(?P<parted>\s*[,;:/(_]\s*|\s+)(?P<depth>{_RANGE}|{_DEPTH})\)?)",
    re.IGNORECASE,
)


class UnknownOrderError(ValueError):
    """A cell holds `count` limits, and its heading does not say which is which."""

    def __init__(self, cell: str, count: int) -> None:
        super().__init__(f"The heading does not say in what order '{short(cell)}' gives the limits.")
        self.count = count


def split_place(cell: str, depth_is_expected: bool = False) -> tuple[str, str, str] | None:
    """The boring, the sample and the depth in "B-1 @ 0-4'". A bare number, as in "B-1, 2", may be a sample's."""
    found = _PLACE.fullmatch(cell.translate(FULL_WIDTH)) if len(cell) <= 60 else None
    if not found:
        return None
    is_bare = found["depth"] and re.fullmatch(r"\d+" if found["parted"] == "_" else _NUMBER, found["depth"])
    if is_bare and not depth_is_expected:
        return None
    return found["boring"], found["sample"] or "", found["marked"] or found["depth"]


def split_limits(cell: str, order: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each field with its text, from "61-22-39"."""
    if says_non_plastic(cell):
        return [(LIMITS[1], cell)]
    values = _BETWEEN_LIMITS.split(cell[:_LONGEST].translate(FULL_WIDTH).replace("(", " ").strip(") "))
    if not order:
        raise UnknownOrderError(cell, len(values))
    if len(values) != len(order):
        raise ValueError(f"'{short(cell)}' is not the {len(order)} limits that the heading names.")
    return list(zip(order, values, strict=True))


def labelled_results(cell: str) -> list[tuple[Meaning, str]]:
    """Each meaning with its text, from a remark such as "LL=61, PI=39, -200=88%"."""
    if "=" not in cell and ":" not in cell:
        return []
    found = ((interpret_heading(each["label"]), each["value"]) for each in _LABELLED.finditer(cell[:_LONGEST]))
    return [(meaning, text) for meaning, text in found if meaning.field in RESULTS]


def split_load(cell: str) -> tuple[str, str]:
    """The swell and its load, from "2.1 @ 500 psf"."""
    swell, at, load = cell.partition("@")
    return (swell.strip(), load.strip()) if at else (cell, "")
