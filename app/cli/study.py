"""`claymound study`: from a laboratory file, a place and a plan to a verdict and a report."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from app.cli import report
from app.cli.console import read_json, reporting_bad_input
from app.cli.report import overlay
from app.core.errors import InputError, first_error

commands = typer.Typer()

_EDITION = "pti-2008"
# An error names the option where one stands for the field. The longer path comes first.
_OPTIONS = {
    "site.location.zip": "--zip",
    "site.location.latitude": "--latitude",
    "site.location.longitude": "--longitude",
    "site.location": "--place",
    "site.thornthwaite_index": "--thornthwaite-index",
    "site.suction_case": "--suction-case",
    "site.replacement": "--target-y-m",
    "fill": "--fill-depth",
    "site.barrier": "--barrier-depth",
    "site.center_lift": "--center-lift",
    "site.edge_lift": "--edge-lift",
    "lab.borings": "--boring",
    "lab.mapping": "--map",
    "lab.sheet": "--sheet",
    "lab.depth_unit": "--depth-unit",
    "plan.layer": "--plan-layer",
    "plan.drawing_units": "--drawing-units",
    "design.slab.length": "--size",
    "design.slab.width": "--size",
    "design.loads.perimeter": "--perimeter-load",
    "design.allowable_bearing": "--allowable-bearing",
    "design.superstructure": "--superstructure",
    "units": "--units",
    "edition": "--edition",
}
Pair = tuple[float, float] | None


def _soil(description: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The soil", **more)


def _house(description: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The house", **more)


@commands.command()
def study(
    lab: Annotated[Path | None, typer.Argument(help="The laboratory's file: CSV, XLSX, XLS, AGS or DIGGS.")] = None,
    place: Annotated[str | None, _soil("A US town, such as 'San Antonio, TX'.")] = None,
    zip_code: Annotated[str | None, _soil("A US ZIP code.", "--zip")] = None,
    latitude: Annotated[float | None, _soil("Degrees north.")] = None,
    longitude: Annotated[float | None, _soil("Degrees east.")] = None,
    thornthwaite_index: Annotated[float | None, _soil("The climate's index, in place of a location.")] = None,
    suction_case: Annotated[str | None, _soil("post_equilibrium or post_construction; by default, by climate.")] = None,
    watered: Annotated[bool, _soil("The ground beside the slab is watered or drains poorly.", "--watered")] = False,
    borings: Annotated[list[str] | None, _soil("A boring to use; repeatable. All by default.", "--boring")] = None,
    mapping: Annotated[list[str] | None, _soil("HEADING=FIELD, as for `import`; repeatable.", "--map")] = None,
    sheet: Annotated[str | None, _soil("Read only this sheet of a workbook.")] = None,
    depth_unit: Annotated[str | None, _soil("ft, m, in, cm or mm, where the file states none.")] = None,
    target_y_m: Annotated[float | None, _soil("Find the depth of select fill for this y_m; in or mm.")] = None,
    fill_depth: Annotated[float | None, _soil("Design on this depth of non-plastic select fill; ft or m.")] = None,
    barrier_depth: Annotated[float | None, _soil("Design for a moisture barrier this deep; ft or m.")] = None,
    center_lift: Annotated[Pair, _soil("Another engineer's values, in place of a file.", metavar="E_M Y_M")] = None,
    edge_lift: Annotated[Pair, _soil("The same for edge lift; ft and in, or m and mm.", metavar="E_M Y_M")] = None,
    plan: Annotated[Path | None, _house("A DXF of the slab's outline. With no plan or size, only the soil.")] = None,
    plan_layers: Annotated[list[str] | None, _house("The layer of the outline; repeatable.", "--plan-layer")] = None,
    drawing_units: Annotated[str | None, _house("in, ft, mm, cm or m, where the drawing's own are wrong.")] = None,
    size: Annotated[Pair, _house("A rectangle, in place of a plan; ft or m.", metavar="LENGTH WIDTH")] = None,
    perimeter_load: Annotated[float | None, _house("The walls and what they carry; lb/ft or kN/m.")] = None,
    allowable_bearing: Annotated[float | None, _house("psf or kPa.")] = None,
    superstructure: Annotated[str | None, _house("Such as wood_frame, stucco or brick_veneer.")] = None,
    units: Annotated[str | None, typer.Option(help="us (the default) or si.")] = None,
    edition: Annotated[str | None, typer.Option(help=f"{_EDITION} (the default), pti-1996 or wray-1978.")] = None,
    request: Annotated[Path | None, typer.Option(help="A study's request as JSON, for anything else.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer; write a report only with -o.")] = False,
    output: report.Output = None,
    format: report.FormatName = None,
    detail: report.DetailName = "summary",
    sections: report.SectionNames = None,
    project: report.ProjectName = None,
    firm: report.FirmName = None,
    logo: report.LogoFile = None,
) -> None:
    """Do the whole job, print its verdict and write its report. The status is 0 even for a slab that fails."""
    from app.report.build import answer_and_report
    from app.report.writers.terminal import print_verdict
    from app.store.library import local_library
    from app.study.request import ReportRequest
    from app.threads import share_one_core

    share_one_core()
    with reporting_bad_input():
        stem = next((path.stem for path in (lab, plan, request) if path), "study")
        target, chosen = report.destination(output, format, stem, [lab, plan, request, logo])
        extent, body = report.extent_of(detail, sections), _request_in(request)
        location = {"place": place, "zip": zip_code, "latitude": latitude, "longitude": longitude}
        headings = mapping and {key: field for key, _, field in (each.rpartition("=") for each in mapping)}
        overlay(body, "", units=units, edition=edition)
        overlay(body, "lab", **_read(lab), borings=borings, mapping=headings, sheet=sheet, depth_unit=depth_unit)
        overlay(body, "site", location={name: each for name, each in location.items() if each is not None} or None)
        overlay(body, "site", thornthwaite_index=thornthwaite_index, suction_case=suction_case)
        overlay(body, "site", watered=watered or None)
        overlay(body, "site.replacement", target_y_m=target_y_m)
        overlay(body, "fill", depth=fill_depth)
        overlay(body, "site.barrier", depth=barrier_depth)
        overlay(body, "site.center_lift", **_named(center_lift, "e_m", "y_m"))
        overlay(body, "site.edge_lift", **_named(edge_lift, "e_m", "y_m"))
        overlay(body, "plan", **_read(plan), layers=plan_layers, drawing_units=drawing_units)
        overlay(body, "design.slab", **_named(size, "length", "width"))
        overlay(body, "design.loads", perimeter=perimeter_load)
        overlay(body, "design", allowable_bearing=allowable_bearing, superstructure=superstructure)
        if size and isinstance(design := body["design"], dict) and design.get("method") != "sogad":
            design.setdefault("verify_by_plate", True)
        report.add_names(body, project, stem, firm, logo)
        with _naming_the_option({"lab": lab, "plan": plan}):
            answer, written = answer_and_report(ReportRequest.model_validate(body), local_library(), extent)
        if output or not as_json:
            report.save(written, target, chosen)
    if as_json:
        return typer.echo(answer.model_copy(update={"steps": None}).model_dump_json(indent=2).encode())
    print_verdict(written)
    return typer.echo(f"\nWrote {target}")


def _request_in(path: Path | None) -> dict[str, Any]:
    """An edition that the file names, for the whole or for any part, is kept."""
    body = read_json(path) if path else {}
    if not isinstance(body, dict):
        raise InputError("--request", "The file must hold a JSON object.")
    parts = [body, *(part for part in body.values() if isinstance(part, dict))]
    names_one = any("edition" in part or part.get("method") not in (None, "sogad") for part in parts)
    return body if names_one else {**body, "edition": _EDITION}


def _read(path: Path | None) -> dict[str, Any]:
    from app.files.limits import MAX_BYTES
    from app.study.attachments import attached

    if path is None:
        return {}
    with path.open("rb") as stream:
        if not (content := stream.read(MAX_BYTES + 1)):
            raise InputError(str(path), "The file is empty.")
    return attached(path.name, content)


def _named(pair: Pair, *names: str) -> dict[str, float]:
    return dict(zip(names, pair, strict=True)) if pair else {}


@contextmanager
def _naming_the_option(files: dict[str, Path | None]) -> Iterator[None]:
    try:
        yield
    except (InputError, ValidationError) as error:
        first = first_error(error)
        part, _, inner = first.field.partition(".")
        if part in files and inner in ("", "content"):
            if files[part] is None and inner:
                raise InputError(
                    "--plan" if part == "plan" else "LAB", "Name the file that its options are for."
                ) from error
            raise first.at(str(files[part] or part)) from error
        option = next((option for path, option in _OPTIONS.items() if first.field.startswith(path)), first.field)
        raise first.at(option) from error
