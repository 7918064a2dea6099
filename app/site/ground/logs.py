"""What a layer's log says it is: clay, rock that swells, rock that does not, or organic soil."""

import re
from functools import lru_cache
from typing import Literal

from app.lab.profiles.logged_soil import group_symbol, logged_kind, names_fat_clay
from app.site.layers import Layer

Material = Literal["organic", "swelling_rock", "stable_rock"]

_LONGEST = 400
# What follows these is a lesser part: "clay with peat lenses". Brackets hold the formation's name.
_AFTER_MAIN_SOIL = re.compile(r"\b(?:with|some|little|trace|occasional|rare|containing)\b|\bw/|\. ")
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_ORGANIC_SYMBOL = re.compile(r"\b(?:PT|Pt|OL|OH)\b")
_ORGANIC = re.compile(
    r"\b(?:peat|muck|muskeg)\b|(?<!slightly )\bpeaty\b"
    r"|(?<!slightly )(?<!non-)\borganic(?: \w+){0,2} (?:clay|silt|soil)s?\b"
)
_SWELLING_ROCK = re.compile(r"\b(?:shale|clay ?stone|clayshale|mudstone|marl|marlstone)s?\b")
_UNNAMED_ROCK = re.compile(r"\b(?:bed)?rock\b")
_LEAN = re.compile(r"\b(?:lean|a-6[ab]?|slightly[ -]plastic|(?:low|medium|intermediate)[ -]plasticity)\b")
_STABLE_ROCK = re.compile(
    r"\b(?:limestone|dolomite|dolostone|chalk|marble|sandstone|conglomerate|quartzite|granite|diorite|gabbro|gneiss"
    r"|schist|basalt|andesite|rhyolite)\b"
)
# Anywhere in a rock's description, these show that it is broken up or holds clay.
_NOT_SOUND = re.compile(
    r"clay|shal[ey]|marl|mudstone|bentonit|argill|gravel|cobble|boulder|fragment|piece|crushed|completely|decomposed"
    r"|residual|saprolit|\b(?:fill|base|sand|silt|soil)\b"
)


def find_material(layer: Layer) -> Material | None:
    """Return what the layer is, where it is no ordinary soil. Its name serves where it has no description."""
    if layer.organic:
        return "organic"
    material = _read_log(layer.uscs or "", (layer.description or layer.name)[:_LONGEST])
    return None if material == "organic" and layer.organic is False else material


@lru_cache(maxsize=4096)
def _read_log(uscs: str, description: str) -> Material | None:
    if _ORGANIC_SYMBOL.search(uscs.upper()) or any(
        _ORGANIC_SYMBOL.search(each) for each in _BRACKETED.findall(description)
    ):
        return "organic"
    symbol, text = group_symbol(uscs, description), f"{description} {uscs}".casefold()
    main = _find_main_soil(text)
    # "Bedrock (claystone)" says which rock only afterwards.
    rock = text if _UNNAMED_ROCK.search(main) and not _STABLE_ROCK.search(main) else main
    if _SWELLING_ROCK.search(rock) and logged_kind(uscs, description) in ("clay", None):
        return "swelling_rock"
    if _ORGANIC.search(main) and (symbol is None or _ORGANIC_SYMBOL.search(symbol)):
        return "organic"
    return "stable_rock" if symbol is None and _STABLE_ROCK.search(main) and not _NOT_SOUND.search(text) else None


def _find_main_soil(text: str) -> str:
    return _AFTER_MAIN_SOIL.split(_BRACKETED.sub(" ", text))[0]


def is_logged_clay(layer: Layer) -> bool:
    """Say whether it is clay, by the log or by a test that only a clay would give."""
    return (
        logged_kind(layer.uscs, layer.description) == "clay"
        or find_material(layer) == "swelling_rock"
        or (layer.liquid_limit or 0) >= 35
        or (layer.percent_finer_2um or 0) >= 20
        or (layer.swell_percent or 0) >= 1
    )


def is_logged_fat_clay(layer: Layer) -> bool:
    """Say whether the log names a fat clay."""
    return names_fat_clay(layer.uscs, layer.description)


def is_logged_plain_clay(layer: Layer) -> bool:
    """Say whether the log calls it clay, and no symbol, word or liquid limit says that it is lean."""
    if layer.liquid_limit or group_symbol(layer.uscs, layer.description):
        return False
    text = f"{layer.uscs or ''} {(layer.description or '')[:_LONGEST]}".casefold()
    return logged_kind(layer.uscs, layer.description) == "clay" and not _LEAN.search(_find_main_soil(text))


def is_logged_alike(one: Layer, other: Layer) -> bool:
    """Say whether the log has the same words for both, as it does for two parts of one stratum."""
    return (one.uscs, one.description) == (other.uscs, other.description)


def is_blank(layer: Layer) -> bool:
    """Say whether neither a test nor the log tells what it is."""
    is_logged = layer.uscs or layer.description or find_material(layer) or is_logged_clay(layer)
    has_test = layer.is_tested or layer.swell_percent is not None or layer.expansion_index is not None
    return not (is_logged or has_test or layer.percent_passing_200 is not None)


def is_stable_rock(layer: Layer) -> bool:
    """Say whether it is logged as rock that does not swell, and no test says otherwise."""
    return find_material(layer) == "stable_rock" and not (layer.plasticity or is_logged_clay(layer))


def contradicts_its_log(layer: Layer) -> bool:
    """Say whether it is marked non-plastic under a clay's symbol."""
    return layer.uscs is not None and layer.is_non_plastic and logged_kind(layer.uscs, None) == "clay"


def list_groups(layer: Layer) -> list[str]:
    """Return the groups of a logged sand, silt or gravel, the narrowest first: its symbol, then its kind."""
    kind = logged_kind(layer.uscs, layer.description)
    if kind is None or kind == "clay":
        return []
    symbol = group_symbol(layer.uscs, layer.description)
    return [symbol, kind] if symbol else [kind]
