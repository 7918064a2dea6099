"""The kind of soil that a log names, by its Unified or AASHTO group or by the main soil described."""

import re
from functools import lru_cache
from typing import Literal

from app.files.text import FULL_WIDTH

Kind = Literal["clay", "clayey", "silt", "granular"]

_GROUP = r"(?:[CMO][HL]|[SG][WPMC])"
_SYMBOL = re.compile(rf"\b{_GROUP}(?: ?[-/] ?{_GROUP})?\b")
_KIND_OF_GROUP: dict[str, Kind] = {"CH": "clay", "CL": "clay", "MH": "clay", "OH": "clay", "ML": "silt", "OL": "silt"}
_KIND_OF_GROUP |= {"SC": "clayey", "GC": "clayey"}
_AASHTO = re.compile(r"A-(?P<group>(?P<clayey>2-[67])|[1-7])(?![\d.])")
_KIND_OF_AASHTO: dict[str, Kind] = {"4": "silt", "5": "silt", "6": "clay", "7": "clay"}
_MOST_PLASTIC_FIRST: tuple[Kind, ...] = ("clay", "clayey", "silt", "granular")
_CLAYS = "clay|clays|claystone|shale|mudstone|marl|gumbo|bentonite|adobe"
_SOILS = rf"\b(?:{_CLAYS}|silt|sand|gravel|cobbles|boulders|peat|chalk|sandstone|siltstone|limestone)\b"
_ROCKS = "claystone|shale|mudstone|marl|sandstone|siltstone|limestone|dolomite|granite|gneiss|schist|basalt"
# What follows these is a lesser part of the soil: "sand with clay seams".
_LESSER = re.compile(r"\b(?:with|some|little|trace|occasional|rare|containing)\b|\bw/", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_FAT = re.compile(r"\b(?:fat|gumbo|bentonit\w+|(?:highly|very)[ -]plastic|high[ -]plasticity)\b")
_LONGEST = 400


def group_symbol(uscs: str | None, description: str | None = None) -> str | None:
    """The symbol alone: CH, from "ch" or from "Fat clay (CH)"."""
    found = _SYMBOL.search((uscs or "")[:_LONGEST].translate(FULL_WIDTH).upper()) or _SYMBOL.search(
        (description or "")[:_LONGEST]
    )
    return found[0].replace(" ", "") if found else None


@lru_cache(maxsize=4096)
def logged_kind(uscs: str | None, description: str | None) -> Kind | None:
    """None where the log names no soil, or names rock, peat or pavement. A dual symbol counts as its more plastic."""
    if symbol := group_symbol(uscs, description):
        kinds = {_KIND_OF_GROUP.get(group, "granular") for group in re.split("[-/]", symbol)}
        return next(kind for kind in _MOST_PLASTIC_FIRST if kind in kinds)
    if aashto := _AASHTO.match((uscs or description or "").upper()):
        return "clayey" if aashto["clayey"] else _KIND_OF_AASHTO.get(aashto["group"], "granular")
    return _described(uscs or "") or _described(description or "")


def names_fat_clay(uscs: str | None, description: str | None) -> bool:
    """Say whether the log has the symbol CH or, with no symbol, names a fat or highly plastic clay."""
    if symbol := group_symbol(uscs, description):
        return "CH" in symbol
    text = f"{uscs or ''} {(description or '')[:_LONGEST]}".casefold()
    return logged_kind(uscs, description) == "clay" and bool(_FAT.search(text))


@lru_cache(maxsize=4096)
def rock_or_peat(uscs: str, description: str) -> Literal["rock", "peat"] | None:
    """Tell ground that no sample of ordinary soil can stand for, by the main thing that the log names."""
    main = _LESSER.split(_BRACKETED.sub(" ", f"{uscs} {description}"[:_LONGEST]))[0].partition(". ")[0]
    named = re.findall(rf"{_SOILS}|\b(?:{_ROCKS}|muck|pt)\b", main, re.IGNORECASE)
    first = next(
        (word for word in named if word.isupper() and not main.isupper()), named[0] if named else ""
    ).casefold()
    if first in ("peat", "muck", "pt") or group_symbol(uscs, description) in ("OL", "OH"):
        return "peat"
    return "rock" if re.fullmatch(_ROCKS, first) else None


def _described(description: str) -> Kind | None:
    text = description[:_LONGEST]
    # Brackets hold the formation, and a sand may lie in the London Clay.
    text = bare if re.search(_SOILS, bare := _BRACKETED.sub(" ", text), re.IGNORECASE) else text
    # Logs in mixed case write the main soil in capitals.
    main = [soil for soil in re.findall(_SOILS, text, re.IGNORECASE) if soil.isupper() and not text.isupper()]
    openings = (_LESSER.split(sentence)[0] for sentence in text.split(". "))
    clause = next((clause for clause in openings if re.search(_SOILS, clause, re.IGNORECASE)), "")
    soils = {soil.casefold() for soil in main or re.findall(_SOILS, clause, re.IGNORECASE)}
    if soils & set(_CLAYS.split("|")):
        return "clay"
    if soils & {"silt", "sand", "gravel"} and re.search(r"(?<!slightly )\bclayey\b", clause.casefold()):
        return "clayey"
    if "silt" in soils:
        return "silt"
    return "granular" if soils & {"sand", "gravel", "cobbles", "boulders"} else None
