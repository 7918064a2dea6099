"""What a heading of a weather sheet means. It is read only when every word and sign in it is accounted for."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

from app.core.units import Units
from app.files.tables.heading_words import LONGEST_HEADING, HeadingWords, spelled_out

DateRole = Literal["date", "year", "month", "day", "day of year"]
TemperatureRole = Literal["mean temperature", "maximum temperature", "minimum temperature"]
Role = (
    Literal["station", "name", "latitude", "precipitation", "rain", "month to date", "year to date"]
    | DateRole
    | TemperatureRole
)
DATES: tuple[Role, ...] = get_args(DateRole)
TEMPERATURES: tuple[Role, ...] = get_args(TemperatureRole)


@dataclass(frozen=True)
class Unit:
    """`scale` turns a value into the usual unit of its system: °F or inches, °C or mm."""

    name: str
    system: Units
    scale: float = 1.0


@dataclass(frozen=True)
class WeatherHeading:
    """`unknown` is what is left of a heading that mentions weather, and keeps it from being read."""

    role: Role | None = None
    unit: Unit | None = None
    unknown: str = ""
    is_normal: bool = False
    # Precipitation that says that it is a day's or a month's, or a rate.
    period: Literal["day", "month"] | None = None
    is_rate: bool = False


FAHRENHEIT, CELSIUS, TENTHS_OF_CELSIUS = Unit("°F", "us"), Unit("°C", "si"), Unit("tenths of °C", "si", 0.1)
INCHES, MILLIMETRES, TENTHS_OF_MM = Unit("inches", "us"), Unit("mm", "si"), Unit("tenths of mm", "si", 0.1)
TENTHS_OF_FAHRENHEIT, HUNDREDTHS_OF_INCH = Unit("tenths of °F", "us", 0.1), Unit("hundredths of an inch", "us", 0.01)

_DEGREES = r"(in )?(° |o |deg(ree)?s? ?)?"
_TENTHS = r"(in )?(tenths?( of)?( an?)?|0\.1)"
_TEMPERATURE_UNITS = {
    rf"{_TENTHS} {_DEGREES}(c|celsius)": TENTHS_OF_CELSIUS,
    rf"{_TENTHS} {_DEGREES}(f|fahrenheit)": TENTHS_OF_FAHRENHEIT,
    rf"{_DEGREES}(f|fahrenheit)": FAHRENHEIT,
    rf"{_DEGREES}(c|celsius|centigrade)": CELSIUS,
}
_RAIN_UNITS = {
    rf"{_TENTHS} mm": TENTHS_OF_MM,
    r"(in )?(hundredths( of)?( an)?|0\.01) in(ch|ches)?": HUNDREDTHS_OF_INCH,
    r"(in )?(mm|millimet(er|re)s?)": MILLIMETRES,
    r"(in )?(cm|centimet(er|re)s?)": Unit("cm", "si", 10),
    r'(in )?inch(es)?|in(?= /| per|$)|"': INCHES,
}
_LABELS: dict[Role, str] = {
    "station": r"station( (id|no|number))?",
    "name": r"(station |site )?name",
    "latitude": r"lat(itude)?( (y|°|deg(ree)?s?))?( n)?",
    "date": r"date( ?/? ?time)?|time|period|year ?/? ?month|month ?/? ?year|yyyy ?mm( ?dd)?",
    "year": r"year|yr",
    "month": r"month|mo|mon",
    "day": r"day|dy",
    "day of year": r"yday|doy|day of year",
}
_MEAN = r"mean|average|avg|ave?"
_TEMPERATURE = r"temp(erature)?s?"
# The highest comes first, since a "mean maximum" is a maximum.
_WEATHER: dict[Role, str] = {
    "maximum temperature": r"t ?max|max(imum|temp)?|high",
    "minimum temperature": r"t ?min|min(imum|temp)?|low",
    "mean temperature": rf"t ?(avg|mean|ave)|(mean|avg)?{_TEMPERATURE}|daily mean",
}
_RAIN: dict[Role, str] = {"precipitation": r"precip(itation)?|prcp|ppt|prec|pcpn?", "rain": r"rain(fall)?"}
RUNNING_TOTALS: dict[Role, str] = {"month to date": "mtd|month to date", "year to date": "ytd|year to date"}
_MENTIONS = re.compile(r"precip|prcp|ppt|pcp|rain|temp|t ?(avg|mean|max|min)")


@lru_cache(maxsize=4096)
def interpret_weather_heading(heading: str) -> WeatherHeading:
    """Return what a heading names, and in which unit."""
    heading = heading[:LONGEST_HEADING]
    text = spelled_out(heading)
    for role, pattern in _LABELS.items():
        if re.fullmatch(pattern, text):
            return WeatherHeading(role)
    meaning = _read_rain_heading(heading) or _read_temperature_heading(heading)
    return meaning or WeatherHeading(unknown=text if _MENTIONS.search(text) else "")


def stated_unit(heading: str, role: Role) -> Unit | None:
    """Return the unit of temperature or of precipitation that some text states."""
    return _take_unit(HeadingWords(heading[:LONGEST_HEADING]), role)


def _take_unit(words: HeadingWords, role: Role) -> Unit | None:
    units = _TEMPERATURE_UNITS if role in TEMPERATURES else _RAIN_UNITS
    return next((unit for pattern, unit in units.items() if words.take(pattern)), None)


def _read_rain_heading(heading: str) -> WeatherHeading | None:
    words = HeadingWords(heading)
    role = next((role for role, pattern in _RAIN.items() if words.take(pattern)), None)
    if role is None:
        return None
    role = next((running for running, pattern in RUNNING_TOTALS.items() if words.take(pattern)), role)
    is_normal = words.take("normals?") is not None
    words.take_all(rf"total|sum|amount|{_MEAN}")
    unit = _take_unit(words, role)
    is_rate = words.take(r"(/|per) (day|d)") is not None
    daily, monthly = is_rate or words.take("daily|dly"), words.take(r"monthly|mly|(/|per) (month|mo)")
    if words.left:
        return WeatherHeading(unknown=words.left)
    return WeatherHeading(role, unit, "", is_normal, "day" if daily else "month" if monthly else None, is_rate)


def _read_temperature_heading(heading: str) -> WeatherHeading | None:
    words = HeadingWords(heading)
    mentions_weather = _MENTIONS.search(words.left)
    role = next((role for role, pattern in _WEATHER.items() if words.take(pattern)), None)
    if role is None:
        return None
    is_normal = words.take("normals?") is not None
    unit = _take_unit(words, role)
    words.take_all(rf"{_TEMPERATURE}|{_MEAN}|air|(at )?2 m|daily|dly|monthly|mly")
    if words.left:
        return WeatherHeading(unknown=words.left) if mentions_weather else None
    # A bare "Max" could be of anything.
    return WeatherHeading(role, unit, is_normal=is_normal) if unit or mentions_weather else None
