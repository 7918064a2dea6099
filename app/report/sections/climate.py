"""The climate: the map's reading, and the water balance of monthly values."""

from dataclasses import replace

from app.climate.balance.models import BalanceAnswer, Water
from app.climate.map.lookup import LookupAnswer
from app.core.display.tables import Cell, Table
from app.core.units import FAHRENHEIT, INCHES, MILES
from app.report.cells import fixed_cell, label_with_unit, result_cell, show_result, text_cell
from app.report.document import Block, Paragraph, Section
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.climate import MONTHS, index_map, water_balance
from app.report.sections.records import input_tables
from app.report.sections.working import steps_table
from app.study.parts import Study

_MOST_MONTHS_PRINTED = 24


def climate_sections(study: Study) -> list[Section]:
    """Build the sections on the map's reading and the water balance."""
    blocks: list[Block] = []
    if study.location:
        blocks += [_map_reading_table(study.location), *figure_if_possible(index_map, study)]
    if study.climate is None:
        return [Section("Climate", blocks)]
    if study.site and not study.index_from_climate:
        blocks.append(
            Paragraph("The water balance below is for comparison: the site's parameters do not use its index.")
        )
    blocks += input_tables(study.climate.request, ("temperature", "precipitation"), "Water balance inputs")
    blocks += [water_balance(study), *_balance_tables(study.climate.answer)]
    return [
        Section("Climate", blocks),
        Section("Climate working", [steps_table("Water balance", study.climate.steps)], is_working=True),
    ]


def _map_reading_table(site: LookupAnswer) -> Table:
    years = [("Normal year", site.index)]
    for name, year in (("Dry", site.dry_year), ("Wet", site.wet_year)):
        if year:
            years += [(f"{name}, 1 year in 10", year.one_in_10), (f"{name}, 1 year in 50", year.one_in_50)]
    note = (
        f"Derived. The normal year's standard error is {max(site.uncertainty, 1):.0f}; the nearest weather "
        f"station is about {show_result(site.distance_to_data, MILES)} away."
    )
    return Table(
        "Thornthwaite index from the map", [name for name, _ in years], [[fixed_cell(i, 0) for _, i in years]], note
    )


def _balance_tables(answer: BalanceAnswer) -> list[Table]:
    def water(period: Water) -> list[Cell]:
        return [result_cell(getattr(period, name), INCHES) for name in Water.model_fields]

    amounts = [label_with_unit(name, INCHES) for name in ("Precipitation", "Potential ET", "Surplus", "Deficit")]
    several = len(answer.years) > 1
    months = Table(
        "Water balance by month",
        ["Month", label_with_unit("Temperature", FAHRENHEIT), *amounts, label_with_unit("Stored", INCHES)],
        [
            [
                text_cell(f"{MONTHS[month.month - 1]} {month.year}" if several else MONTHS[month.month - 1]),
                result_cell(month.temperature, FAHRENHEIT),
                *water(month),
                result_cell(month.storage, INCHES),
            ]
            for month in answer.water_balance
        ],
    )
    years = [[text_cell(str(year.year)), *water(year), fixed_cell(year.index, 1)] for year in answer.years if several]
    mean = [text_cell("Whole record, per year"), *water(answer.annual), fixed_cell(answer.index, 1)]
    return [
        replace(months, workbook_only=len(months.rows) > _MOST_MONTHS_PRINTED),
        Table("Water balance by year", ["Year", *amounts, "Index"], [*years, mean]),
    ]
