"""Words that show a specimen not to be the natural soil."""

import re
from collections.abc import Iterable
from functools import lru_cache

_BINDER = r"(?:(?:quick)?lime|cement|fly ?ash|ggbs|pfa)"
_NOT = r"(?<!not )(?<!non-)(?<!un-)(?<!be )(?<!pre-)(?<!pre )"
_TREATED = re.compile(
    rf"\b{_NOT}(?:treated(?! with (?:hydrogen|acid|hcl|h2o2))|stabili[sz]ed)\b"
    rf"|\b{_BINDER}[- ](?:modified|amended|series)\b"
    rf"|(?<![\d.])(?:[1-9]\d?|0(?=\.\d*[1-9]))(?:\.\d+)? ?% ?(?:of |hydrated )?{_BINDER}\b|\b{_BINDER} added\b",
    re.IGNORECASE,
)
_REMOULDED = re.compile(rf"\b{_NOT}(?:re-?mou?lded|re-?compacted|reconstituted)\b", re.IGNORECASE)
_NOTHING_ADDED = re.compile(r"0*[.,]?0* ?%?|no|n|nil|natural|untreated|raw|control", re.IGNORECASE)


def treatment_in(*cells: str) -> str:
    """Lime or cement changes every result."""
    return _first(_TREATED, cells)


def remoulding_in(*cells: str) -> str:
    """Remoulding changes swell, suction, density and water content, but not limits or gradings."""
    return _first(_REMOULDED, cells)


def _first(pattern: re.Pattern[str], cells: Iterable[str]) -> str:
    return next((found[0] for cell in cells if len(cell) > 4 and (found := _search(pattern, cell))), "")


# Sheets repeat their descriptions, and a workbook can repeat a huge one in every row at no cost.
_search = lru_cache(maxsize=128)(re.Pattern.search)


def is_added(amount: str) -> bool:
    """Tell whether a cell under a heading such as Lime says that any was added."""
    return _NOTHING_ADDED.fullmatch(amount[:40]) is None
