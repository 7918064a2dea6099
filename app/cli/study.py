"""`claymound study`: from a laboratory file, a place and a plan to a verdict and a report."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import ValidationError

from app.cli import reading_flags as reading
from app.cli import report
from app.cli.console import given_options, open_library, read_json, reporting_bad_input, showing_progress, write_flag
from app.cli.report import overlay
from app.core.display.printable import printable
from app.core.errors import InputError, first_error
from app.process import prepare_for_one_job

if TYPE_CHECKING:
    from app.study.answer import StudyAnswer

commands = typer.Typer()

_EDITION = "pti-2008"
# The flag that stands for a field of the request. A longer path comes before one that starts it.
_FLAGS = {
    "site.location.zip": "--zip",
    "site.location.latitude": "--latitude",
    "site.location.longitude": "--longitude",
    "site.location": "--place",
    "site.thornthwaite_index": "--thornthwaite-index",
    "site.suction_case": "--suction-case",
    "site.suction_pf": "--suction-pf",
    "site.active_depth": "--active-depth",
    "site.potential_vertical_rise": "--potential-vertical-rise",
    "site.heave_limit": "--heave-limit",
    "site.groundwater_depth": "--groundwater-depth",
    "site.replacement": "--target-y-m",
    "fill": "--fill-depth",
    "fill_price": "--fill-price",
    "site.barrier": "--barrier-depth",
    "site.center_lift": "--center-lift",
    "site.edge_lift": "--edge-lift",
    "lab.borings": "--boring",
    "lab.mapping": "--map",
    "lab.corrections": "--correct",
    "plan.layer": "--plan-layer",
    "plan.layers": "--plan-layer",
    "plan.drawing_units": "--drawing-units",
    "plan.candidate": "--candidate",
    "design.slab.length": "--size",
    "design.slab.width": "--size",
    "design.loads.perimeter": "--perimeter-load",
    "design.allowable_bearing": "--allowable-bearing",
    "design.superstructure": "--superstructure",
    "design.verify_by_plate": "--plate-check",
    "compare_slab_kinds": "--compare-slab-kinds",
    "accepted": "--accept",
    "units": "--units",
    "edition": "--edition",
}
_DOUBTS_SHOWN = 3
Pair = tuple[float, float] | None


def _soil_option(description: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The soil", **more)


def _house_option(description: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The house", **more)


@commands.command()
def study(
    context: typer.Context,
    lab: Annotated[Path | None, typer.Argument(help="The laboratory's file: CSV, XLSX, XLS, AGS or DIGGS.")] = None,
    place: Annotated[str | None, _soil_option("A US town, such as 'San Antonio, TX'.")] = None,
    zip_code: Annotated[str | None, _soil_option("A US ZIP code.", "--zip")] = None,
    latitude: Annotated[float | None, _soil_option("Degrees north.")] = None,
    longitude: Annotated[float | None, _soil_option("Degrees east.")] = None,
    thornthwaite_index: Annotated[float | None, _soil_option("The climate's index, in place of a location.")] = None,
    suction_case: Annotated[
        str | None, _soil_option("post_equilibrium or post_construction; by default, by climate.")
    ] = None,
    suction_pf: Annotated[float | None, _soil_option("Measured equilibrium suction.")] = None,
    active_depth: Annotated[float | None, _soil_option("Depth to constant suction; ft or m.")] = None,
    watered: Annotated[
        bool, _soil_option("The ground beside the slab is watered or drains poorly.", "--watered")
    ] = False,
    potential_vertical_rise: Annotated[
        float | None, _soil_option("Your heave of the ground as built; in or mm.")
    ] = None,
    heave_limit: Annotated[float | None, _soil_option("The most heave to allow; 4.5 in by default.")] = None,
    groundwater_depth: Annotated[float | None, _soil_option("ft or m.")] = None,
    borings: Annotated[
        list[str] | None, _soil_option("A boring to use; repeatable. All by default.", "--boring")
    ] = None,
    target_y_m: Annotated[float | None, _soil_option("Find the depth of select fill for this y_m; in or mm.")] = None,
    fill_depth: Annotated[
        float | None, _soil_option("Design on this depth of non-plastic select fill; ft or m.")
    ] = None,
    fill_price: Annotated[
        float | None, _soil_option("Weigh fill against concrete, at this price per yd³ or m³.")
    ] = None,
    barrier_depth: Annotated[float | None, _soil_option("Design for a moisture barrier this deep; ft or m.")] = None,
    center_lift: Annotated[
        Pair, _soil_option("Another engineer's values, in place of a file.", metavar="E_M Y_M")
    ] = None,
    edge_lift: Annotated[
        Pair, _soil_option("The same for edge lift; ft and in, or m and mm.", metavar="E_M Y_M")
    ] = None,
    plan: Annotated[
        Path | None, _house_option("A DXF of the slab's outline. With no plan or size, only the soil.")
    ] = None,
    plan_layers: Annotated[
        list[str] | None, _house_option("The layer of the outline; repeatable.", "--plan-layer")
    ] = None,
    drawing_units: Annotated[
        str | None, _house_option("in, ft, mm, cm or m, where the drawing's own are wrong.")
    ] = None,
    candidate: Annotated[
        str | None, _house_option("Which shape is the slab, where the drawing's refusal lists them.")
    ] = None,
    size: Annotated[Pair, _house_option("A rectangle, in place of a plan; ft or m.", metavar="LENGTH WIDTH")] = None,
    perimeter_load: Annotated[float | None, _house_option("The walls and what they carry; lb/ft or kN/m.")] = None,
    allowable_bearing: Annotated[float | None, _house_option("psf or kPa.")] = None,
    superstructure: Annotated[str | None, _house_option("Such as wood_frame, stucco or brick_veneer.")] = None,
    plate_check: Annotated[
        bool | None, _house_option("Check the slab as a plate too; on by default.", "--plate-check/--no-plate-check")
    ] = None,
    compare_slab_kinds: Annotated[
        bool, _house_option("Price a post-tensioned slab beside one with bars alone.", "--compare-slab-kinds")
    ] = False,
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
    accept: Annotated[
        list[str] | None, typer.Option(help="Accept a warning, and say why; repeatable.", metavar="CODE=REASON")
    ] = None,
    units: Annotated[str | None, typer.Option(help="us (the default) or si.")] = None,
    edition: Annotated[str | None, typer.Option(help=f"{_EDITION} (the default), pti-1996 or wray-1978.")] = None,
    request: Annotated[Path | None, typer.Option(help="A study's request as JSON, for anything else.")] = None,
    print_request: Annotated[
        bool, typer.Option("--print-request", help="Print the request for /v1/study as JSON, and stop.")
    ] = False,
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
    prepare_for_one_job()
    with reporting_bad_input(), showing_progress() as show:
        from app.report.build import answer_and_report
        from app.study.request import ReportRequest

        stem = next((path.stem for path in (lab, plan, request) if path), "study")
        target, chosen = report.choose_output(output, format, stem, [lab, plan, request, logo])
        extent, body = report.choose_extent(detail, sections), read_study_request(request)
        is_new_slab = "design" not in body and "plan" not in body
        location = given_options(place=place, zip=zip_code, latitude=latitude, longitude=longitude)
        overlay(body, "", units=units, edition=edition, fill_price=fill_price)
        overlay(body, "", compare_slab_kinds=compare_slab_kinds or None)
        overlay(body, "lab", **_attach(lab), borings=borings, **reading.reading_options(context.params))
        overlay(body, "site", location=location or None, thornthwaite_index=thornthwaite_index)
        overlay(body, "site", suction_case=suction_case, suction_pf=suction_pf, active_depth=active_depth)
        overlay(body, "site", watered=watered or None, groundwater_depth=groundwater_depth)
        overlay(body, "site", potential_vertical_rise=potential_vertical_rise, heave_limit=heave_limit)
        overlay(body, "site.replacement", target_y_m=target_y_m)
        overlay(body, "fill", depth=fill_depth)
        overlay(body, "site.barrier", depth=barrier_depth)
        overlay(body, "site.center_lift", **_name_pair(center_lift, "e_m", "y_m"))
        overlay(body, "site.edge_lift", **_name_pair(edge_lift, "e_m", "y_m"))
        overlay(body, "plan", **_attach(plan), layers=plan_layers, drawing_units=drawing_units, candidate=candidate)
        overlay(body, "design.slab", **_name_pair(size, "length", "width"))
        overlay(body, "design.loads", perimeter=perimeter_load)
        overlay(body, "design", allowable_bearing=allowable_bearing, superstructure=superstructure)
        _add_slab_defaults(body, plate_check, is_new_slab)
        add_acceptances(body, accept or [])
        report.add_names(body, project, stem, firm, logo)
        with _errors_by_flag({"lab": lab, "plan": plan}):
            job = ReportRequest.model_validate(body)
            found = None if print_request else answer_and_report(job, open_library(), extent, show)
        if found and (output or not as_json):
            show("Writing the report")
            report.save(found[1], target, chosen)
    if found is None:
        typer.echo(json.dumps(body, indent=2))
    elif as_json:
        typer.echo(found[0].model_copy(update={"steps": None}).model_dump_json(indent=2).encode())
    else:
        from app.report.writers.terminal import print_verdict

        print_verdict(found[1])
        _print_fill_advice(found[0])
        _print_ways_to_settle(found[0])
        typer.echo(f"\nWrote {target}")


def read_study_request(path: Path | None) -> dict[str, Any]:
    """Read a request's JSON file, if there is one. Ask for pti-2008 unless it names an edition anywhere."""
    body = read_json(path) if path else {}
    if not isinstance(body, dict):
        raise InputError("--request", "The file must hold a JSON object.")
    return body if _names_an_edition(body) else {"edition": _EDITION, **body}


