"""The foundation plan as DXF: full size, in the caller's own coordinates, in feet or metres."""

import io

import numpy as np
from ezdxf import units as dxf_units
from ezdxf import zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from app.core.units import FEET, Units, caller_units, messages_in_units
from app.report.foundation.bars import schedule_bars
from app.report.foundation.details import draw_details
from app.report.foundation.notes import critical_warnings, write_notes
from app.report.foundation.plan_view import draw_plan
from app.report.foundation.schedule import schedule_tendons
from app.report.foundation.sheets import Scale, standard_scales
from app.report.foundation.tables import draw_bar_schedule, draw_notes, draw_schedule
from app.report.foundation.view import LINE, Dimension, DrawingView, Label
from app.report.slab_plan import SlabPlan

# Each layer's AutoCAD color number and line type.
LAYERS = {
    "OUTLINE": (7, "CONTINUOUS"),
    "OPENINGS": (7, "CONTINUOUS"),
    "RIBS": (8, "DASHED"),
    "RIB-CENTERLINES": (9, "CENTER"),
    "TENDONS-SLAB": (5, "CONTINUOUS"),
    "TENDONS-RIB": (1, "CONTINUOUS"),
    "DESIGN-RECTANGLES": (3, "DASHED"),
    "SECTION-SLAB-TENDONS": (5, "CONTINUOUS"),
    "SECTION-RIB-TENDONS": (1, "CONTINUOUS"),
    "SECTION-NOTES": (8, "CONTINUOUS"),
    "SECTION-DEEPENED": (7, "DASHED"),
    "BARS": (3, "CONTINUOUS"),
    "RIB-BARS": (3, "CONTINUOUS"),
    "REGIONS": (6, "DASHDOT"),
    "SUPPORTS": (7, "CONTINUOUS"),
    "WALLS": (8, "CONTINUOUS"),
    "LOADED-AREAS": (8, "DASHDOT"),
    **dict.fromkeys(("TENDON-ENDS", "TENDON-MARKS", "LOADS", "SECTION", "SCHEDULE", "NOTES"), (7, "CONTINUOUS")),
    **dict.fromkeys(("DIMENSIONS", "CORNER-DIMENSIONS", "RIB-DIMENSIONS", "TENDON-DIMENSIONS"), (7, "CONTINUOUS")),
}
_ALIGN = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "center": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}
# In letter heights: the width of the notes, and the room between views.
_NOTES, _GAP = 72, 5
# In inches: a capital letter on paper, the sheet (ARCH D or A1), and its margin.
_LETTER, _MARGIN = 0.1, 0.5
_SHEETS: dict[Units, tuple[float, float]] = {"us": (36, 24), "si": (841 / 25.4, 594 / 25.4)}


def write(plan: SlabPlan, project: str, units: Units) -> bytes:
    """Write the plan in model space, with one paper layout that plots it at the scale that it states."""
    drawing = new("R2010", setup=["linetypes"], units=dxf_units.M if units == "si" else dxf_units.FT)
    for name, (color, line_type) in LAYERS.items():
        drawing.layers.add(name, color=color, linetype=line_type)
    # They explain the calculation, and are no part of what is built.
    drawing.layers.get("DESIGN-RECTANGLES").off()
    drawing.styles.get("Standard").dxf.font = "arial.ttf"
    with messages_in_units(units):
        scale, in_feet = _fit_to_sheet(plan, project, units)
    views = [view.moved(FEET.expressed(1, units), (0, 0)) for view in in_feet]
    space, letter = drawing.modelspace(), views[0].letter
    style = drawing.dimstyles.new("PLAN")
    style.update_dxf_attribs({"dimtxt": letter, "dimtsz": letter / 2, "dimgap": letter / 3, "dimtad": 1})
    style.update_dxf_attribs({"dimexo": letter / 2, "dimexe": letter / 2, "dimtih": 0, "dimtoh": 0, "dimtmove": 2})
    for view in views:
        _add_view(space, view)
    drawing.header["$LTSCALE"] = letter
    bounds = np.array([view.bounds for view in views])
    zoom.window(space, tuple(bounds[:, :2].min(axis=0) - letter), tuple(bounds[:, 2:].max(axis=0) + letter))
    _add_sheet(drawing, scale, (bounds[:, :2].min(axis=0) + bounds[:, 2:].max(axis=0)) / 2, units)
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())


