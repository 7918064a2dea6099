"""What can be read from a laboratory file, in which units, and within what bounds."""

import math
import re
from dataclasses import dataclass

from app.core.units import FEET, MEQ_PER_100G, NUMBER, PCF, PERCENT, PF, PSF, Quantity, Units, same_in_both

MILLIMETRES = same_in_both("mm")
_GRAVITY = 9.80665
_KPA = PSF.from_si(1)
_CM_OF_WATER_PER_KPA = 100 / _GRAVITY


@dataclass(frozen=True)
class Kind:
    """`factors` turn each unit into the quantity's US unit. A column that states no unit gets `us` or `si`."""

    quantity: Quantity
    factors: dict[str, float]
    us: str
    si: str
    # Where only one unit is in use, taking it needs no warning.
    one_unit_in_use: bool = False

    def default_unit(self, units: Units) -> str:
        """Return the unit that is assumed for a column that states none."""
        return self.si if units == "si" else self.us

    def convert(self, value: float, unit: str) -> float:
        """Convert a value from one of these units to the quantity's US unit."""
        if self.quantity is FEET and unit != "ft":
            return FEET.from_si(value * self.factors[unit] * FEET.si_per_us)
        if unit == "log kPa":
            return value + math.log10(self.factors[unit])
        scaled = value * self.factors[unit]
        if self.quantity is PF and unit != "pF":
            # pF is the logarithm of the suction in centimetres of water.
            return math.log10(abs(scaled)) if scaled else -math.inf
        return scaled if self.quantity.converts else float(f"{scaled:.12g}")


_METRE = 1 / FEET.si_per_us
_PRESSURES = {"psf": 1, "ksf": 1000, "tsf": 2000, "psi": 144}
_PRESSURES_IN_KPA = {"Pa": 0.001, "kPa": 1, "MPa": 1000, "bar": 100, "kg/cm²": 10 * _GRAVITY}
_PSF_PER_UNIT = _PRESSURES | {unit: kpa * _KPA for unit, kpa in _PRESSURES_IN_KPA.items()}

DEPTH = Kind(FEET, {"ft": 1, "in": 1 / 12, "m": _METRE, "cm": _METRE / 100, "mm": _METRE / 1000}, "ft", "m")
SIZE = Kind(MILLIMETRES, {"mm": 1, "µm": 0.001, "in": 25.4}, "mm", "mm")
SHARE = Kind(PERCENT, {"%": 1, "fraction": 100}, "%", "%", one_unit_in_use=True)
EXCHANGE = Kind(MEQ_PER_100G, {"meq/100 g": 1, "mmol/kg": 0.1}, "meq/100 g", "meq/100 g", one_unit_in_use=True)
RATIO = Kind(NUMBER, {"fraction": 1, "%": 0.01}, "fraction", "fraction", one_unit_in_use=True)
INDEX = Kind(NUMBER, {"index": 1}, "index", "index", one_unit_in_use=True)
STRAIN_PER_PF = Kind(NUMBER, {"%": 1}, "%", "%", one_unit_in_use=True)
PRESSURE = Kind(PSF, _PSF_PER_UNIT, "psf", "kPa")
WEIGHT = Kind(
    PCF,
    {"pcf": 1, "kN/m³": PCF.from_si(1), "Mg/m³": PCF.from_si(_GRAVITY), "kg/m³": PCF.from_si(_GRAVITY / 1000)},
    "pcf",
    "kN/m³",
)
SUCTION = Kind(
    PF,
    {"pF": 1, "log kPa": _CM_OF_WATER_PER_KPA, "cm": 1}
    | {unit: psf / _KPA * _CM_OF_WATER_PER_KPA for unit, psf in _PSF_PER_UNIT.items()},
    "pF",
    "pF",
)


@dataclass(frozen=True)
class Numeric:
    """A column whose values all lie within `fraction_below` may hold fractions of one, not percentages."""

    words: str
    kind: Kind
    low: float
    high: float
    fraction_below: float = 0


