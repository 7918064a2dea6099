"""Every warning that reading a drawing can give."""

from app.core.notices import WarningKind

# The units.
IMPLAUSIBLE_SIZE = WarningKind(
    "implausible_size",
    "critical",
    "Read in {units}, the slab is {length} by {width}, which is unusual for a house.",
    "Every result depends on the units, so choose the candidate of the right size.",
    ("drawing_units",),
    meaning="The slab's size is unusual for a house, so the drawing may declare the wrong units.",
)
SIZE_SUGGESTS_UNITS = WarningKind(
    "implausible_size",
    "critical",
    IMPLAUSIBLE_SIZE.finding + " In {other_units} it would be {other_length} by {other_width}.",
    IMPLAUSIBLE_SIZE.advice,
    ("drawing_units",),
    meaning=IMPLAUSIBLE_SIZE.meaning,
)
UNITS_INFERRED = WarningKind(
    "drawing_units_inferred",
    "caution",
    "The drawing declares no units. It was read in {units}, the only ones that give a building's size: {length} by "
    "{width}.",
    "Check that size against the plan.",
    ("drawing_units",),
    meaning="The drawing declares no units, and was read in the only ones that give a building's size.",
)
UNITS_OVERRIDDEN = WarningKind(
    "drawing_units_overridden",
    "note",
    "The drawing says that it is in {declared}; it was read in {units}, as asked.",
    fields=("drawing_units",),
    meaning="The drawing was read in other units than it declares, as asked.",
)

# The shape.
SHAPE_CONTRADICTED = WarningKind(
    "shape_contradicted",
    "critical",
    "Lines on {layers} go on beyond the outline that was read, so it may be only a part of the slab, such as the "
    "garage.",
    "Choose the candidate that is the whole slab, or close the slab's edge on a layer of its own.",
    ("candidate",),
    meaning="Other lines of the house go on beyond the outline, so it may be only a part of the slab.",
)
SLAB_IS_HATCHED = WarningKind(
    "shape_contradicted",
    "critical",
    "There is a hatch on {layers}, which may be the slab. Hatches are not read, and the outline is from another layer.",
    "If the outline is the slab's, choose it as the candidate. If not, draw the hatch's boundary as a polyline.",
    ("candidate",),
)
MAY_BE_A_BORDER = WarningKind(
    "shape_contradicted",
    "critical",
    "Nearly all of the drawing stands inside the outline that was read and clear of it, so that may be a border or a "
    "lot line.",
    "If it is the slab, choose it as the candidate. If not, close the slab's edge on a layer of its own.",
    ("candidate",),
)
FLATWORK_JOINED = WarningKind(
    "flatwork_joined",
    "critical",
    "The outline may take in a driveway, a walk or a patio: it has {evidence}.",
    "Move it to another layer, or choose the candidate whose area is poured with the house, from {readings}.",
    ("candidate",),
    meaning="A label, a hatch or a long narrow arm shows that the outline may take in a driveway, a walk or a patio.",
)
LINES_BEYOND = WarningKind(
    "open_lines_ignored",
    "critical",
    "Lines, curves or open polylines on the slab's layer were left out, {count} in all. Some lie outside the outline, "
    "so the slab may be larger than was read.",
    "Close any that are edges of the slab. If none is, choose this shape as the candidate.",
    ("candidate",),
    meaning="Lines on the slab's layer lie outside the outline, so the slab may be larger than was read.",
)
LINES_WITHIN = WarningKind(
    "open_lines_ignored",
    "caution",
    "Lines, curves or open polylines on the slab's layer were left out, {count} in all.",
    "Draw any opening as a closed polyline.",
    ("file",),
    meaning="Lines on the slab's layer are no part of its edge, and were left out.",
)
OPENINGS_READ = WarningKind(
    "openings_read",
    "critical",
    "The slab was read with openings, {count} in all, which take {share} of its area.",
    "If they are rooms, or the outline is a border or a lot line, choose another candidate. If they are openings, "
    "choose this one.",
    ("candidate",),
    meaning="Closed shapes inside the outline were read as openings. Large ones may be rooms, or the house on its lot.",
)
BEAM_FACES_IGNORED = WarningKind(
    "beam_faces_ignored",
    "caution",
    "Closed shapes inside the outline, {count} in all, were taken for the faces of beams, and not for openings.",
    "If the outer line is an eave or a footing, choose the inner one as the candidate.",
    ("candidate",),
    meaning="Shapes that run a beam's width from the edge or from each other were not read as openings.",
)
OUTLINES_JOINED = WarningKind(
    "outlines_joined",
    "caution",
    "{count} outlines that touch were joined as one slab.",
    "If one is poured apart, such as a porch or a drive, choose another candidate or move it to another layer.",
    ("layer",),
    meaning="Outlines that share an edge were joined as one slab.",
)
LINES_JOINED = WarningKind(
    "lines_joined",
    "note",
    "The outline is the outer edge of the lines on {layers}, joined end to end.",
    meaning="The outline is the outer edge of loose lines, joined end to end.",
)
GAPS_CLOSED = WarningKind(
    "gaps_closed",
    "caution",
    "The outline has gaps in the drawing, and each was closed by a straight line.",
    "Check its corners against the plan.",
    ("file",),
)
ARCS_FLATTENED = WarningKind(
    "arcs_flattened",
    "note",
    "Arcs were replaced by chords that stay within {error}.",
    meaning="Arcs were replaced by chords.",
)
NOT_LEVEL = WarningKind(
    "not_level",
    "caution",
    "{name} is not level, and was read as it is seen from above.",
    "Check the outline against the drawing.",
    fields=("file",),
    meaning="An edge is not level, and was read as it is seen from above.",
)

# What was left out.
SHAPES_LEFT_OUT = WarningKind(
    "shapes_left_out",
    "caution",
    "Closed shapes on the slab's layer, {count} in all, stand outside the outline or across it, and were left out.",
    "If one is a part of the slab, draw it to share an edge with the outline.",
    ("file",),
    meaning="Closed shapes on the slab's layer stand outside the outline or across it, and were left out.",
)
LAYERS_NOT_READ = WarningKind(
    "layers_not_read",
    "note",
    "The slab was read from {read}. Closed polylines on {layers} were left out.",
    "Name every layer that has a part of the slab or an opening.",
    ("layer",),
    meaning="Closed polylines on other layers than the slab's were left out.",
)
CROWDED_LAYERS = WarningKind(
    "crowded_layers_ignored",
    "caution",
    "There is too much on {layers} to compare with the outline.",
    "Check that no part of the slab is there.",
    ("layer",),
    meaning="A layer has too many lines to compare with the outline.",
)
HIDDEN_LAYER_READ = WarningKind(
    "hidden_layer_read",
    "caution",
    "{layers} was read as asked, but is frozen or turned off.",
    "Check that it is not an earlier plan.",
    ("layer",),
    meaning="A layer that is frozen or turned off was read as asked.",
)
HIDDEN_SHAPES_IGNORED = WarningKind(
    "hidden_shapes_ignored",
    "note",
    "Closed polylines on {layers} are invisible, frozen or turned off, and were left out.",
    fields=("layer",),
    meaning="Closed polylines that are invisible, frozen or turned off were left out.",
)
EXTERNAL_REFERENCE_IGNORED = WarningKind(
    "external_reference_ignored",
    "caution",
    "The drawing refers to other drawings, which were not read.",
    "Bind any that has a part of the slab.",
    ("file",),
)
