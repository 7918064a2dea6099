"""Reports, figures and drawings. All are heavy work, so that the service itself never loads a drawing library."""

from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, Path, Query, Request, Response
from pydantic import Field

from app.api.bodies import ALSO_A_FORM, BodyRoute, documented_as
from app.api.files import download
from app.api.middleware.body_limit import body_limit
from app.api.routes.records.runs import RunId, load_run
from app.api.stored import ProjectId
from app.api.work import compute, compute_sent
from app.core.display.printable import printable
from app.core.models import Mode, Model
from app.report.build import Detail, Extent, SectionName
from app.report.downloads import figure_file, plan_file, report_file
from app.report.figures.catalogue import FigureName
from app.report.writers import MEDIA_TYPES, Format
from app.sent import SentRequest, make_named_file
from app.store.run_report import run_report_file
from app.study.catalogue import EXAMPLE
from app.study.request import FigureRequest, Firm, ReportRequest

router = APIRouter(prefix="/v1", tags=["reports"], route_class=BodyRoute)

_IMAGES = {"svg": "image/svg+xml", "png": "image/png"}
_DXF = "image/vnd.dxf"
_RUN_REPORT = "/projects/{project_id}/runs/{run_id}/report"


class Letterhead(Model):
    firm: Firm = Field(description="Who issues the report.")


async def _extent(
    detail: Annotated[
        Detail, Query(description="A `summary` is at most four pages, for an engineer to sign.")
    ] = "full",
    sections: Annotated[
        list[SectionName] | None, Query(description="A section of a full report; may be repeated. All if left out.")
    ] = None,
) -> Extent:
    return Extent(detail, tuple(sections or ()))


FigureBody = Annotated[SentRequest, documented_as(FigureRequest), Body(examples=[EXAMPLE])]
ReportFormat = Annotated[Format, Query(description="The kind of document.")]
ReportExtent = Annotated[Extent, Depends(_extent)]


def _describe_download(*media_types: str) -> dict[str, Any]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}} for media_type in media_types}
    return {"response_class": Response, "responses": {200: {"description": "The file.", "content": content}}}


def _attachment(content: bytes, project: str, format: Format) -> Response:
    return download(content, MEDIA_TYPES[format], f"{printable(project)}.{format}")


@router.post(
    "/reports",
    summary="A report as PDF, DOCX or XLSX",
    openapi_extra=ALSO_A_FORM,
    **_describe_download(*MEDIA_TYPES.values()),
)
@body_limit("form")
async def write_report(
    http: Request,
    body: Annotated[SentRequest, documented_as(ReportRequest), Body(examples=[EXAMPLE])],
    extent: ReportExtent,
    format: ReportFormat = "pdf",
) -> Response:
    """Runs a study, and reports it. It takes the request of `/v1/study`, with a `project`."""
    work = partial(make_named_file, partial(report_file, format=format, extent=extent))
    content, project = await compute_sent(http, body, ReportRequest, work)
    return _attachment(content, project or "report", format)


@router.get(_RUN_REPORT, summary="A report of a stored run", **_describe_download(*MEDIA_TYPES.values()))
async def report_run(
    http: Request, project_id: ProjectId, run_id: RunId, extent: ReportExtent, format: ReportFormat = "pdf"
) -> Response:
    """Report a stored run's answer, with its stored versions. Nothing is recomputed."""
    return await _report_run(http, project_id, run_id, None, format, extent)


@router.post(
    _RUN_REPORT, summary="A report of a stored run, under a firm's name", **_describe_download(*MEDIA_TYPES.values())
)
async def report_run_for_firm(
    http: Request,
    project_id: ProjectId,
    run_id: RunId,
    body: Annotated[Letterhead, Body(examples=[{"firm": {"name": "Example Engineering"}}])],
    extent: ReportExtent,
    format: ReportFormat = "pdf",
) -> Response:
    """Report a stored run, with the firm's name and logo at its head. Nothing is stored."""
    return await _report_run(http, project_id, run_id, body.firm, format, extent)


async def _report_run(
    http: Request, project_id: str, run_id: str, firm: Firm | None, format: Format, extent: Extent
) -> Response:
    project, stored = await load_run(http, project_id, run_id)
    content = await compute(http, partial(run_report_file, project, stored, firm, format, extent))
    return _attachment(content, project.name, format)


@router.post(
    "/figures/{name}",
    summary="One figure of a report",
    openapi_extra=ALSO_A_FORM,
    **_describe_download(*_IMAGES.values()),
)
@body_limit("form")
async def draw_figure(
    http: Request,
    name: Annotated[FigureName, Path(description="Which figure.", examples=["mounds"])],
    body: FigureBody,
    format: Annotated[Literal["svg", "png"], Query(description="The kind of image.")] = "svg",
    mode: Annotated[Mode | None, Query(description="For a plate figure; the first analysed if left out.")] = None,
) -> Response:
    """Takes a report's request, and computes only what this figure needs. A 422 says what the request lacks."""
    image = await compute_sent(http, body, FigureRequest, partial(figure_file, name, format=format, mode=mode))
    return download(image, _IMAGES[format], f"{name}-{mode}.{format}" if mode else f"{name}.{format}")


@router.post("/drawings/plan", summary="The plan as DXF", openapi_extra=ALSO_A_FORM, **_describe_download(_DXF))
@body_limit("form")
async def draw_plan(http: Request, body: FigureBody) -> Response:
    """Draw the slab as DXF, full size in feet or metres. Outline, ribs, tendons and rectangles each have a layer."""
    drawing, project = await compute_sent(http, body, FigureRequest, partial(make_named_file, plan_file))
    return download(drawing, _DXF, f"{project or 'plan'}.dxf")
