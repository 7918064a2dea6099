"""The warnings of the climate: its map, its water balance and its files of weather."""

from app.core.notices import WarningKind

_POINT = ("latitude", "longitude")
_FILE = ("file",)

# Places and the map.
ADDRESS_PLACED = WarningKind(
    "address_placed",
    "note",
    "The address was placed by its {by}, and not by its street.",
    "Give coordinates to use the site's own point.",
    ("place",),
    meaning="A street address was placed by its ZIP code or its town.",
)
ADDRESS_GUESSED = WarningKind(
    "address_placed",
    "caution",
    ADDRESS_PLACED.finding,
    "Check that the site is there.",
    ("place",),
    meaning="A street address was placed, but no comma marks where its town begins, or no town bears out its ZIP code.",
)
ZIP_WITHOUT_AREA = WarningKind(
    "zip_without_area",
    "caution",
    "ZIP code {zip} is for post-office boxes or one address, so its point and its climate may be far from the site's.",
    "Give the site's coordinates.",
    _POINT,
)
APPROXIMATE_PLACE = WarningKind(
    "approximate_place",
    "caution",
    "{place} has no post office of its own. It was placed by ZIP codes that use the name, such as {zip} ({county}).",
    "Check the point, or give the site's coordinates.",
    _POINT,
)
INDEX_VARIES_ACROSS_PLACE = WarningKind(
    "index_varies_across_place",
    "caution",
    "The index runs from {driest:z.0f} to {wettest:z.0f} across the ZIP codes of {place}, and the middle of the town "
    "was used.",
    "Give the site's coordinates or ZIP code.",
    (*_POINT, "zip"),
    meaning="The index differs by over 10 among the town's ZIP codes.",
)
ROUGH_TERRAIN = WarningKind(
    "rough_terrain",
    "caution",
    "The nearest stations' elevations scatter by {relief}, and the map does not know the site's.",
    "Higher ground is usually wetter: use a record from the site's own elevation.",
    meaning="The six nearest stations' elevations have a standard deviation over 150 m.",
)
FAR_FROM_DATA = WarningKind(
    "far_from_data",
    "caution",
    "The nearest weather station is {distance} away, so the site's climate may differ from the map's.",
    "Use a local record if there is one.",
    meaning="The nearest weather station is over 80 km away.",
)
UNCERTAIN_INDEX = WarningKind(
    "uncertain_index",
    "caution",
    "The index here is {index:z.0f} ± {uncertainty:.0f} (one standard error).",
    "Check the design at both ends, or use a local record.",
    meaning="The map's index is uncertain by over 10.",
)
COARSE_MAP = WarningKind(
    "coarse_map",
    "caution",
    "The point is outside the 50 states, where the map's nodes are {step}° apart and its errors are larger.",
    "Check the index against a local record.",
)
LONGITUDE_WITHOUT_SIGN = WarningKind(
    "coarse_map",
    "critical",
    COARSE_MAP.finding,
    "Check the index against a local record. For a site in the United States, the longitude is negative: {west:g}.",
    ("longitude",),
    meaning="The point is outside the 50 states, and looks like a US longitude without its minus sign.",
)

