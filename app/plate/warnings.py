"""The warnings of a plate analysis, of a design's plate check, and of the rib strip."""

from app.core.notices import WarningKind

# The drawing.
RIB_INTERRUPTED, TENDON_INTERRUPTED = (
    WarningKind(
        f"{name}_interrupted",
        "caution",
        f"An opening crosses a {name}, which is taken to end on each side of it.",
        "Build it so, or move it.",
        ("slab.openings",),
    )
    for name in ("rib", "tendon")
)
RIBS_OVERLAP = WarningKind(
    "ribs_overlap",
    "note",
    "Two ribs lie along each other near {place}, and act as one.",
    "If one is a duplicate, remove it.",
    ("slab.ribs",),
)
STEP_ASSUMED = WarningKind(
    "step_assumed",
    "note",
    "The slab is analysed as continuous through each drop. Its tendons follow the lowered top, and its ribs lose the "
    "drop from their depth.",
    "Thicken the slab at each step, and sweep the tendons down within that thickening.",
    ("slab.regions",),
)
LOAD_OFF_SLAB = WarningKind(
    "load_off_slab",
    "critical",
    "{force} of {what} load {number} is off the slab, and is left out.",
    "Check where it is drawn.",
    meaning="Part of a line or area load is off the slab, and is left out.",
)
OUTLINE_STRAIGHTENED = WarningKind(
    "outline_straightened",
    "note",
    "Edges that were drawn slightly off square were made square. No corner moved more than {distance}.",
    fields=("slab.outline",),
)
THIN_REGION_UNCHECKED = WarningKind(
    "thin_region_unchecked",
    "critical",
    "Part of this uniform slab is thinner than the rest. The design equations took the full thickness everywhere.",
    "Keep the full thickness there, or check the slab at the lesser one.",
)
OUTLINE_SQUARED = WarningKind(
    "outline_squared",
    "note",
    "The design equations take only square corners, so they were applied to the outline with its sloping edges "
    "squared off. The plate and the quantities use the true outline.",
    fields=("slab.outline",),
)

# The model and its soil.
COARSE_MESH = WarningKind(
    "coarse_mesh",
    "caution",
    "Elements of {size} are coarse for this slab and e_m, so peak stresses may be missed.",
    "Check the answer with elements of {fine_enough} or less.",
    ("mesh_size",),
)
NEAR_LIMIT = WarningKind(
    "near_limit",
    "caution",
    "The slab passes as a plate at {ratio:.3f} of a limit, which is within the error of its elements.",
    "Check it with elements of {half}, or stiffen it.",
    ("mesh_size",),
)
SUPERSTRUCTURE_DEFAULT = WarningKind(
    "superstructure_default",
    "caution",
    "No superstructure was given, so deflection is limited as for brick veneer.",
    "Masonry and clear-span roof trusses need a stiffer slab.",
    ("superstructure",),
)
SUBGRADE_MODULUS_ASSUMED = WarningKind(
    "subgrade_modulus_assumed",
    "note",
    "The plate rests on Wray's typical long-term subgrade modulus, {modulus}. Edge lift's stress can double on soil "
    "twice as stiff, so the plate is an indicator, and the equations are the design method.",
    "Give this site's long-term value if it is known.",
    ("subgrade_modulus",),
)
STIFF_SPRINGS = WarningKind(
    "stiff_springs",
    "caution",
    "The mound rests on {modulus}, where Wray's long-term values end at {stiffest}. Loaded clay swells less than y_m, "
    "so stiff springs overstate the stresses, and may understate the deflection.",
    "Use a long-term modulus, and not one from a plate load test.",
    ("subgrade_modulus",),
)
SOFT_SPRINGS = WarningKind(
    "soft_springs",
    "caution",
    "Soft soil cushions a mound, so a slab that passes on {modulus} may fail on stiffer clay.",
    "Analyse it on the highest long-term modulus that the site may have too.",
    ("subgrade_modulus",),
)
MOUND_DIFFERS = WarningKind(
    "mound_differs",
    "critical",
    "In {mode} the ground's profile moves {rise}, but y_m is {y_m}. The forces are those of the profile.",
    "To analyse y_m, choose the power law.",
)
ENCLOSING_RECTANGLE = WarningKind(
    "enclosing_rectangle",
    "caution",
    "The design equations hold for rectangles. Their values beside the plate's, and the Enhanced PTI procedure's "
    "edge displacement, are those of the rectangle that encloses the slab.",
    "Judge the slab by the plate's own values.",
    fields=("slab.outline",),
)
EQUIVALENT_RIBS = WarningKind(
    "equivalent_ribs",
    "caution",
    "The ribbed slab that stands in for this one in the design equations has its ribs far outside the spacings that "
    "they were fitted on.",
    "Treat their values, and the edge displacement, as rough.",
    ("slab",),
)

