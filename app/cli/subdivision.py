"""`claymound subdivision`: from a sheet of lots and the house plans to foundation types and a report."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli import report, study
from app.cli.console import given_options, open_library, reporting_bad_input, showing_progress
from app.cli.report import overlay
from app.core.display.printable import printable
from app.core.errors import InputError

if TYPE_CHECKING:
    from app.subdivision.answer import SubdivisionAnswer

commands = typer.Typer()
_MOST_LOTS_PRINTED = 60
_READERS_FLAGS = ("candidate", "drawing_units", "ignore")
_IN_REQUEST = " in --request, under `reading` for the sheet or `lab` for a laboratory file"


def _option(description: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=description, **more)


@commands.command()
def subdivision(
    lots: Annotated[Path, typer.Argument(help="The sheet of lots: CSV, XLSX or XLS.")],
    plans: Annotated[
        list[Path] | None, _option("A house plan's DXF, as the Plan column names it; repeatable.", "--plan")
    ] = None,
    types: Annotated[int | None, _option("The most foundation types for each plan; 4 by default.")] = None,
    lab: Annotated[Path | None, _option("A laboratory file; the sheet then names each lot's borings.")] = None,
    place: Annotated[str | None, _option("A US town, for lots with no location of their own.")] = None,
    zip_code: Annotated[str | None, _option("A US ZIP code, likewise.", "--zip")] = None,
    thornthwaite_index: Annotated[float | None, _option("The climate's index, in place of a location.")] = None,
    suction_case: Annotated[
        str | None, _option("post_equilibrium or post_construction; by default, by climate.")
    ] = None,
    active_depth: Annotated[float | None, _option("Depth to constant suction; ft or m.")] = None,
    potential_vertical_rise: Annotated[float | None, _option("Your heave of the ground as built; in or mm.")] = None,
    heave_limit: Annotated[float | None, _option("The most heave to allow; 4.5 in by default.")] = None,
    fill_depth: Annotated[float | None, _option("Design on this depth of non-plastic select fill; ft or m.")] = None,
    fill_price: Annotated[float | None, _option("Weigh fill against concrete, at this price per yd³ or m³.")] = None,
    perimeter_load: Annotated[float | None, _option("The walls and what they carry; lb/ft or kN/m.")] = None,
    allowable_bearing: Annotated[float | None, _option("psf or kPa.")] = None,
    superstructure: Annotated[str | None, _option("Such as wood_frame, stucco or brick_veneer.")] = None,
    plate_check: Annotated[
        bool | None, _option("Check each type as a plate too; on by default.", "--plate-check/--no-plate-check")
    ] = None,
    drawing_units: Annotated[str | None, _option("in, ft, mm, cm or m, where the drawings' own are wrong.")] = None,
    candidates: Annotated[
        list[str] | None, _option("Which shape is a plan's slab; repeatable.", "--candidate", metavar="PLAN=ID")
    ] = None,
    ignore: Annotated[str | None, _option("Headings of the sheet's columns to leave out, between commas.")] = None,
    accept: Annotated[
        list[str] | None, _option("Accept a warning, and say why; repeatable.", metavar="CODE=REASON")
    ] = None,
    units: Annotated[str | None, _option("us (the default) or si.")] = None,
    edition: Annotated[str | None, _option("pti-2008 (the default), pti-1996 or wray-1978.")] = None,
    request: Annotated[Path | None, _option("A subdivision's request as JSON, for anything else.")] = None,
    as_json: Annotated[bool, _option("Print the answer; write a report only with -o.", "--json")] = False,
    lot: Annotated[str | None, _option("Write this lot's own summary, in place of the subdivision's report.")] = None,
    output: report.Output = None,
    format: report.FormatName = None,
    project: report.ProjectName = None,
    firm: report.FirmName = None,
    logo: report.LogoFile = None,
) -> None:
    """Group a tract's lots into a few foundation types, check every lot, and write one report."""
    with reporting_bad_input(has_flags=False, own_flags=_READERS_FLAGS, place=_IN_REQUEST), showing_progress() as show:
        from app.batches.subdivision_files import attach_file, find_plan, read_subdivision, run_subdivision
        from app.process import share_one_core
        from app.subdivision.report import assemble_report, report_lot
        from app.subdivision.request import SubdivisionRequest

        share_one_core()
        stem = lots.stem if lot is None else f"{lots.stem}-lot"
        target, chosen = report.choose_output(output, format, stem, [lots, lab, request, logo, *(plans or [])])
        body = study.read_study_request(request)
        overlay(body, "", units=units, edition=edition, types=types, fill_price=fill_price, ignore=ignore)
        overlay(body, "site", location=given_options(place=place, zip=zip_code) or None, suction_case=suction_case)
        overlay(body, "site", thornthwaite_index=thornthwaite_index, active_depth=active_depth)
        overlay(body, "site", potential_vertical_rise=potential_vertical_rise, heave_limit=heave_limit)
        overlay(body, "fill", depth=fill_depth)
        overlay(body, "design.loads", perimeter=perimeter_load)
        overlay(body, "design", allowable_bearing=allowable_bearing, superstructure=superstructure)
        overlay(body, "design", verify_by_plate=plate_check, round_millimetres=units == "si" or None)
        study.add_acceptances(body, accept or [])
        report.add_names(body, project, lots.stem, firm, logo)
        for field, path in [*(("plan", each) for each in plans or []), *([("lab", lab)] if lab else [])]:
            body = attach_file(body, field, path.name, path.read_bytes())
        if not body.get("plans"):
            raise InputError("--plan", "Name each house plan's drawing.")
        for plan in body["plans"] if plans else []:
            overlay(plan, "", drawing_units=drawing_units)
        for each in candidates or []:
            name, _, candidate = each.rpartition("=")
            overlay(find_plan(body["plans"], name, "--candidate"), "", candidate=candidate)
        asked, library = SubdivisionRequest.model_validate(body), open_library()
        try:
            job = read_subdivision(lots.read_bytes(), asked)
        except InputError as error:
            raise _name_plan(error, [plan.name for plan in asked.plans]) from error
        names = [each.name for each in job.lots]
        if lot is not None and lot not in names:
            raise InputError("--lot", f"The sheet has no lot '{lot}'.")
        answer, find = run_subdivision(job, library, show)
        if output or not as_json:
            show("Writing the report")
            if lot is None:
                report.save(assemble_report(answer, job.tract, find, chosen), target, chosen)
            else:
                report.save(report_lot(job.tract, find, names.index(lot), library), target, chosen)
    if as_json:
        typer.echo(answer.model_dump_json(indent=2).encode())
    else:
        _print_answer(answer)
        typer.echo(f"\nWrote {target}")


def _name_plan(error: InputError, plans: list[str]) -> InputError:
    """On the command line a plan has a name, not a number, and `--candidate` needs it."""
    if not (numbered := re.match(r"plans\.(\d+)", error.field)):
        return error
    name = plans[int(numbered[1])]
    named = error.at(error.field, f"{name}: {error.message}")
    named.choices = [
        each.model_copy(update={"key": name}) if each.option == "candidate" else each for each in error.choices
    ]
    return named


def _print_answer(answer: "SubdivisionAnswer") -> None:
    from app.core.units import messages_in_units
    from app.subdivision.report import tabulate_lots, tabulate_tract

    with messages_in_units(answer.units):
        tables = tabulate_tract(answer)
        if len(answer.lots) <= _MOST_LOTS_PRINTED:
            tables.insert(2, tabulate_lots(answer))
    lines = [answer.summary, *(line for table in tables for line in table.to_lines())]
    if critical := [each for each in answer.warnings if each.severity == "critical" and not each.accepted]:
        lines += ["\nCritical warnings", *(f"  {each.code}: {printable(each.message)}" for each in critical)]
    typer.echo("\n".join(lines))
