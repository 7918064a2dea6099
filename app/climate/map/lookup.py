"""The Thornthwaite index at a location, from the map."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from app.climate import warnings
from app.climate.map.addresses import AddressMatch, find_address
from app.climate.map.index_map import FARTHEST_KM, LOWER_48, ROUGH_RELIEF_M, SHIPPED, WORLD, MapReading, provenance
from app.climate.map.places import Place, find_zip
from app.core.errors import InputError
from app.core.models import Answer, Model, Name, Request
from app.core.units import DEGREES, FEET, MILES, NUMBER
from app.core.working import Working

SPARSE_KM = 80.0
# In index points. The design charts change markedly over this much.
WIDE = 10.0

_MAP = "Claymound's index map, from NOAA normals 1981-2010 and WMO normals 1991-2020"


def as_zip_text(text: str) -> str:
    """Take off the decimal point that a spreadsheet adds to a ZIP code."""
    return re.sub(r"^\s*([0-9]{3,9})\.0+\s*$", r"\1", text)


class Location(Model):
    """One of: `latitude` and `longitude`; `zip`; `place`."""

    latitude: Annotated[float | None, DEGREES("North is positive.", -90, 90)] = None
    longitude: Annotated[float | None, DEGREES("East is positive, so Texas is negative.", -180, 180)] = None
    zip: Name | None = Field(None, description="A US ZIP code or ZIP+4, as text.")
    place: Name | None = Field(
        None,
        description="A US town and its state, such as `San Antonio, TX`; or a street address, whose ZIP code or "
        "town is used.",
    )

    @field_validator("zip", "place", mode="before")
    @classmethod
    def _as_text(cls, sent: Any) -> Any:
        """A form sends its empty boxes, and a spreadsheet sends a ZIP code as a number, such as 78201.0."""
        if isinstance(sent, str):
            return as_zip_text(sent) if sent.strip() else None
        return str(int(sent)) if type(sent) in (int, float) and 0 <= sent < 100_000 and sent == int(sent) else sent

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise InputError(missing, "Give the latitude and the longitude together.")
        given = {"latitude": self.latitude, "zip": self.zip, "place": self.place}
        ways = [name for name, value in given.items() if value is not None]
        if len(ways) != 1:
            field = ways[-1] if ways else "place"
            raise InputError(field, "Give exactly one of these: coordinates, a ZIP code or a place.")
        return self


class LookupRequest(Request, Location):
    pass


class ExtremeYear(Model):
    one_in_10: Annotated[float, NUMBER("The index that one year in 10 goes beyond.")]
    one_in_50: Annotated[float, NUMBER("The index that one year in 50 goes beyond.")]


class LookupAnswer(Answer):
    index: Annotated[float, NUMBER("Thornthwaite's 1948 moisture index of the normal year.")]
    latitude: Annotated[float, DEGREES("The point used.")]
    longitude: Annotated[float, DEGREES("The point used.")]
    place: str | None = Field(description="The town or ZIP code that was found; null for coordinates.")
    uncertainty: Annotated[float, NUMBER("One standard error of `index`: about two stations in three lie within it.")]
    distance_to_data: Annotated[float, MILES("Distance to the nearest weather station, as read from the map's grid.")]
    dry_year: ExtremeYear | None = Field(
        description="Single dry years, which can be worse at a site; null outside the lower 48."
    )
    wet_year: ExtremeYear | None = Field(
        description="Single wet years, which can be worse at a site; null outside the lower 48."
    )


def thornthwaite_lookup(request: LookupRequest, working: Working) -> LookupAnswer:
    """The Thornthwaite index at coordinates, a ZIP code or a US town, read offline from a map of station normals.

    It comes with its uncertainty, the distance to a station and, in the lower 48 states, the dry and the wet years.
    """
    place = None
    if request.latitude is not None and request.longitude is not None:
        latitude, longitude = request.latitude, request.longitude
    else:
        placed = AddressMatch(find_zip(request.zip)) if request.zip else find_address(request.place or "")
        place = placed.place
        if placed.is_address:
            _say_how_placed(placed, working)
        latitude, longitude = place.latitude, place.longitude
        _warn_about_place(place, working)
    reading = SHIPPED.read(latitude, longitude)
    if reading is None:
        raise InputError(
            "latitude",
            f"No weather station is within {MILES.show(MILES.from_si(FARTHEST_KM), 3)} of {latitude:g}, {longitude:g}."
            f"{_sign_hint(latitude, longitude)} Work the index out from the site's own monthly values, and give that.",
        )
    working.versions["index_map"] = provenance()["version"]
    _warn_about_map(reading, latitude, longitude, working)
    dry_year = wet_year = None
    if reading.years:
        dry_50, dry_10, wet_10, wet_50 = (round(year, 1) for year in reading.years)
        dry_year = ExtremeYear(one_in_10=dry_10, one_in_50=dry_50)
        wet_year = ExtremeYear(one_in_10=wet_10, one_in_50=wet_50)
    answer = LookupAnswer(
        index=round(reading.value, 1),
        latitude=latitude,
        longitude=longitude,
        place=place.label if place else None,
        uncertainty=max(round(reading.uncertainty, 1), 0.1),
        distance_to_data=MILES.from_si(round(reading.distance_km)),
        dry_year=dry_year,
        wet_year=wet_year,
    )
    if working.explain:
        _explain_point(answer, place, working)
        _explain_reading(answer, reading, working)
    return answer


def _sign_hint(latitude: float, longitude: float) -> str:
    """The commonest slip: west typed without its minus sign."""
    if longitude > 0 and LOWER_48.holds(latitude, -longitude):
        return f" For a site in the United States, the longitude is negative: {-longitude:g}."
    return ""


def _say_how_placed(placed: AddressMatch, working: Working) -> None:
    place = placed.place
    by = f"ZIP code, {place.zip} ({place.name}, {place.state})" if place.is_zip else f"town, {place.label}"
    working.warn(warnings.ADDRESS_PLACED if placed.sure else warnings.ADDRESS_GUESSED, by=by)


def _warn_about_place(place: Place, working: Working) -> None:
    if place.kind == "box":
        working.warn(warnings.ZIP_WITHOUT_AREA, zip=place.zip)
    if place.kind == "locality":
        working.warn(
            warnings.APPROXIMATE_PLACE, place=place.label, zip=place.zip, county=place.county or "county unknown"
        )
    if place.wettest - place.driest > WIDE:
        working.warn(warnings.INDEX_VARIES_ACROSS_PLACE, driest=place.driest, wettest=place.wettest, place=place.label)


def _warn_about_map(reading: MapReading, latitude: float, longitude: float, working: Working) -> None:
    if reading.relief_m > ROUGH_RELIEF_M:
        working.warn(warnings.ROUGH_TERRAIN, relief=(FEET.from_si(reading.relief_m), FEET, 2))
    if reading.distance_km > SPARSE_KM:
        working.warn(warnings.FAR_FROM_DATA, distance=(MILES.from_si(reading.distance_km), MILES, 2))
    if reading.uncertainty > WIDE:
        working.warn(warnings.UNCERTAIN_INDEX, index=reading.value, uncertainty=reading.uncertainty)
    if reading.grid is WORLD:
        kind = warnings.LONGITUDE_WITHOUT_SIGN if _sign_hint(latitude, longitude) else warnings.COARSE_MAP
        working.warn(kind, step=WORLD.step, west=-longitude)


def _explain_point(answer: LookupAnswer, place: Place | None, working: Working) -> None:
    for symbol, field, value in (("φ", "latitude", answer.latitude), ("λ", "longitude", answer.longitude)):
        if place is None:
            working.given(symbol, field.capitalize(), value, DEGREES, field)
            continue
        working.step(
            symbol,
            field.capitalize(),
            value,
            DEGREES,
            equation="median of the points of the place's ZIP codes",
            inputs={"place": place.label, "county": place.county, "ZIP codes": place.zip_count},
            source="GeoNames postal codes",
            basis="derived",
            kind="lookup",
            field=field,
        )


def _explain_reading(answer: LookupAnswer, reading: MapReading, working: Working) -> None:
    at = {"φ": (answer.latitude, DEGREES), "λ": (answer.longitude, DEGREES), "grid": (reading.grid.step, DEGREES)}
    kriged = "read between the map's nodes, which are kriged from each station's index by Thornthwaite 1948"
    calibrated = "kriging error, scaled to cover 68 % of leave-one-out errors"
    lines = [
        ("I_m", "Thornthwaite moisture index", answer.index, NUMBER, kriged, _MAP, "index"),
        ("σ", "Standard error of the index", answer.uncertainty, NUMBER, calibrated, _MAP, "uncertainty"),
        ("d", "Distance to data", answer.distance_to_data, MILES, "to the nearest station", _MAP, "distance_to_data"),
    ]
    if answer.dry_year and answer.wet_year:
        lines += [
            (
                f"I_{side},{period}",
                f"Index of the 1-in-{period} {side} year",
                value,
                NUMBER,
                f"percentile {percentile} of yearly indices: local normals under the climate division's departures",
                f"{_MAP}; NOAA nClimDiv 1895-2022",
                f"{side}_year.one_in_{period}",
            )
            for side, period, percentile, value in (
                ("dry", 10, 10, answer.dry_year.one_in_10),
                ("dry", 50, 2, answer.dry_year.one_in_50),
                ("wet", 10, 90, answer.wet_year.one_in_10),
                ("wet", 50, 98, answer.wet_year.one_in_50),
            )
        ]
    for symbol, name, value, quantity, equation, source, field in lines:
        working.step(
            symbol,
            name,
            value,
            quantity,
            equation=equation,
            inputs=at,
            source=source,
            basis="derived",
            kind="lookup",
            field=field,
        )
