"""The plan as DXF: full size, in the caller's own coordinates, in feet or metres."""

import io

import numpy as np
from ezdxf import units as dxf_units
from ezdxf import zoom
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from app.core.units import FEET, Units, speaking
from app.report.cells import unit_of
from app.report.figures.style import scaled
from app.report.slab_plan import Ring, SlabPlan

# Each layer's AutoCAD color number and line type.
LAYERS = {
    "OUTLINE": (7, "CONTINUOUS"),
    "OPENINGS": (7, "CONTINUOUS"),
    "RIBS": (8, "CONTINUOUS"),
    "RIB-CENTERLINES": (9, "CENTER"),
    "TENDONS-SLAB": (5, "CONTINUOUS"),
    "TENDONS-RIB": (1, "CONTINUOUS"),
    "DESIGN-RECTANGLES": (3, "DASHED"),
    "DIMENSIONS": (7, "CONTINUOUS"),
    "NOTES": (7, "CONTINUOUS"),
}


def write(slab: SlabPlan, project: str, units: Units) -> bytes:
    drawing = new("R2010", setup=["linetypes"], units=dxf_units.M if units == "si" else dxf_units.FT)
    for name, (color, line_type) in LAYERS.items():
        drawing.layers.add(name, color=color, linetype=line_type)
    space = drawing.modelspace()
    with speaking(units):
        corners = scaled(slab.members.outline, FEET)
        low, high = corners.min(axis=0), corners.max(axis=0)
        letter = float((high - low).max()) / 70
        _members(space, slab, letter)
        _dimensions(space, low, high, letter)
        notes = [*project.splitlines(), slab.description(), f"Plan dimensions in {unit_of(FEET)}. {slab.status}"]
    for number, line in enumerate(notes):
        _text(space, line, (low[0], low[1] - letter * (7 + 1.8 * number)), letter, "NOTES")
    drawing.header["$LTSCALE"] = letter
    zoom.window(space, tuple(low - 14 * letter), tuple(high + 4 * letter))
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())


def _members(space: Modelspace, slab: SlabPlan, letter: float) -> None:
    rings: dict[str, list[Ring]] = {
        "OUTLINE": [slab.members.outline],
        "OPENINGS": slab.openings,
        "RIBS": [ring for face in slab.rib_faces() for ring in face],
        "DESIGN-RECTANGLES": slab.rectangles,
    }
    lines = {
        "RIB-CENTERLINES": [(rib.start, rib.end) for rib in slab.members.ribs],
        "TENDONS-SLAB": slab.tendons(in_ribs=False),
        "TENDONS-RIB": slab.tendons(in_ribs=True),
    }
    for layer, members in rings.items():
        for ring in members:
            space.add_lwpolyline(scaled(ring, FEET).tolist(), close=True, dxfattribs={"layer": layer})
    for layer, pairs in lines.items():
        for start, end in scaled(pairs, FEET).tolist():
            space.add_line(start, end, dxfattribs={"layer": layer})
    for number, ring in enumerate(slab.rectangles, 1):
        _text(space, f"R{number}", tuple(scaled(ring, FEET).mean(axis=0)), letter, "DESIGN-RECTANGLES")


def _dimensions(space: Modelspace, low: np.ndarray, high: np.ndarray, letter: float) -> None:
    style = {"dimtxt": letter, "dimtsz": letter / 2, "dimgap": letter / 3, "dimexo": letter / 2, "dimexe": letter / 2}
    style |= {"dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtad": 1}
    for end, angle in (((high[0], low[1]), 0), ((low[0], high[1]), 90)):
        space.add_linear_dim(
            tuple(low - 3.5 * letter),
            tuple(low),
            end,
            angle=angle,
            dimstyle="Standard",
            override=style,
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()


def _text(space: Modelspace, text: str, at: tuple[float, ...], height: float, layer: str) -> None:
    """In a TEXT entity, %% starts a symbol or a field, ^ a control character and \\U+ a code point."""
    plain = text.replace("\\U+", "\\U+005CU+").replace("^", "^ ").expandtabs(4)
    plain = plain.replace("%", "%%%") if "%%" in text or "%<" in text else plain
    space.add_text(plain, height=height, dxfattribs={"layer": layer, "insert": at})
