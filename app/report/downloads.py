"""The files that the service hands out. A work process calls these, so each takes and gives plain things."""

from typing import Literal

from app.core.display.printable import printable
from app.core.models import Mode
from app.core.working import Library
from app.report.build import Extent, build_report
from app.report.figures.catalogue import FigureName, describe_figure
from app.report.slab_plan import designed_plan
from app.report.writers import Format, write_report
from app.study.pipeline import prepare_plan_study
from app.study.request import FigureRequest, ReportRequest


def report_file(request: ReportRequest, format: Format, extent: Extent, library: Library) -> bytes:
    """Run a study, and return the bytes of its report."""
    return write_report(build_report(request, library, extent), format)


def figure_file(
    name: FigureName, request: FigureRequest, format: Literal["svg", "png"], mode: Mode | None, library: Library
) -> bytes:
    """Work out what one figure needs, and return the bytes of its image."""
    from app.report.figures.canvas import render_figure

    return render_figure(describe_figure(name, request, library, mode), request.units, format, titled=True)


def plan_file(request: FigureRequest, library: Library) -> bytes | str:
    """Design the slab, and return its foundation plan as DXF."""
    from app.report.writers import dxf

    project = printable(request.project.name) if request.project else ""
    return dxf.write(designed_plan(prepare_plan_study(request, library)), project, request.units)