def _names_an_edition(part: Any) -> bool:
    if not isinstance(part, dict):
        return False
    is_named = part.get("edition") is not None or part.get("method") not in (None, "sogad", "pca", "wri")
    return is_named or any(map(_names_an_edition, part.values()))


def _add_slab_defaults(body: dict[str, Any], plate_check: bool | None, is_new_slab: bool) -> None:
    """Set the same defaults as the web page: the plate check, and round sizes for a new slab in SI."""
    if not (body.get("design") or body.get("plan")):
        return
    overlay(body, "design", verify_by_plate=plate_check)
    design = body["design"] = body.get("design") or {}
    if not isinstance(design, dict):
        return
    if design.get("verify_by_plate") is None:
        design["verify_by_plate"] = _can_rest_on_a_mound(design, body)
    if is_new_slab and body.get("units") == "si":
        design["round_millimetres"] = True


def _can_rest_on_a_mound(design: dict[str, Any], body: dict[str, Any]) -> bool:
    """SOGAD's soil, or a settlement alone, has no e_m and y_m for a plate to rest on."""
    soil, has_site = design.get("soil"), any(body.get(part) for part in ("site", "lab", "seasonal"))
    has_lift = isinstance(soil, dict) and bool(soil.get("center_lift") or soil.get("edge_lift"))
    return design.get("method") != "sogad" and (has_lift or has_site or bool(design.get("site")))


