"""Reports, figures and drawings."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Path, Query, Request, Response

from app.api.files import download
from app.api.work import library_of, perform
from app.core.models import Mode
from app.report.chain import study_for_plan
from app.report.document import printable
from app.report.figures.catalogue import FigureName, figure_of, is_heavy
from app.report.request import FigureRequest
from app.report.slab_plan import designed_plan

router = APIRouter(prefix="/v1", tags=["reports"])

_IMAGES = {"svg": "image/svg+xml", "png": "image/png"}
_DXF = "image/vnd.dxf"
_CLAY = {"liquid_limit": 66, "plastic_limit": 25, "percent_passing_200": 92, "percent_finer_2um": 48}
_EXAMPLE = {
    "project": {"name": "Lot 14, Cibolo Creek", "number": "26-104"},
    "site": {"location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 10, **_CLAY}]},
    "design": {"slab": {"length": 60, "width": 40}, "loads": {"perimeter": 1040}, "allowable_bearing": 2500},
}
FigureBody = Annotated[FigureRequest, Body(examples=[_EXAMPLE])]


def _gives(*media_types: str) -> dict[str, Any]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}} for media_type in media_types}
    return {"response_class": Response, "responses": {200: {"description": "The file.", "content": content}}}


@router.post("/figures/{name}", summary="One figure of a report", **_gives(*_IMAGES.values()))
async def draw_figure(
    http: Request,
    name: Annotated[FigureName, Path(description="Which figure.", examples=["mounds"])],
    body: FigureBody,
    format: Annotated[Literal["svg", "png"], Query(description="The kind of image.")] = "svg",
    mode: Annotated[Mode | None, Query(description="For a plate figure; the first analysed if left out.")] = None,
) -> Response:
    """Takes a report's request, and computes only what this figure needs. A 422 says what the request lacks."""
    library = library_of(http)

    def draw() -> Response:
        from app.report.figures.canvas import rendered

        image = rendered(figure_of(name, body, library, mode), body.units, format, titled=True)
        return download(image, _IMAGES[format], f"{name}-{mode}.{format}" if mode else f"{name}.{format}")

    return await perform(http, draw, is_heavy(name, body))


@router.post("/drawings/plan", summary="The plan as DXF", **_gives(_DXF))
async def draw_plan(http: Request, body: FigureBody) -> Response:
    """The outline, ribs, tendons and design rectangles, each on its own layer, full size in feet or metres."""
    library, project = library_of(http), body.project.name if body.project else ""

    def draw() -> Response:
        from app.report.writers import dxf

        drawing = dxf.write(designed_plan(study_for_plan(body, library)), printable(project), body.units)
        return download(drawing, _DXF, f"{project or 'plan'}.dxf")

    return await perform(http, draw, is_heavy("plan", body))