# Swell in a consolidometer seldom passes the first. "Free swell" also names a test in a jar, which usually passes both.
MOST_SWELL, MOST_FREE_SWELL = 30, 15
DEPTHS = ("top", "bottom", "specimen_depth")
NAMES = ("borehole", "site_name")
LIMITS = ("liquid_limit", "plastic_limit", "plasticity_index")
NUMERIC = {
    "top": Numeric("depth", DEPTH, 0, 3000),
    "bottom": Numeric("bottom depth", DEPTH, 0, 3000),
    "specimen_depth": Numeric("specimen's depth", DEPTH, 0, 3000),
    "liquid_limit": Numeric("liquid limit", SHARE, 0, 1500, 3),
    "plastic_limit": Numeric("plastic limit", SHARE, 0, 1000, 1),
    "plasticity_index": Numeric("plasticity index", SHARE, 0, 1500, 0.99),
    "shrinkage_limit": Numeric("shrinkage limit", SHARE, 0, 100, 1),
    "percent_passing_200": Numeric("percent passing No. 200", SHARE, 0, 100, 1),
    "percent_passing_40": Numeric("percent passing No. 40", SHARE, 0, 100, 1),
    "percent_finer_5um": Numeric("percent finer than 5 µm", SHARE, 0, 100, 0.99),
    "percent_finer_2um": Numeric("percent finer than 2 µm", SHARE, 0, 100, 0.99),
    "fine_clay_percent": Numeric("fine clay", SHARE, 0, 100, 1),
    "percent_passing": Numeric("percent passing", SHARE, 0, 100, 1),
    "percent_coarser": Numeric("percent coarser", SHARE, 0, 100, 0.99),
    "percent_retained": Numeric("percent retained", SHARE, 0, 100),
    "percent_gravel": Numeric("percent gravel", SHARE, 0, 100),
    "percent_sand": Numeric("percent sand", SHARE, 0, 100, 0.99),
    "percent_silt": Numeric("percent silt", SHARE, 0, 100, 0.99),
    "particle_size": Numeric("particle size", SIZE, 1e-5, 2000),
    "water_content": Numeric("water content", SHARE, 0, 3000, 1),
    "unit_weight": Numeric("moist unit weight", WEIGHT, 30, 220),
    "dry_unit_weight": Numeric("dry unit weight", WEIGHT, 1, 220),
    "cec": Numeric("CEC", EXCHANGE, 0, 400),
    "cole": Numeric("COLE", RATIO, -0.1, 0.5),
    "shrink_swell_index": Numeric("shrink-swell index", STRAIN_PER_PF, 0, 50),
    "expansion_index": Numeric("expansion index", INDEX, 0, 500),
    "swell_percent": Numeric("swell", SHARE, -50, 100, 0.15),
    "swell_test_load": Numeric("swell test's load", PRESSURE, 0, 200_000),
    "swell_pressure": Numeric("swell pressure", PRESSURE, 0, 500_000),
    "suction_pf": Numeric("suction", SUCTION, 0, 7),
}
_TEXT = {
    "borehole": "boring",
    "borehole_and_depth": "boring and depth",
    "site_name": "project or lot",
    "sample": "sample's number",
    "specimen": "specimen's number",
    "uscs": "group symbol",
    "description": "description",
    "additive": "lime or cement added",
}
WORDS = _TEXT | {name: each.words for name, each in NUMERIC.items()}
WORDS |= {"non_plastic": "non-plastic", "limits": "Atterberg limits"}
FIELDS = tuple(WORDS)
RESULTS = frozenset(FIELDS) - {*_TEXT, *DEPTHS, "particle_size", "swell_test_load"}
# A column of these holds one sieve, or stands beside a column of sizes.
BY_SIZE = ("percent_passing", "percent_coarser", "percent_retained")
# These describe the soil as it lay in the ground, so a remoulded specimen does not give them.
OF_NATURAL_STATE = ("water_content", "unit_weight", "dry_unit_weight", "swell_percent", "swell_pressure", "suction_pf")
# Losing one of these could lower a movement.
BEARS_ON_MOVEMENT = RESULTS - {"water_content", "unit_weight", "dry_unit_weight", "shrinkage_limit", "expansion_index"}

_SPELLINGS = {
    "ft": r"(us)?f(ee|oo)?t(\[?us\]?)?|'|′|’|ftb(gs|gl)|fbgs?",
    "in": r'in(ch|ches)?|"|″|”',
    "m": r"m|met(er|re)s?|mb(gs|gl)",
    "cm": r"cm(h2o|ofwater)?",
    "mm": r"mm",
    "µm": r"[uμ]m?|microns?",
    "%": r"%|pct|percent(age)?|wt%|%wt|%\[mass\]|%by(weight|mass)",
    "fraction": r"fraction|decimal|euc|g/g|kg/kg|cm/cm",
    "index": r"index",
    "pcf": r"pcf|lb[sfm]?/(ft\^?3|cuft|cf)",
    "kN/m³": r"kn/m\^?3",
    "Mg/m³": r"(mg|t)/m\^?3|gm?/(cm\^?3|cc|ml)",
    "kg/m³": r"kg/m\^?3",
    "psf": r"psf|lb[sf]?/(ft\^?2|sqft)",
    "ksf": r"ksf|kips?/ft\^?2",
    "tsf": r"tsf|ton[sf]?(\[us\])?/ft\^?2",
    "psi": r"psi|lb[sf]?/in\^?2",
    "Pa": r"pa|n/m\^?2",
    "kPa": r"-?kpa|kn/m\^?2",
    "MPa": r"mpa|mn/m\^?2",
    "bar": r"bars?",
    "kg/cm²": r"kgf?/cm\^?2",
    "pF": r"pf|log(10)?cm(h2o|ofwater)?",
    "log kPa": r"log(10)?\(?kpa\)?",
    "meq/100 g": r"m(eq|e)/100g(m|rams)?|cmol(c|\+|\(\+\))?/kg",
    "mmol/kg": r"(mmol(c|\+|\(\+\))?|meq)/kg",
}
_UNIT_PATTERNS = {unit: re.compile(pattern) for unit, pattern in _SPELLINGS.items()}
_PLAIN = str.maketrans("³²µ₁₀₂", "32μ102", " .\xa0")


def unit_named(text: str) -> str | None:
    """The unit that the text spells: "lbf/ft3" is pcf."""
    plain = text.casefold().translate(_PLAIN)
    return next((unit for unit, pattern in _UNIT_PATTERNS.items() if pattern.fullmatch(plain)), None)
