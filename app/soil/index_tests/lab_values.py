"""One sample's laboratory results, checked against each other."""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.models import Model, Name
from app.core.units import MEQ_PER_100G, NUMBER, PERCENT, same_in_both
from app.soil.index_tests.minerals import Mineral

MICROGRAMS = same_in_both("µg")
MILLILITRES = same_in_both("ml")
GRAMS = same_in_both("g")
# The tests that measure how much a soil moves, most direct first.
MEASURES = (
    "volumetric_suction_compression_index",
    "gamma_0",
    "cole",
    "suction_compression_index",
    "shrink_swell_index",
)

# Each limit is reported to the nearest whole number, so PI may differ from LL − PL by this much.
_ROUNDING = 1.0
# No soil's liquid limit is this low, and as a fraction it is higher than a bentonite's.
_LEAST_LIQUID_LIMIT = 7.0


class Standard(Model):
    nitrogen_ug: Annotated[float, MICROGRAMS("Nitrogen in the standard solution.", 0, 1000)]
    transmittance_percent: Annotated[float, PERCENT("Its reading.", 0.1, 100)]


class Spectrophotometer(Model):
    """The test of UBC 1997 §1818. Give the nitrogen read from the standard curve, or the reading and the curve."""

    dry_mass_g: Annotated[float, GRAMS("Dry mass of the soil.", 0.1, 1000)]
    nitrogen_ug: Annotated[float | None, MICROGRAMS("Nitrogen in the aliquot.", 0, 1000)] = None
    transmittance_percent: Annotated[float | None, PERCENT("The instrument's reading.", 0.1, 100)] = None
    standard_curve: list[Standard] | None = Field(None, min_length=2, max_length=50, description="The standards.")
    aliquot_ml: Annotated[float, MILLILITRES("Volume of the aliquot.", 0.1, 100)] = 2
    dilution: Annotated[float, NUMBER("Dilution of the extract, to one.", 1, 10_000)] = 200
    extract_ml: Annotated[float, MILLILITRES("Volume of the MgCl₂ extract.", 1, 1000)] = 50

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        self.nitrogen()
        return self

    def nitrogen(self) -> float:
        """Nitrogen is proportional to absorbance (Beer's law), so the curve is read on log transmittance."""
        if self.nitrogen_ug is not None:
            return self.nitrogen_ug
        if self.transmittance_percent is None or self.standard_curve is None:
            raise InputError("nitrogen_ug", "Give the nitrogen, or the transmittance with a standard curve.")
        curve = sorted((standard.transmittance_percent, standard.nitrogen_ug) for standard in self.standard_curve)
        if any(dark[0] == clear[0] or dark[1] <= clear[1] for dark, clear in pairwise(curve)):
            raise InputError("standard_curve", "Transmittance must fall as nitrogen rises.")
        readings, nitrogen = zip(*curve, strict=True)
        if not readings[0] <= self.transmittance_percent <= readings[-1]:
            raise InputError(
                "transmittance_percent",
                f"Lies outside the standards, {format_number(readings[0])} to {format_number(readings[-1])} %.",
            )
        return float(np.interp(math.log(self.transmittance_percent), np.log(readings), nitrogen))


