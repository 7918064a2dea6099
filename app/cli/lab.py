"""`claymound import`: a laboratory file to samples, layers and, with a location, design parameters."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli import reading_flags as reading
from app.cli.console import given_options, read_json, reporting_bad_input

commands = typer.Typer()


def _site_option(description: str, *names: str) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="Going on to design parameters")


@commands.command("import")
def import_lab_file(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="CSV, TSV, XLSX, XLS, AGS 4, AGS 3 or DIGGS.")],
    units: Annotated[str | None, typer.Option(help="us (the default) or si.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer that the service would give.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Print JSON, with the working.")] = False,
    mapping: reading.Map = None,
    corrections: reading.Correct = None,
    sheet: reading.Sheet = None,
    depth_unit: reading.DepthUnit = None,
    decimal: reading.Decimal = None,
    encoding: reading.Encoding = None,
    hidden_rows: reading.HiddenRows = None,
    treated: reading.Treated = None,
    withdrawn: reading.Withdrawn = None,
    restarts: reading.Restarts = None,
    retained: reading.Retained = None,
    trust_tests: reading.TrustTests = False,
    untested_sand: reading.UntestedSand = None,
    ground_level: reading.GroundLevel = None,
    pairing_distance: reading.PairingDistance = None,
    reach: reading.Reach = None,
    assumed_fine_clay_percent: reading.AssumedClay = None,
    assumed_percent_passing_200: reading.AssumedFines = None,
    assumed_plastic_limit: reading.AssumedPlasticLimit = None,
    place: Annotated[str | None, _site_option("A US town, such as 'San Antonio, TX'.")] = None,
    zip_code: Annotated[str | None, _site_option("A US ZIP code.", "--zip")] = None,
    latitude: Annotated[float | None, _site_option("Degrees north.")] = None,
    longitude: Annotated[float | None, _site_option("Degrees east.")] = None,
    thornthwaite_index: Annotated[float | None, _site_option("The index, in place of a location.")] = None,
    active_depth: Annotated[float | None, _site_option("Depth to constant suction.")] = None,
    suction_pf: Annotated[float | None, _site_option("Measured equilibrium suction.")] = None,
    edition: Annotated[str | None, _site_option("pti-1996 (the default), pti-2008 or wray-1978.")] = None,
    suction_case: Annotated[str | None, _site_option("post_equilibrium or post_construction, in pti-2008.")] = None,
    strict: Annotated[
        bool, _site_option("Estimate nothing: a boring that lacks a test is not computed.", "--strict")
    ] = False,
    site: Annotated[
        Path | None, _site_option("A JSON file with any field of /v1/soil/parameters but the layers.")
    ] = None,
) -> None:
    """Read a laboratory file into samples and layers. With a location, give every borehole's design parameters."""
    with reporting_bad_input():
        options = {"units": units, "edition": edition, **reading.reading_options(context.params)}
        of_site = {
            "place": place,
            "zip": zip_code,
            "latitude": latitude,
            "longitude": longitude,
            "thornthwaite_index": thornthwaite_index,
            "active_depth": active_depth,
            "suction_pf": suction_pf,
            "suction_case": suction_case,
            "strict": strict or None,
            "site": site and read_json(site),
        }
        _answer_lab_file(file, given_options(**options), given_options(**of_site), explain, as_json or explain)


def _answer_lab_file(
    file: Path, options: dict[str, Any], of_site: dict[str, Any], explain: bool, as_json: bool
) -> None:
    from app.cli.lab_tables import import_lines, site_lines
    from app.core.calculation import run
    from app.core.display.printable import printable
    from app.core.models import Answer
    from app.files.limits import MAX_BYTES
    from app.lab.importing import import_file
    from app.lab.options import ImportOptions

    with file.open("rb") as stream:
        content = stream.read(MAX_BYTES + 1)
    answer: Answer
    if of_site:
        from app.site.from_lab.parameters import file_parameters, read_flat_request

        answer = run(partial(file_parameters, content), read_flat_request(options | of_site), explain)
    else:
        answer = run(partial(import_file, content), ImportOptions.model_validate(options), explain)
    if as_json:
        return typer.echo(answer.model_dump_json(indent=2).encode())
    shown = answer.model_dump()
    lines = [*import_lines(shown["lab"]), *site_lines(shown)] if of_site else import_lines(shown)
    # A name that the terminal's encoding lacks must not lose the whole table.
    typer.echo("\n".join(lines).encode(sys.stdout.encoding or "utf-8", errors="replace"))
    for warning in answer.warnings:
        typer.echo(f"warning: {warning.code}: [{warning.severity}] {printable(warning.message)}", err=True)
    return None
