"""`claymound climate`: look up the index, read a weather file, or rebuild the map."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import given_options, reporting_bad_input
from app.core.display.formatting import format_number

if TYPE_CHECKING:
    from app.core.models import Answer

climate = typer.Typer(help="The Thornthwaite moisture index.", no_args_is_help=True)
commands = typer.Typer()
commands.add_typer(climate, name="climate")

Units = Annotated[str, typer.Option(help="Of the answer: us or si.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the whole answer as JSON.")]
Heading = Annotated[str | None, typer.Option(help="Its heading, where that is not recognised.")]
Explain = Annotated[bool, typer.Option("--explain", help="Print JSON with the working.")]


@climate.command()
def lookup(
    place: Annotated[str | None, typer.Argument(help="A US town and state, a ZIP code or a street address.")] = None,
    latitude: Annotated[float | None, typer.Option(help="North is positive.")] = None,
    longitude: Annotated[float | None, typer.Option(help="East is positive.")] = None,
    units: Units = "us",
    as_json: AsJson = False,
    explain: Explain = False,
) -> None:
    """Read the index at a location from the map."""
    from app.climate.map.lookup import LookupRequest, thornthwaite_lookup
    from app.core.calculation import run
    from app.core.units import MILES, messages_in_units

    with reporting_bad_input():
        request = LookupRequest.model_validate(
            given_options(place=place, latitude=latitude, longitude=longitude, units=units)
        )
        answer = run(thornthwaite_lookup, request, explain)
    with messages_in_units(answer.units):
        lines = [
            f"{answer.place or 'Point'} at {format_number(answer.latitude, 6)}, {format_number(answer.longitude, 6)}",
            f"Thornthwaite index  {answer.index:z.1f} ± {answer.uncertainty:.1f}",
            f"Nearest station     {MILES.show(answer.distance_to_data, 2)}",
        ]
    for side, year in (("Dry", answer.dry_year), ("Wet", answer.wet_year)):
        if year:
            lines.append(f"{side} year            {year.one_in_10:z.1f} (1 in 10), {year.one_in_50:z.1f} (1 in 50)")
    _print_index(answer, lines, as_json or explain)


@climate.command("import")
def import_weather(
    file: Annotated[Path, typer.Argument(help="A sheet of dates, precipitation and temperature, daily or monthly.")],
    latitude: Annotated[float | None, typer.Option(help="The station's, if the file has none.")] = None,
    file_units: Annotated[str | None, typer.Option(help="Of the file: us or si. Told from its values.")] = None,
    tenths: Annotated[
        bool | None, typer.Option(help="The file is in tenths of °C and mm. Told from its values.")
    ] = None,
    date_column: Heading = None,
    temperature_column: Heading = None,
    precipitation_column: Heading = None,
    station: Annotated[str | None, typer.Option(help="Which, where the file has several.")] = None,
    first_year: Annotated[int | None, typer.Option(help="Leave out the years before this.")] = None,
    last_year: Annotated[int | None, typer.Option(help="Leave out the years after this.")] = None,
    formula: Annotated[
        str | None, typer.Option(help="thornthwaite-1948 (the default), thornthwaite-mather-1955 or witczak-2006.")
    ] = None,
    storage_capacity: Annotated[float | None, typer.Option(help="Of the soil, in or mm. 100 mm by default.")] = None,
    units: Units = "us",
    as_json: AsJson = False,
    explain: Explain = False,
) -> None:
    """Compute the index from a sheet of weather, such as NOAA's or PRISM's. Incomplete years are left out and named."""
    from app.climate.exports.calculation import index_from_export
    from app.climate.exports.models import NoaaRequest
    from app.core.calculation import run
    from app.core.units import INCHES

    options = given_options(
        latitude=latitude,
        file_units=file_units,
        tenths=tenths,
        date_column=date_column,
        temperature_column=temperature_column,
        precipitation_column=precipitation_column,
        station=station,
        first_year=first_year,
        last_year=last_year,
        formula=formula,
        storage_capacity=storage_capacity,
        units=units,
    )
    with reporting_bad_input():
        answer = run(partial(index_from_export, file.read_bytes()), NoaaRequest.model_validate(options), explain)
    site = f"{answer.station} {answer.station_name}".strip()
    lines = [
        f"{site or file.name} at latitude {format_number(answer.latitude, 6)}; water ({INCHES.unit(answer.units)})",
        *(f"'{column.heading}' is {column.read_as} in {column.unit}" for column in answer.columns if column.unit),
        f"{'Year':<6}" + "".join(f"{title:>9}" for title in ("P", "PE", "Surplus", "Deficit", "Index")),
    ]
    rows = [(str(year.year), year, year.index) for year in answer.years if year.year > 1]
    for label, water, index in [*rows, ("Mean", answer.annual, answer.index)]:
        totals = (water.precipitation, water.potential_evapotranspiration, water.surplus, water.deficit)
        numbers = [*(INCHES.expressed(total, answer.units) for total in totals), index]
        lines.append(f"{label:<6}" + "".join(f"{number:z9.1f}" for number in numbers))
    _print_index(answer, lines, as_json or explain)


@climate.command()
def build(
    records: Annotated[Path, typer.Argument(help="The folder of station records that docs/climate.md describes.")],
    output: Annotated[Path | None, typer.Option(help="Write here, and leave the map in use as it is.")] = None,
) -> None:
    """Compute the index map from station records, in place of the one in use. Restart the service afterwards."""
    from app.climate.build.make_map import build_map
    from app.climate.map.index_map import FOLDER

    with reporting_bad_input():
        provenance = build_map(records, output or FOLDER, partial(typer.echo, err=True))
    typer.echo(f"Map {provenance['version']} is in {output or FOLDER}. Leave-one-out error, median / 90th percentile:")
    for region, score in provenance["leave_one_out"].items():
        typer.echo(f"{region:<36}{score['map']['median']:6.1f} / {score['map']['p90']:.1f}")


def _print_index(answer: "Answer", lines: list[str], as_json: bool) -> None:
    warnings = [f"warning: {warning.message}" for warning in answer.warnings]
    typer.echo(answer.model_dump_json(indent=2) if as_json else "\n".join([*lines, *warnings]))