class LabValues(Model):
    plastic_limit: Annotated[float | None, PERCENT("Plastic limit; 0 means non-plastic.", 0, 700)] = None
    liquid_limit: Annotated[float | None, PERCENT("Liquid limit.", 0, 900)] = None
    plasticity_index: Annotated[float | None, PERCENT("Plasticity index; LL − PL if left out.", 0, 900)] = None
    non_plastic: bool = Field(False, description="The soil is non-plastic (NP), and so does not move.")
    percent_passing_200: Annotated[float | None, PERCENT("Share passing the No. 200 sieve (75 µm).", 0, 100)] = None
    percent_finer_2um: Annotated[float | None, PERCENT("Share of the whole sample finer than 2 µm.", 0, 100)] = None
    shrinkage_limit: Annotated[float | None, PERCENT("Shrinkage limit, for one swell estimate.", 0, 700)] = None
    cec: Annotated[float | None, MEQ_PER_100G("Measured cation exchange capacity.", 0, 500)] = None
    spectrophotometer: Spectrophotometer | None = Field(None, description="A test from which to work out the CEC.")
    fine_clay_percent: Annotated[float | None, PERCENT("Clay as a share of the fines, if known.", 0, 100)] = None
    mineral: Mineral | None = Field(None, description="The predominant clay mineral, if known.")
    suction_compression_index: Annotated[float | None, NUMBER("Measured γ_h: strain for one pF.", 0, 0.5)] = None
    volumetric_suction_compression_index: Annotated[
        float | None, NUMBER("Measured γ of `pti-2008`: change of volume for one pF.", 0, 1.5)
    ] = None
    gamma_0: Annotated[float | None, NUMBER("γ₀, the γ of pure fine clay, read from PTI's chart.", 0, 1.5)] = None
    cole: Annotated[float | None, NUMBER("Coefficient of linear extensibility, as a fraction.", 0, 1)] = None
    shrink_swell_index: Annotated[float | None, NUMBER("I_ss (AS 1289.7.1.1), in percent for each pF.", 0, 50)] = None
    percent_finer_5um: Annotated[float | None, PERCENT("Share of the whole sample finer than 5 µm.", 0, 100)] = None
    expansion_index: Annotated[float | None, NUMBER("Expansion index (ASTM D4829), for the IBC.", 0, 1000)] = None
    uscs: Name | None = Field(None, description="The group symbol on the boring's log, such as `CH`.")

    @model_validator(mode="after")
    def _agree_with_each_other(self) -> Self:
        self._check_limits()
        clay, fines = self.percent_finer_2um, self.percent_passing_200
        if clay is not None and fines is not None and clay > fines:
            raise InputError(
                "percent_finer_2um",
                f"{format_number(clay)} % clay is more than the {format_number(fines)} % passing the No. 200 sieve. "
                f"Both are shares of the "
                "whole sample; give a share of the fines as fine clay.",
            )
        return self

    def _check_limits(self) -> None:
        ll, pl, pi = self.liquid_limit, self.plastic_limit, self.plasticity_index
        if ll is not None and pl is not None and pl > ll:
            raise InputError(
                "plastic_limit",
                f"The plastic limit, {format_number(pl)}, is above the liquid limit, {format_number(ll)}.",
            )
        if ll is not None and pi and pi >= ll and pl != 0:
            raise InputError(
                "plasticity_index", f"PI {format_number(pi)} leaves no plastic limit below LL {format_number(ll)}."
            )
        if ll is not None and pl and pi is not None and abs(ll - pl - pi) > _ROUNDING + 1e-9:
            raise InputError(
                "plasticity_index", f"PI {format_number(pi)} disagrees with LL − PL = {format_number(ll - pl)}."
            )
        if pl == 0 and pi and not self.non_plastic:
            raise InputError(
                "plastic_limit",
                f"0 means non-plastic, yet PI is {format_number(pi)}. Give the limit, or mark the soil non-plastic.",
            )
        if self.non_plastic and (limits := self.limits) and limits[1] > 0:
            raise InputError("non_plastic", f"The limits give PI {format_number(limits[1])}, so this soil is plastic.")
        if ll and self.shrinkage_limit is not None and self.shrinkage_limit > ll:
            raise InputError("shrinkage_limit", f"Is above the liquid limit, {format_number(ll)}.")

    @property
    def limits(self) -> tuple[float, float] | None:
        """PL and PI, where two of the three are known."""
        ll, pl, pi = self.liquid_limit, self.plastic_limit, self.plasticity_index
        if pl and pi is not None:
            return pl, pi
        if pl and ll is not None:
            return pl, ll - pl
        if pl is None and ll and pi is not None:
            return ll - pi, pi
        return None

    @property
    def is_non_plastic(self) -> bool:
        """Whether the soil is marked non-plastic, or its limits give a PI of 0."""
        return self.plasticity == 0

    @property
    def plasticity(self) -> float | None:
        """PI, however it is known; 0 for a non-plastic soil."""
        if self.non_plastic or self.plastic_limit == 0:
            return 0.0
        return limits[1] if (limits := self.limits) else self.plasticity_index

    @property
    def liquid(self) -> float | None:
        """LL, however it is known."""
        return self.liquid_limit or (sum(limits) if (limits := self.limits) else self.liquid_limit)

    @property
    def measures_cec(self) -> bool:
        """Whether a test gives the cation exchange capacity."""
        return self.cec is not None or self.spectrophotometer is not None

    @property
    def measures(self) -> dict[str, float]:
        """The tests of how much the soil moves that it has, by field, most direct first."""
        return {name: value for name in MEASURES if (value := vars(self)[name]) is not None}

    @property
    def measures_compressibility(self) -> bool:
        """Whether any test measures how much the soil moves."""
        measured = (self.suction_compression_index, self.volumetric_suction_compression_index, self.gamma_0, self.cole)
        return measured != (None, None, None, None) or self.shrink_swell_index is not None

    @property
    def is_tested(self) -> bool:
        """Whether anything says how much it moves."""
        return self.plasticity is not None or self.mineral is not None or self.measures_compressibility


def require_limits_in_percent(values: LabValues) -> None:
    """Refuse limits that are written as fractions, which would pass for a soil that does not move.

    This is no validator, so that a stored request with such limits still opens.
    """
    ll, pl, pi = values.liquid_limit, values.plastic_limit, values.plasticity_index
    if values.non_plastic:
        return
    # Beside both limits, a PI under 1 is their difference.
    suspects = (
        ("liquid_limit", ll, _LEAST_LIQUID_LIMIT),
        ("plastic_limit", pl, 1.0),
        ("plasticity_index", None if ll and pl else pi, 1.0),
    )
    for field, value, least in suspects:
        if value and value < least:
            meant = format_number(100 * value)
            raise InputError(
                field, f"{format_number(value)} looks like a fraction. Limits are in percent: is it {meant}?"
            )
