"""What a column's heading means. It means nothing unless every word and sign in it is accounted for."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from app.files.cells import parse_number, without_footnote
from app.files.tables.heading_words import LONGEST_HEADING, HeadingWords, spelled_out
from app.files.text import FULL_WIDTH
from app.lab.columns import vocabulary
from app.lab.columns.fields import PRESSURE, RESULTS, SIZE, unit_named
from app.lab.columns.vocabulary import CLAY_SIZE, COARSE_CLAY_SIZE, NO_200_SIEVE

# How surely a heading names its field. Of two columns for one field, the surer is read.
GIVEN, USUAL, WEAK, PARTIAL = 4, 3, 2, 1

_NAMES = [
    (field, rank, re.compile(pattern))
    for field, patterns in vocabulary.NAMES.items()
    for rank, pattern in zip((USUAL, WEAK), patterns, strict=False)
]
_BRACKETED = re.compile(r"[(\[{]((?:[^()\[\]{}]|\(\+\))*)[)\]}]")
_LOAD = re.compile(
    r"(?:@|\bat\b|\bunder\b|(?:surcharge|load)\s*[=:]?)?\s*(?<![\d.,-])(?<!log)(?P<number>\d[\d,.]*|\.\d+)\s*"
    r"(?P<unit>[pkt]sf|psi|kpa)(?![a-z])(?:\s*(?:surcharge|load))?",
    re.IGNORECASE,
)
_PER_PF = re.compile(r"% ?(strain )?(per|/) ?[∆Δ]? ?pF", re.IGNORECASE)
_SIGN_WORDS = {"#": "no", "<": "finer", "-": "minus", ">": "coarser", "&": "and"}
# Nothing is measured in these, so a word too many cannot make a wrong number.
_LABELS = ("borehole", "sample", "uscs", "description")
_WORTH_A_DOUBT = RESULTS - {"percent_gravel", "percent_sand", "percent_silt", "percent_passing"}
_LONGEST_NAME = 4


@dataclass(frozen=True)
class Meaning:
    """With no `field`, `resembles` is what the heading mentions, and `unknown` is the rest of it."""

    field: str | None = None
    rank: int = 0
    unit: str | None = None
    # The particle size in millimetres, the load in psf, and the limits in one cell, where the heading names them.
    size: float | None = None
    load: float | None = None
    order: tuple[str, ...] = ()
    resembles: str | None = None
    unknown: str = ""


@lru_cache(maxsize=4096)
def interpret_heading(*cells: str) -> Meaning:
    """The meaning of a heading, given from top to bottom where it fills several cells."""
    cells = tuple(_PER_PF.sub("%", cell[:LONGEST_HEADING].translate(FULL_WIDTH)) for cell in cells)
    text = " ".join(cells)
    unloaded, load = _without_load(cells)
    parts, units = _parts_and_units(unloaded)
    meaning = _match(" ".join(parts)) if parts else _of_no_words(text, units)
    if not meaning.field:
        meaning = _match_each(parts)
    if meaning.field and (problem := _unaccounted(meaning, text, units, load)):
        return Meaning(resembles=meaning.field, unknown=problem)
    if meaning.field:
        return replace(meaning, unit=next(iter(units), None), load=load)
    if meaning.resembles:
        return meaning
    mentioned, name = _mentioned(" ".join(parts).split()), lookalike(text)
    return mentioned if name in (None, mentioned.resembles) else Meaning(resembles=name)


def _mentioned(words: list[str]) -> Meaning:
    """The result that the longest run of the words names, with the other words."""
    for length in range(min(len(words) - 1, _LONGEST_NAME), 0, -1):
        for start in range(len(words) - length + 1):
            run = " ".join(words[start : start + length])
            found = _match(run) if run not in vocabulary.COMMON_WORDS else Meaning()
            if found.field in _WORTH_A_DOUBT and found.rank == USUAL:
                others = " ".join([*words[:start], *words[start + length :]])
                return Meaning(resembles=found.field, size=found.size, unknown=others)
    return Meaning()


def lookalike(heading: str) -> str | None:
    """The field that an unrecognised heading mentions."""
    words = spelled_out(heading[:LONGEST_HEADING])
    return next((field for field, pattern in vocabulary.LOOKALIKES.items() if re.search(pattern, words)), None)


def unit_in_heading(heading: str) -> str | None:
    """Return the one unit that a heading states in brackets, whether or not its other words are known."""
    units = {unit_named(each) for each in _BRACKETED.findall(heading[:LONGEST_HEADING].translate(FULL_WIDTH))} - {None}
    return units.pop() if len(units) == 1 else None


def is_bare_sieve(heading: str) -> bool:
    """Whether a heading such as "#200" names a sieve, and leaves it to a title to say that it is not what passes."""
    is_sieve = interpret_heading(heading).field in ("percent_passing", "percent_passing_200")
    return is_sieve and not re.search(rf"{vocabulary.PASSES}|\bp\b|fine|silt|[-<]", spelled_out(heading))


def says_retained(title: str) -> bool:
    """Tell whether a title speaks of percentages retained."""
    return re.search(r"(%|percent\w*|cumulative)\s*retained", title, re.IGNORECASE) is not None


def ruling_out(heading: str, field: str | None) -> str:
    """The word that makes a column something else than its field, even from a merged cell above it."""
    patterns = (pattern for pattern, fields in vocabulary.CONTRADICTIONS.items() if field in fields)
    found = (re.search(pattern, spelled_out(heading)) for pattern in patterns)
    return next((word[0] for word in found if word), "")


def _unaccounted(meaning: Meaning, text: str, units: list[str], load: float | None) -> str:
    if len(units) > 1 and meaning.field not in _LABELS:
        return " and ".join(units)
    if load is not None and meaning.field != "swell_percent":
        return "a load"
    # A spreadsheet turns the heading +200 into 200.
    return "200, with no sign" if spelled_out(text).strip("% ") == "200" else ""


def _without_load(cells: tuple[str, ...]) -> tuple[tuple[str, ...], float | None]:
    loads = [found for cell in cells for found in _LOAD.finditer(cell)]
    if len(loads) != 1:
        return cells, None
    unit = unit_named(loads[0]["unit"]) or ""
    try:
        load = PRESSURE.convert(parse_number(loads[0]["number"], "." if unit == "psf" else None), unit)
    except ValueError:
        return cells, None
    return tuple(_LOAD.sub(" ", cell) for cell in cells), load


def _parts_and_units(cells: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """The words of each cell and of each bracket, less the units and the words that say nothing."""
    parts: list[str] = []
    units: dict[str, None] = {}
    for cell in cells:
        for piece in _BRACKETED.split(without_footnote(cell, in_heading=True)[0]):
            rest, found = _without_units(piece)
            if found in (["mm"], ["µm"]) and not rest.strip() and parts and parts[-1][-1].isdigit():
                rest, found = piece, []
            units |= dict.fromkeys(found)
            words = HeadingWords(rest)
            words.take_all(vocabulary.FILLER)
            if words.left and words.left != "*":
                parts.append(words.left)
    return parts, list(units)


def _without_units(text: str) -> tuple[str, list[str]]:
    """Takes a unit from the end of "Depth, ft", "cec_cmol_kg" or "Depth/m", and a percent sign from anywhere."""
    text = vocabulary.BELOW_GROUND.sub(" ", text)
    if unit := unit_named(text):
        return (text, []) if unit == "index" else ("", [unit])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z]|['’]$)", " ", text.strip())
    text, percents = re.subn(
        r"(?:\bin )?%|(?<![a-z])(percent(age)?|per cent|pct)(?![a-z])", " ", text, flags=re.IGNORECASE
    )
    percent = ["%"] if percents else []
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s,_/]+", text))):
        rest, unit = text[:start], unit_named(text[start:].replace("_", "/"))
        # The unit of "0.002 mm" belongs to the size, and "clay fraction" is a percentage.
        names_size = unit in ("mm", "µm", "in") and re.search(r"\d[\s_]*$", rest)
        if unit and not names_size and unit != "index" and not (unit == "fraction" and rest):
            return rest.rstrip("/ "), [unit, *percent]
    return text, percent


def _of_no_words(text: str, units: list[str]) -> Meaning:
    if units == ["pF"]:
        return Meaning("suction_pf", USUAL)
    if text.strip().casefold() == "aashto":
        return Meaning("description", WEAK)
    return Meaning("limits", WEAK) if re.search("atterberg|limits", text.casefold()) else Meaning()


def _match_each(parts: list[str]) -> Meaning:
    """A heading may name its field twice, as in "Liquid limit (LL)", or stand under the title of a group of tests."""
    own = [part for part in parts[:-1] if not vocabulary.GROUP_TITLE.fullmatch(part)] + parts[-1:]
    if len(own) < len(parts) and (whole := _match(" ".join(own))).field:
        return whole
    found = {part: _match(part) for part in own}
    named = [meaning for meaning in found.values() if meaning.field]
    if len({(meaning.field, meaning.size) for meaning in named}) != 1:
        return Meaning()
    unknown = ", ".join(part for part, meaning in found.items() if not meaning.field)
    if not unknown:
        return named[0]
    if named[0].field in _LABELS:
        return replace(named[0], rank=PARTIAL, unknown=unknown)
    return Meaning(resembles=named[0].field, size=named[0].size, unknown=unknown)


def _match(words: str) -> Meaning:
    tokens = words.split()
    # "PI (LL − PL)" is one value and its definition.
    if (order := limits_in_order(words)) and order != ("plasticity_index", "liquid_limit", "plastic_limit"):
        return Meaning("limits", USUAL, order=order)
    compact = "".join(_SIGN_WORDS.get(token, token) for token in tokens)
    if sized := _sized(compact):
        return sized
    return next((Meaning(field, rank) for field, rank, pattern in _NAMES if pattern.fullmatch(compact)), Meaning())


def limits_in_order(words: str) -> tuple[str, ...]:
    """The fields of "LL-PL-PI" or "LL/PI"; nothing for other words."""
    plain = words.casefold()
    for symbol, name in vocabulary.LIMIT_NAMES.items():
        plain = plain.replace(name.replace("_", " "), symbol)
    names = [vocabulary.LIMIT_NAMES.get(word, "") for word in re.findall(r"[^\s/&-]+", plain)]
    return tuple(names) if len(names) > 1 and all(names) and len(set(names)) == len(names) else ()


def _sized(compact: str) -> Meaning | None:
    """The share that passes, or stays on, a size or a sieve that the heading names."""
    found = vocabulary.SIZED.fullmatch(compact)
    if not found:
        return None
    sense = found["before"] + found["after"]
    if found["unit"] or (sense and float(Fraction(found["number"])) < 0.1):
        millimetres = SIZE.factors[unit_named(found["unit"] or "mm") or "mm"]
        size = round(float(Fraction(found["number"])) * millimetres, 7)
    else:
        size = vocabulary.SIEVES.get(found["number"], 0) if sense or found["no"] else 0
    passes, stays = (re.search(pattern, sense) for pattern in (vocabulary.PASSES, vocabulary.STAYS))
    largest = {"c": COARSE_CLAY_SIZE, "f": NO_200_SIEVE}.get((found["soil"] or " ")[0], 1000)
    if not 0 < size <= largest or (stays and (passes or found["soil"])):
        return None
    # Older standards give the No. 200 sieve's opening as 0.074 mm.
    size = NO_200_SIEVE if size == 0.074 else size
    if stays:
        cumulative = re.search(vocabulary.CUMULATIVE, sense)
        return Meaning("percent_coarser" if cumulative else "percent_retained", USUAL, size=size)
    named = {NO_200_SIEVE: "percent_passing_200", CLAY_SIZE: "percent_finer_2um"}
    return Meaning(named.get(size, "percent_passing"), USUAL, size=size)
