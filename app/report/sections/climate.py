"""The climate: the map's reading, and the water balance of monthly values."""

from dataclasses import replace

from app.climate.balance.models import BalanceAnswer, Water
from app.climate.map.lookup import LookupAnswer
from app.core.tables import Cell, Table
from app.core.units import FAHRENHEIT, INCHES, MILES
from app.report.cells import amount, fixed, result, titled, words
from app.report.document import Block, Paragraph, Section
from app.report.figures.climate import MONTHS, index_map, water_balance
from app.report.sections.drawable import drawable
from app.report.sections.records import inputs
from app.report.sections.working import steps_table
from app.study.parts import Study

_MOST_MONTHS_PRINTED = 24


def climate_sections(study: Study) -> list[Section]:
    blocks: list[Block] = []
    if study.location:
        blocks += [_reading(study.location), *drawable(index_map, study)]
    if study.climate is None:
        return [Section("Climate", blocks)]
    if study.site and not study.index_from_climate:
        blocks.append(
            Paragraph("The water balance below is for comparison: the site's parameters do not use its index.")
        )
    blocks += inputs(study.climate.request, ("temperature", "precipitation"), "Water balance inputs")
    blocks += [water_balance(study), *_balance(study.climate.answer)]
    return [Section("Climate", blocks), Section("Climate working", [steps_table("Water balance", study.climate.steps)])]


def _reading(site: LookupAnswer) -> Table:
    years = [("Normal year", site.index)]
    for name, year in (("Dry", site.dry_year), ("Wet", site.wet_year)):
        if year:
            years += [(f"{name}, 1 year in 10", year.one_in_10), (f"{name}, 1 year in 50", year.one_in_50)]
    note = (
        f"Derived. The normal year's standard error is {max(site.uncertainty, 1):.0f}; the nearest weather "
        f"station is about {amount(site.distance_to_data, MILES)} away."
    )
    return Table(
        "Thornthwaite index from the map", [name for name, _ in years], [[fixed(i, 0) for _, i in years]], note
    )


def _balance(answer: BalanceAnswer) -> list[Table]:
    def water(period: Water) -> list[Cell]:
        return [result(getattr(period, name), INCHES) for name in Water.model_fields]

    amounts = [titled(name, INCHES) for name in ("Precipitation", "Potential ET", "Surplus", "Deficit")]
    several = len(answer.years) > 1
    months = Table(
        "Water balance by month",
        ["Month", titled("Temperature", FAHRENHEIT), *amounts, titled("Stored", INCHES)],
        [
            [
                words(f"{MONTHS[month.month - 1]} {month.year}" if several else MONTHS[month.month - 1]),
                result(month.temperature, FAHRENHEIT),
                *water(month),
                result(month.storage, INCHES),
            ]
            for month in answer.water_balance
        ],
    )
    years = [[words(str(year.year)), *water(year), fixed(year.index, 1)] for year in answer.years if several]
    mean = [words("Whole record, per year"), *water(answer.annual), fixed(answer.index, 1)]
    return [
        replace(months, workbook_only=len(months.rows) > _MOST_MONTHS_PRINTED),
        Table("Water balance by year", ["Year", *amounts, "Index"], [*years, mean]),
    ]
