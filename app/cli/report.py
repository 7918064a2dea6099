"""`claymound report`: a report with no server."""

import base64
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer
from pydantic import ValidationError

from app.cli.console import open_library, read_json, reporting_bad_input
from app.cli.run import recognise_kind
from app.core.errors import InputError, first_error
from app.process import prepare_for_one_job

if TYPE_CHECKING:
    from app.report.build import Extent
    from app.report.document import Report
    from app.report.writers import Format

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


def _report_flag(description: str, *names: str) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="The report")


Output = Annotated[
    Path | None, _report_flag("The file to write; by default, the input's name, here.", "--output", "-o")
]
FormatName = Annotated[str | None, _report_flag("pdf, docx or xlsx; by default, the output's, or pdf.")]
DetailName = Annotated[str, _report_flag("summary, which is at most four pages, or full.")]
SectionNames = Annotated[
    list[str] | None, _report_flag("A section of a full report, such as soil or working; repeatable.", "--section")
]
ProjectName = Annotated[str | None, _report_flag("The project's name; by default, the request's own, or the file's.")]
FirmName = Annotated[str | None, _report_flag("The firm's name.")]
LogoFile = Annotated[Path | None, _report_flag("The firm's logo, a PNG or JPEG file.")]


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
    prepare_for_one_job()
    with reporting_bad_input(has_flags=False):
        output, chosen = choose_output(output, format, request.stem, [request, logo])
        body, part = _as_report_request(read_json(request))
        add_names(body, project, request.stem, firm, logo)
        save(_report(body, part, choose_extent(detail, sections)), output, chosen)
    typer.echo(f"Wrote {output}")


def choose_output(
    output: Path | None, format: str | None, stem: str, inputs: list[Path | None]
) -> tuple[Path, "Format"]:
    """Return the file to write and its format. It is never one of the inputs."""
    from app.report.writers import MEDIA_TYPES

    suffix = output.suffix.lower().removeprefix(".") if output else ""
    chosen = next((known for known in MEDIA_TYPES if known == (format or suffix or "pdf")), None)
    if chosen is None or (suffix in MEDIA_TYPES and suffix != chosen):
        raise InputError("--format", "Must be pdf, docx or xlsx, and agree with the output's ending.")
    output = output or Path(f"{stem}.{chosen}")
    if output.exists() and any(each and each.exists() and output.samefile(each) for each in inputs):
        raise InputError("--output", f"Is {output}, one of the inputs, which would be lost. Name another file.")
    return output, chosen


def choose_extent(detail: Any, sections: list[Any] | None) -> "Extent":
    """Return how much the report is to hold, or name the flag at fault."""
    from app.report.build import Detail, Extent, SectionName

    for option, sent, known in (("--detail", [detail], Detail), ("--section", sections or [], SectionName)):
        if not set(sent) <= set(get_args(known)):
            raise InputError(option, f"Must be one of {', '.join(get_args(known))}.")
    if sections and detail == "summary":
        raise InputError("--section", "A summary has no sections to choose. Add --detail full.")
    return Extent(detail, tuple(sections or ()))


def add_names(body: dict[str, Any], project: str | None, stem: str, firm: str | None, logo: Path | None) -> None:
    """Put the project's and the firm's names into a request. A project with no name takes the input file's."""
    overlay(body, "project", name=project or (None if "project" in body else stem))
    overlay(body, "firm", name=firm, logo=base64.b64encode(logo.read_bytes()).decode() if logo else None)


def overlay(body: dict[str, Any], path: str, **options: Any) -> None:
    """Put the options that were given into a request at `path`, over its own values."""
    if not (given := {name: value for name, value in options.items() if value not in (None, "", [])}):
        return
    for name in filter(None, path.split(".")):
        body[name] = body.get(name) or {}
        # The request's own checks will refuse what is no object.
        if not isinstance(body := body[name], dict):
            return
    body |= given


def save(report: "Report", output: Path, format: "Format") -> None:
    """Write a report to a file, and print what its writer could not show."""
    from app.report.writers import write_report

    output.write_bytes(write_report(report, format))
    for remark in report.remarks:
        typer.echo(f"warning: {remark}", err=True)


def _as_report_request(sent: Any) -> tuple[dict[str, Any], str]:
    """Return a study's request and, if the file held one calculation's, the part that it became."""
    part = _PARTS.get(recognise_kind(sent) or "", "")
    return ({"units": sent.get("units", "us"), part: sent}, part) if part else (sent, "")


def _report(body: dict[str, Any], part: str, extent: "Extent") -> "Report":
    from app.report.build import build_report
    from app.study.request import ReportRequest

    try:
        return build_report(ReportRequest.model_validate(body), open_library(), extent)
    except (InputError, ValidationError) as error:
        if not part:
            raise
        # Name the field as the file has it.
        first = first_error(error)
        raise first.at(first.field.removeprefix(part).removeprefix(".")) from error