def add_acceptances(body: dict[str, Any], flags: list[str]) -> None:
    """Put each `--accept CODE=REASON` into a request."""
    added = []
    for code, _, reason in (each.partition("=") for each in flags):
        if not reason.strip():
            raise InputError("--accept", f"Say why it is accepted: --accept '{code}=your reason'.")
        added.append({"code": code.strip(), "reason": reason})
    earlier, codes = body.get("accepted") or [], [each["code"] for each in added]
    if added and isinstance(earlier, list):
        kept = [each for each in earlier if not (isinstance(each, dict) and each.get("code") in codes)]
        body["accepted"] = kept + added


def _attach(path: Path | None) -> dict[str, Any]:
    from app.files.limits import MAX_BYTES
    from app.study.attachments import encode_attachment

    if path is None:
        return {}
    with path.open("rb") as stream:
        if not (content := stream.read(MAX_BYTES + 1)):
            raise InputError(str(path), "The file is empty.")
    return encode_attachment(path.name, content)


def _name_pair(pair: Pair, *names: str) -> dict[str, float]:
    return dict(zip(names, pair, strict=True)) if pair else {}


def _find_flag(field: str) -> str | None:
    from app.lab.options import ImportOptions

    if flag := next((flag for path, flag in _FLAGS.items() if f"{field}.".startswith(f"{path}.")), None):
        return flag
    if field == "design.loads":
        return "--perimeter-load"
    part, _, option = field.partition(".")
    return f"--{option.replace('_', '-')}" if part == "lab" and option in ImportOptions.model_fields else None


def _print_fill_advice(answer: "StudyAnswer") -> None:
    for advice in (each for each in answer.recommendations if each.kind == "fill" and not each.in_design_soil):
        typer.echo(f"\n{advice.text}")


def _print_ways_to_settle(answer: "StudyAnswer") -> None:
    """Print the flags that settle each critical warning. The report is for the client, so it leaves them out."""
    lines = []
    for warning in (each for each in answer.warnings if each.severity == "critical" and not each.accepted):
        ways = [", ".join(dict.fromkeys(filter(None, map(_find_flag, warning.fields))))]
        if not warning.cannot_be_accepted:
            ways.append(f"--accept '{warning.code}=your reason'")
        if any(ways):
            lines.append(f"  {warning.code}: {', or '.join(filter(None, ways))}")
        doubts = [each for each in (answer.lab.doubts if answer.lab else []) if each.code == warning.code]
        choices = {
            write_flag(choice.option, choice.key, choice.value): choice.label
            for doubt in doubts[:_DOUBTS_SHOWN]
            for choice in doubt.choices
        }
        lines += [f"    {flag}   {label}" for flag, label in choices.items()]
    if lines:
        typer.echo("\n".join(["\nFlags that bear on the critical warnings", *map(printable, lines)]))


@contextmanager
def _errors_by_flag(files: dict[str, Path | None]) -> Iterator[None]:
    """Make an error name the flag or file that the user typed, not the request's field."""
    try:
        yield
    except (InputError, ValidationError) as error:
        first = first_error(error)
        part, _, inner = first.field.partition(".")
        if part == "plan":
            first.choices = [
                each.model_copy(update={"option": "plan_layer"}) if each.option == "layer" else each
                for each in first.choices
            ]
        if part in files and inner in ("", "content"):
            if files[part] is None and inner:
                flag = "--plan" if part == "plan" else "LAB"
                raise InputError(flag, "Name the file that its options are for.") from error
            raise first.at(str(files[part] or part)) from error
        raise first.at(_find_flag(first.field) or first.field) from error
