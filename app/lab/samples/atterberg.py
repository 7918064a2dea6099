"""Makes sense of a sample's Atterberg limits, however they were written."""

from dataclasses import dataclass

from app.core.display.formatting import format_number
from app.core.equations import Line
from app.core.notices import WarningKind
from app.lab import warnings
from app.lab.samples.equations import liquid_limit, plastic_limit, plasticity_index

# Three values, each rounded to a whole number, can disagree by this much.
_ROUNDING = 1.5
_LOWEST_LIQUID_LIMIT = 5
# Where ASTM D2487 starts its classes of high plasticity.
HIGH_LIQUID_LIMIT = 50
# Few non-plastic soils reach this liquid limit.
CLAY_LIQUID_LIMIT = 35
# A soil that plots this many points of PI under the A-line is no clay.
FAR_FROM_A_LINE = 10


@dataclass(frozen=True)
class Limits:
    """`non_plastic` is None where there is no usable test."""

    liquid: float | None = None
    plastic: float | None = None
    index: float | None = None
    non_plastic: bool | None = None
    note: str = ""
    doubt: WarningKind | None = None
    # The one of the three that was worked out from the other two.
    derived: Line | None = None


def interpret_limits(
    liquid: float | None, plastic: float | None, index: float | None, marked_np: bool, zeros_are_untested: bool
) -> Limits:
    """Work out a sample's three limits from those written, or say why they cannot be used."""
    given = {"LL": liquid, "PL": plastic, "PI": index}
    written = ", ".join(f"{name} {format_number(value, 6)}" for name, value in given.items() if value is not None)
    # A spreadsheet's LL − PL gives PI = LL where PL is 0 or empty.
    index_is_liquid = bool(index) and index == liquid
    if marked_np:
        if (index and not index_is_liquid) or (liquid and plastic and liquid > plastic):
            return _unusable(f"Marked non-plastic, yet has {written}")
        if (liquid or 0) >= HIGH_LIQUID_LIMIT:
            return Limits(
                liquid,
                non_plastic=True,
                note=f"NP beside LL {format_number(liquid or 0, 6)}.",
                doubt=warnings.DOUBTFUL_NON_PLASTIC,
            )
        return Limits(liquid or None, non_plastic=True)
    if not written:
        return Limits()
    if not (liquid or plastic or index):
        if zeros_are_untested:
            return Limits(note=f"{written}: read as not tested.", doubt=warnings.ZERO_LIMITS)
        return Limits(non_plastic=True, note=f"{written}: read as non-plastic.")
    if liquid and liquid < _LOWEST_LIQUID_LIMIT:
        return _unusable(f"No soil has {written}")
    if (plastic == 0 and (not index or index_is_liquid)) or (index == 0 and not (liquid and plastic)):
        if zeros_are_untested and (liquid or 0) >= CLAY_LIQUID_LIMIT:
            return Limits(liquid, note=f"{written}: the 0 is read as not tested.", doubt=warnings.DOUBTFUL_NON_PLASTIC)
        doubt = warnings.DOUBTFUL_NON_PLASTIC if (liquid or 0) >= HIGH_LIQUID_LIMIT else None
        return Limits(liquid or None, non_plastic=True, note=f"{written}: read as non-plastic.", doubt=doubt)
    return _plastic(liquid or None, plastic or None, index, written)


def _plastic(liquid: float | None, plastic: float | None, index: float | None, written: str) -> Limits:
    if liquid and plastic:
        return _from_both_limits(liquid, plastic, index, written)
    if liquid and index:
        if index >= liquid:
            return _unusable(f"{written} leave no plastic limit")
        line = plastic_limit.line(liquid, index)
        return Limits(liquid, line.value, index, False, "PL is LL − PI.", derived=line)
    if plastic and index:
        line = liquid_limit.line(plastic, index)
        return Limits(line.value, plastic, index, False, "LL is PL + PI.", derived=line)
    return Limits(
        liquid,
        plastic,
        index,
        note=f"{written}: two of LL, PL and PI are needed.",
        doubt=warnings.INCOMPLETE_LIMITS,
    )


def _from_both_limits(liquid: float, plastic: float, index: float | None, written: str) -> Limits:
    difference = plasticity_index(liquid, plastic)
    # ASTM D4318 calls any PL ≥ LL non-plastic, but a PL well above LL is more likely two columns swapped.
    if difference < -_ROUNDING or (difference <= 0 and (index or 0) > _ROUNDING):
        return _unusable(f"{written}: PL is not below LL")
    if difference <= 0:
        return Limits(liquid, non_plastic=True, note=f"{written}: read as non-plastic.")
    if index is None:
        return Limits(
            liquid, plastic, difference, False, "PI is LL − PL.", derived=plasticity_index.line(liquid, plastic)
        )
    # British laboratories report a liquid limit over 100 to the nearest ten.
    if abs(index - difference) > _ROUNDING + (5 if liquid >= 100 and liquid % 10 == 0 else 0):
        note = f"{written}: PI is not LL − PL, and a layer takes LL and PL."
        return Limits(liquid, plastic, index, False, note, warnings.INCONSISTENT_LIMITS)
    return Limits(liquid, plastic, index, False)


def _unusable(why: str) -> Limits:
    return Limits(note=f"{why}, so the limits are not used.", doubt=warnings.INCONSISTENT_LIMITS)