# The water balance.
LATITUDE_HELD = WarningKind("latitude_held", "note", "Beyond 50° the daylight of 50° is used, as Thornthwaite directs.")
FORMULA_NOT_FOR_CHARTS = WarningKind(
    "formula_not_for_charts",
    "caution",
    "The index is by {source}.",
    "The design charts were drawn for Thornthwaite's of 1948, so read them with that one.",
    ("formula",),
    meaning="The index is not by Thornthwaite's formula of 1948.",
)
SHORT_RECORD = WarningKind(
    "short_record",
    "caution",
    "The record has {length}, so its index may be that of a wet or a dry spell.",
    "Use {enough} years or more, as Wray's map of Texas does.",
    meaning="The record has under 20 whole years.",
)
BARELY_THAWED = WarningKind(
    "barely_thawed",
    "critical",
    "A year has no month above {temperature}, where Thornthwaite's equation means little.",
    "Check that the temperatures are not °C read as °F.",
    meaning="A year has no month above 5 °C.",
)
TEMPERATURE_JUMP = WarningKind(
    "temperature_jump",
    "critical",
    "From month {month} to month {next_month} of year {year}, the temperature changes by more than weather does, so "
    "the index may be wrong.",
    "Look for a lost sign, or a gap written as 0.",
    meaning="Two months in a row differ by over 25 °C.",
)
SEASONS_DO_NOT_FIT = WarningKind(
    "seasons_do_not_fit",
    "critical",
    "At latitude {latitude:g}, summer should be in {month}, so the index may be wrong.",
    "Check the latitude's sign, and that the values start in January.",
    meaning="Outside the tropics, summer is not where the latitude puts it.",
)
UNUSUAL_PRECIPITATION = WarningKind(
    "unusual_precipitation",
    "critical",
    "Few places get {total} a year, so the index may be far out.",
    "Check that inches and mm are not mixed, and that each value is a month's total.",
    meaning="The precipitation is under 70 mm or over 4,000 mm a year.",
)
YEAR_WITHOUT_RAIN = WarningKind(
    "year_without_rain",
    "critical",
    "No rain at all is recorded in {years}, which makes the index too low if the gauge was not read.",
    "Leave such years out.",
    meaning="A year has no rain at all.",
)
PRECIPITATION_ACCUMULATES = WarningKind(
    "precipitation_accumulates",
    "critical",
    "Precipitation rises every month from January to December, as a running total does.",
    "If it is one, the index is far too high: give each month's own.",
)

# Files of weather.
OTHER_SHEETS = WarningKind(
    "sheet_not_read",
    "note",
    "Only sheet '{sheet}' was read, and not {others}.",
    "Put the whole record on one.",
    _FILE,
    meaning="Only one sheet of a workbook of weather was read.",
)
FILE_UNITS_INFERRED = WarningKind(
    "file_units_inferred",
    "caution",
    "The file does not state all its units. From its values, they were taken to be {units}.",
    "Check the yearly precipitation against what the place gets.",
    ("file_units",),
)
INCOMPLETE_YEARS = WarningKind(
    "incomplete_years",
    "note",
    "Left out for missing months: {years}. Whole years used: {used}.",
    fields=_FILE,
    meaning="Years that lack a month were left out.",
)
INCOMPLETE_DAILY_YEARS = WarningKind(
    "incomplete_years",
    "note",
    INCOMPLETE_YEARS.finding,
    "A month needs every day's precipitation.",
    _FILE,
    meaning="Years that lack a day's precipitation were left out.",
)
DAYS_WITHOUT_TEMPERATURE = WarningKind(
    "days_without_temperature",
    "note",
    "The temperature is missing on {days:,} of the days. Each month's mean is that of its other days.",
    fields=_FILE,
)
TEMPERATURES_DISAGREE = WarningKind(
    "temperatures_disagree",
    "caution",
    "The minimum, mean and maximum temperatures are out of order on these lines: {lines}. They were used as they "
    "stand.",
    "Check the values and the headings.",
    _FILE,
)
SUMMARY_ROWS_IGNORED = WarningKind(
    "summary_rows_ignored", "note", "These lines sum others up, and were left out: {lines}.", fields=_FILE
)
FOOTNOTE_MARKS = WarningKind(
    "footnote_marks",
    "note",
    "Values with a footnote mark were read without it, on these lines: {lines}.",
    "Read the footnotes.",
    _FILE,
)
CELLS_NOT_READ = WarningKind(
    "cells_not_read",
    "caution",
    "These cells have no value to trust, and count as missing: {lines}.",
    "Recalculate the workbook, or type them again.",
    _FILE,
)
FLAGGED_VALUES = WarningKind(
    "flagged_values",
    "note",
    "NOAA flags values as failing its checks or as not reported, and they count as missing, on these lines: {lines}.",
    fields=_FILE,
)