# What the verdict says nothing about.
CENTER_LIFT_UNCHECKED, EDGE_LIFT_UNCHECKED = (
    WarningKind(
        f"{mode}_unchecked",
        "critical",
        f"{name} is not analysed.",
        "A slab on expansive clay must pass in both modes: give this mode's e_m and y_m.",
        (f"soil.{mode}",),
    )
    for mode, name in (("center_lift", "Center lift"), ("edge_lift", "Edge lift"))
)
SETTLEMENT_UNCHECKED, FROST_HEAVE_UNCHECKED = (
    WarningKind(
        f"{case}_unchecked",
        "critical",
        f"The plate is not analysed for {name}.",
        "Check that case with the slab design.",
        (f"soil.{case}",),
    )
    for case, name in (("settlement", "settlement"), ("frost_heave", "frost heave"))
)
BEARING_UNCHECKED = WarningKind(
    "bearing_unchecked",
    "critical",
    "Bearing is not checked, so the soil may be overloaded.",
    "Give the allowable bearing pressure.",
    ("allowable_bearing",),
)
SLAB_UNDER_LOAD = WarningKind(
    "slab_under_loads_unchecked",
    "critical",
    "The {what} of {load} at {place} stands on no rib. The checks average over a strip, and would miss a crack or "
    "punching under it.",
    "Put a rib under it, or a pad under a post.",
    meaning="A heavy post, wall or area load stands on no rib, so the slab under it is not checked.",
)
SLAB_OVER_WALL = WarningKind(
    "slab_under_loads_unchecked",
    "critical",
    "The line support from {place} is under no rib. The checks average over a strip, and would miss a crack along it.",
    "Put a rib over it.",
)

# What the analysis found.
SECTION_CRACKS = WarningKind(
    "section_cracks",
    "critical",
    "In {mode} the plate's tension reaches {tension}, and the concrete cracks at {cracking}. The analysis is of "
    "uncracked concrete, so the real slab will deflect more.",
    "Deepen the ribs or add prestress.",
    ("slab",),
    cannot_be_accepted=True,
)
CRACKED_STIFFNESS = WarningKind(
    "cracked_stiffness",
    "note",
    "In {mode} the ribs crack, as ribs with bars are meant to. The plate's deflections use {percent:.0f} % of the "
    "uncracked stiffness throughout, and its forces use all of it, which is the safe side for each.",
)
LIFTED_EDGES_OVERLOADED = WarningKind(
    "lifted_edges_overloaded",
    "caution",
    "In edge lift the soil under the edges bears {pressure}, which is more than the allowable bearing. Real "
    "soil would yield and let the slab back down, so the plate's edge lift forces are on the safe side.",
    "Judge bearing by its own check.",
    fields=("allowable_bearing",),
)
STEEP_SLOPE = WarningKind(
    "steep_slope",
    "note",
    "In {mode} the slab slopes 1 in {run:.0f} over {length}, at {place}. The deflection check, which is taken over a "
    "longer span, does not limit that; about 1 in {usual:.0f} is commonly the most that a house's finishes take.",
    "Give a limit to have it checked.",
    ("slope_limit",),
)
SUPPORT_PULLS = WarningKind(
    "support_pulls",
    "caution",
    "In {mode} the support at {place} holds the slab down with {force}.",
    "Anchor it for that force. If it cannot be, the slab lifts there: model it as piers that are not tied.",
    ("supports",),
)
LOW_PRESTRESS = WarningKind(
    "low_prestress",
    "critical",
    "In one direction or both, most of the slab has less than {least} of prestress. The allowable stresses are those "
    "of post-tensioned slabs, so they may be unsafe here.",
    "Add tendons, or design the reinforcing steel separately.",
    ("slab",),
)

