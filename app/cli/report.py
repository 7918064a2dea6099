"""`claymound report`: a report with no server."""

import base64
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer
from pydantic import ValidationError

from app.cli.console import read_json, reporting_bad_input
from app.cli.run import kind_of
from app.core.errors import InputError, first_error

if TYPE_CHECKING:
    from app.report.build import Extent
    from app.report.document import Report
    from app.report.formats import Format

commands = typer.Typer()

_PARTS = {
    "climate/thornthwaite": "climate",
    "soil/parameters": "site",
    "soil/borings": "site",
    "soil/seasonal-movement": "seasonal",
    "slab/design": "design",
    "slab/analysis": "analysis",
    "slab/floor": "floor",
}


def _of_the_report(description: str, *names: str) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The report")


Output = Annotated[
    Path | None, _of_the_report("The file to write; by default, the input's name, here.", "--output", "-o")
]
FormatName = Annotated[str | None, _of_the_report("pdf, docx or xlsx; by default, the output's, or pdf.")]
DetailName = Annotated[str, _of_the_report("summary, which is at most four pages, or full.")]
SectionNames = Annotated[
    list[str] | None, _of_the_report("A section of a full report, such as soil or working; repeatable.", "--section")
]
ProjectName = Annotated[str | None, _of_the_report("The project's name; by default, the request's own, or the file's.")]
FirmName = Annotated[str | None, _of_the_report("The firm's name.")]
LogoFile = Annotated[Path | None, _of_the_report("The firm's logo, a PNG or JPEG file.")]


@commands.command()
def report(
    request: Annotated[Path, typer.Argument(help="A report request, or a design, analysis or site request, as JSON.")],
    output: Output = None,
    format: FormatName = None,
    detail: DetailName = "full",
    sections: SectionNames = None,
    project: ProjectName = None,
    firm: FirmName = None,
    logo: LogoFile = None,
) -> None:
    """Write a report as PDF, DOCX or XLSX."""
    from app.threads import share_one_core

    share_one_core()
    with reporting_bad_input():
        output, chosen = destination(output, format, request.stem, [request, logo])
        body, part = _as_report_request(read_json(request))
        add_names(body, project, request.stem, firm, logo)
        save(_report(body, part, extent_of(detail, sections)), output, chosen)
    typer.echo(f"Wrote {output}")


def destination(output: Path | None, format: str | None, stem: str, inputs: list[Path | None]) -> tuple[Path, "Format"]:
    from app.report.formats import MEDIA_TYPES

    suffix = output.suffix.lower().removeprefix(".") if output else ""
    chosen = next((known for known in MEDIA_TYPES if known == (format or suffix or "pdf")), None)
    if chosen is None or (suffix in MEDIA_TYPES and suffix != chosen):
        raise InputError("--format", "Must be pdf, docx or xlsx, and agree with the output's ending.")
    output = output or Path(f"{stem}.{chosen}")
    if output.exists() and any(each and each.exists() and output.samefile(each) for each in inputs):
        raise InputError("--output", f"Is {output}, one of the inputs, which would be lost. Name another file.")
    return output, chosen


def extent_of(detail: Any, sections: list[Any] | None) -> "Extent":
    from app.report.build import Detail, Extent, SectionName

    for option, sent, known in (("--detail", [detail], Detail), ("--section", sections or [], SectionName)):
        if not set(sent) <= set(get_args(known)):
            raise InputError(option, f"Must be one of {', '.join(get_args(known))}.")
    if sections and detail == "summary":
        raise InputError("--section", "A summary has no sections to choose. Add --detail full.")
    return Extent(detail, tuple(sections or ()))


def add_names(body: dict[str, Any], project: str | None, stem: str, firm: str | None, logo: Path | None) -> None:
    overlay(body, "project", name=project or (None if "project" in body else stem))
    overlay(body, "firm", name=firm, logo=base64.b64encode(logo.read_bytes()).decode() if logo else None)


def overlay(body: dict[str, Any], path: str, **options: Any) -> None:
    """Options win over the file. What is no object there is left for the request's own checks to refuse."""
    if not (given := {name: value for name, value in options.items() if value not in (None, "", [])}):
        return
    for name in filter(None, path.split(".")):
        body[name] = body.get(name) or {}
        if not isinstance(body := body[name], dict):
            return
    body |= given


def save(report: "Report", output: Path, format: "Format") -> None:
    from app.report.formats import written

    output.write_bytes(written(report, format))
    for remark in report.remarks:
        typer.echo(f"warning: {remark}", err=True)


def _as_report_request(sent: Any) -> tuple[dict[str, Any], str]:
    """And, where the file is one calculation's request, the part that it became."""
    part = _PARTS.get(kind_of(sent) or "", "")
    return ({"units": sent.get("units", "us"), part: sent}, part) if part else (sent, "")


def _report(body: dict[str, Any], part: str, extent: "Extent") -> "Report":
    from app.report.build import report_of_request
    from app.store.library import local_library
    from app.study.request import ReportRequest

    try:
        return report_of_request(ReportRequest.model_validate(body), local_library(), extent)
    except (InputError, ValidationError) as error:
        if not part:
            raise
        # Name the field as the file has it.
        first = first_error(error)
        raise first.at(first.field.removeprefix(part).removeprefix(".")) from error