def _fit_to_sheet(plan: SlabPlan, project: str, units: Units) -> tuple[Scale, list[DrawingView]]:
    """The largest scale at which everything fits the sheet, or at which the slab is small and only text overflows."""
    paper = np.subtract(_SHEETS[units], 2 * _MARGIN)
    for scale in standard_scales():
        room = paper * scale.ratio / 12
        if (np.add(plan.extent, ((_NOTES + 20) * _LETTER * scale.ratio / 12, 0)) < room).all():
            views = _arrange(plan, project, scale)
            bounds = np.array([view.bounds for view in views]).reshape(-1, 2)
            if (np.ptp(bounds, axis=0) <= room).all() or (np.divide(plan.extent, room) < 0.2).all():
                return scale, views
    raise AssertionError("The scales have no end.")


def _add_sheet(drawing: Drawing, scale: Scale, middle: np.ndarray, units: Units) -> None:
    per_inch = 25.4 if units == "si" else 1
    (wide, high), sheet = np.multiply(_SHEETS[units], per_inch).tolist(), drawing.paperspace("Layout1")
    sheet.page_setup((wide, high), margins=(0, 0, 0, 0), units="mm" if units == "si" else "inch")
    window = (wide - 2 * _MARGIN * per_inch, high - 2 * _MARGIN * per_inch)
    seen = FEET.expressed(window[1] / per_inch * scale.ratio / 12, units)
    sheet.add_viewport((wide / 2, high / 2), window, tuple(middle), seen)
    # Dashes are then as long on paper as they are in the model.
    drawing.header["$PSLTSCALE"] = 0


def _arrange(plan: SlabPlan, project: str, scale: Scale) -> list[DrawingView]:
    """The plan where the caller drew it, the details under it, and a column of text to its right."""
    schedule, letter = schedule_tendons(plan), _LETTER * scale.ratio / 12
    x, y = plan.members.outline[0]
    drawn = draw_plan(plan, schedule, letter).moved(1, (-x, -y)).moved(1, (x, y), plan.grid_angle)
    rectangles = DrawingView(letter)
    for number, ring in enumerate(plan.rectangles, 1):
        rectangles.stroke("DESIGN-RECTANGLES", *ring, closed=True)
        rectangles.labels.append(Label("DESIGN-RECTANGLES", f"R{number}", tuple(np.mean(ring, axis=0)), "center"))
    title = DrawingView()
    stated = f"Scale {scale} on {'A1' if caller_units.get() == 'si' else 'ARCH D'}. Details are not to scale."
    for number, line in enumerate([*project.splitlines(), "FOUNDATION PLAN", stated, plan.status]):
        title.heading("NOTES", line, (0, -1.3 * LINE * number))
    column = [title, *draw_schedule(schedule), *draw_bar_schedule(schedule_bars(plan, schedule))]
    column.append(draw_notes("NOTES", write_notes(plan), _NOTES))
    if warnings := critical_warnings(plan):
        column.append(draw_notes("CRITICAL WARNINGS", warnings, _NOTES))
    (left, bottom, right, top), views = drawn.bounds, [rectangles]
    for view in column:
        views.append(view.placed(letter, (right + _GAP * letter, top)))
        top = views[-1].bounds[1] - _GAP * letter
    for detail in draw_details(plan):
        views.append(detail.placed(letter, (left, bottom - _GAP * letter)))
        left = views[-1].bounds[2] + _GAP * letter
    return [*views, drawn]


def _add_view(space: Modelspace, view: DrawingView) -> None:
    for stroke in view.strokes:
        on_layer = {"layer": stroke.layer}
        if stroke.filled:
            space.add_hatch(color=256, dxfattribs=on_layer).paths.add_polyline_path(stroke.points)
        elif len(stroke.points) == 2:
            space.add_line(stroke.points[0], stroke.points[1], dxfattribs=on_layer)
        else:
            space.add_lwpolyline(stroke.points, close=stroke.closed, dxfattribs=on_layer)
    for label in view.labels:
        height = view.letter * (1.25 if label.heading else 1)
        text = space.add_text(
            _escape_text(label.text), height=height, rotation=label.angle, dxfattribs={"layer": label.layer}
        )
        text.set_placement(label.at, align=_ALIGN[label.align])
    for dimension in view.dimensions:
        _add_dimension(space, dimension)


def _add_dimension(space: Modelspace, each: Dimension) -> None:
    """Its text is written out: a drawing in feet has no style for feet and inches, and a detail is enlarged."""
    drawn = space.add_linear_dim(
        each.base,
        each.start,
        each.end,
        text=each.text,
        angle=each.angle,
        dimstyle="PLAN",
        dxfattribs={"layer": each.layer},
    )
    drawn.set_text_align(valign="center")
    drawn.set_location(each.text_at)
    drawn.render()


def _escape_text(text: str) -> str:
    """In a TEXT entity, %% starts a symbol or a field, ^ a control character and \\U+ a code point."""
    plain = text.replace("\\U+", "\\U+005CU+").replace("^", "^ ").expandtabs(4)
    return plain.replace("%", "%%%") if "%%" in text or "%<" in text else plain