# The Enhanced PTI procedure.
GAP_LEAVES_NO_SOIL = WarningKind(
    "gap_reduced",
    "note",
    "Center lift: with a gap of e_m = {e_m} the slab had too little soil to stand on. The gap was reduced to {gap}, "
    "where the edge drops {drop} against a limit of {limit}.",
    fields=("enhanced_pti.gap",),
)
GAP_REDUCED = WarningKind(
    "gap_reduced",
    "note",
    "Center lift: with a gap of e_m = {e_m} the edge dropped {first_drop}, more than {share:.3g} y_m = {limit}, and a "
    "check failed. The gap was reduced to {gap}, where the edge drops {drop}.",
    fields=("enhanced_pti.gap",),
)
GAP_CLOSED = WarningKind(
    "gap_reduced",
    "note",
    "Center lift: the gap of e_m = {e_m} was closed altogether. The edge still drops {drop}, more than {limit}, and a "
    "check still fails.",
    fields=("enhanced_pti.gap",),
)
MOUND_GOVERNS = WarningKind(
    "mound_governs",
    "critical",
    "The reduced gap is not safe for this slab: resting on the center lift mound itself, it fails in {check} with a "
    "ratio of {ratio:.2f}.",
    "Design it on the mound.",
    ("procedure",),
    cannot_be_accepted=True,
)
GIVEN_LIFT_FLOATS = WarningKind(
    "slab_floats",
    "caution",
    "Edge lift: the given Δ of {displacement} lifts the whole slab off the soil, which takes only {floating}. The slab "
    "then spans from edge to edge, and a larger Δ adds no force.",
    "Check Δ, or leave it to the formula.",
    ("enhanced_pti.edge_displacement",),
)
FORMULA_LIFT_FLOATS = WarningKind(
    "slab_floats",
    "note",
    "Edge lift: the formula's Δ of {displacement} lifts the whole slab off the soil, which takes only {floating}. Δ "
    "was reduced to just under that.",
    fields=("enhanced_pti.edge_displacement",),
)
EDGE_DISPLACEMENT_REDUCED = WarningKind(
    "edge_displacement_reduced",
    "note",
    "Edge lift: a Δ of {first} lifted the slab for {first_gap} in from its edges, more than {multiple:g} e_m = "
    "{widest}. Δ was reduced to {displacement}, where the gap is {gap}.",
    fields=("enhanced_pti.loss_of_contact_limit",),
)

# A design's plate check.
STIFFENED_FOR_PLATE = WarningKind(
    "stiffened_for_plate",
    "note",
    "The slab that the design equations sized was stiffened to pass as a plate too. The plate had found {check}.",
    fields=("verify_by_plate",),
)
_TREAT_THE_SOIL = "Try {remedies}. Otherwise reduce y_m with fill or a moisture barrier, or use piers."
FAILS_EQUATIONS_TOO, FAILS_AS_GIVEN, FAILS_AS_SIZED, FAILS_ON_THIS_SOIL = (
    WarningKind(
        "plate_fails",
        "critical",
        "Do not build this slab: as a plate it fails {check}.",
        advice,
        cannot_be_accepted=True,
    )
    for advice in (
        "It fails the design equations too: settle that first.",
        "Sizes that are given are never changed: leave the depth, ribs and tendons to be sized.",
        _TREAT_THE_SOIL,
        _TREAT_THE_SOIL + " This slab passes as a plate at a y_m of {y_m}; size it again for that soil.",
    )
)

# The rib strip.
CRACKING_DERIVED = WarningKind(
    "cracking_derived",
    "caution",
    "This model is built from Wray's description of PRESS2, whose listing and results were not available. Past "
    "cracking it shows only a trend, and it checks neither shear nor bearing.",
    "Do not design on it as a strength.",
)
CRUSHES_IN_SERVICE = WarningKind(
    "crushes_in_service",
    "critical",
    "In {mode} the concrete crushes before the service loads are reached.",
    "Deepen or widen the ribs.",
    ("slab.rib_depth", "slab.rib_width"),
    cannot_be_accepted=True,
)
STRIP_CRACKS = WarningKind(
    "section_cracks",
    "critical",
    "In {mode} the strip is cracked under the service loads, so it deflects more than the design equations assume.",
    "Deepen the ribs, or add tendons or bonded bars.",
    ("slab.rib_depth", "bars"),
)
NO_CRACKING = WarningKind(
    "no_cracking",
    "note",
    "In {mode} the soil carries the strip before it can crack, so the curve has no cracking point.",
)
