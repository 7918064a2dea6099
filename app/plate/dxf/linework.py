"""A drawing's lines, to show under a plan and trace over. They come whether or not a slab can be found in them."""

import math

from pydantic import Field

from app.core.errors import InputError
from app.core.models import Answer, Model, Request
from app.core.working import Working
from app.files.limits import collector_paused
from app.plate.dxf.layers import layer_role
from app.plate.dxf.lines import Drawing, DrawingUnits, flatten

_MOST_POINTS = 100_000
# Of a curve's own size.
_CHORD_ERROR = 0.005


class LineworkRequest(Request):
    content: bytes = Field(description="The file.")


class DrawnLayer(Model):
    name: str = Field(description="The layer's name.")
    lines: list[list[tuple[float, float]]] = Field(description="Each line's points, in the drawing's own units.")


class LineworkAnswer(Answer):
    drawing_units: DrawingUnits | None = Field(description="The units that the drawing declares; null for none.")
    layers: list[DrawnLayer] = Field(description="What each layer shows, with its curves as chords.")
    left_out: list[str] = Field(description="The layers that have too many lines to send.")


@collector_paused()
def read_linework(request: LineworkRequest, working: Working) -> LineworkAnswer:
    """Return the lines of every layer that shows. Where there are too many, the slab's likeliest layers are kept."""
    drawing = Drawing(request.content, set())
    layers, left_out, room = [], [], _MOST_POINTS
    for name in sorted(drawing.seen, key=layer_role, reverse=True):
        lines = []
        for stroke in drawing.strokes(name) if drawing.space.count(name) <= room else []:
            guides = stroke.path.control_vertices() if stroke.path else []
            size = max((point.distance(guides[0]) for point in guides), default=0)
            if size and math.isfinite(size):
                # Any unit will do that keeps a site's coordinates in bounds; a power of two loses no digits.
                lines.append(
                    [(x * 256, y * 256) for x, y in flatten(stroke, 1 / 256, size * _CHORD_ERROR / 256).points]
                )
        lines = [[(round(x, 6), round(y, 6)) for x, y in line] for line in lines if len(line) > 1]
        if (points := sum(map(len, lines))) > room or name in drawing.crowded or drawing.space.count(name) > room:
            left_out.append(name)
        elif lines:
            room -= points
            layers.append(DrawnLayer(name=name, lines=lines))
    if not layers and not left_out:
        raise InputError("file", "Model space shows no lines.", cause="no_shape")
    return LineworkAnswer(drawing_units=drawing.declared_units, layers=layers, left_out=left_out)
