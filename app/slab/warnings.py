"""Every warning that a slab design can give."""

from dataclasses import replace

from app.core.notices import WarningKind

_BY_PLATE = "Check the slab by plate analysis."

# What the verdict does not cover.
CENTER_LIFT_UNCHECKED, EDGE_LIFT_UNCHECKED = (
    WarningKind(
        f"{mode.replace(' ', '_').lower()}_unchecked",
        "critical",
        f"{mode} is not checked, because its soil values are missing. A slab on expansive clay must pass in both "
        "modes, and this one may not.",
        "Give the values for both.",
    )
    for mode in ("Center lift", "Edge lift")
)
BEARING_UNCHECKED = WarningKind(
    "bearing_unchecked",
    "critical",
    "Bearing is not checked: the slab puts {pressure} on the soil, which may be too much.",
    "Give the allowable bearing pressure from the soil report.",
    ("allowable_bearing",),
)
LARGE_MOVEMENT = WarningKind(
    "large_movement",
    "critical",
    "A y_m of {y_m} is outside {method}, which stops at {limit}. The checks do not show that the slab is safe.",
    "Treat the soil until y_m is {limit} or less, or use piers.",
    cannot_be_accepted=True,
)
SLAB_SPANS_CLEAR = WarningKind(
    "slab_spans_clear",
    "critical",
    "The swelling edges lift the slab clear of the soil, so they alone carry the house. The pressure under them is "
    "not checked.",
    "Turn on the plate check, which needs e_m and y_m of edge lift.",
    ("verify_by_plate", "soil.effective_swell"),
)
SWELL_NOT_TESTED = WarningKind(
    "swell_not_tested",
    "critical",
    "The effective swell leaves out clay that has no swell test, so the slab may be too weak.",
    "Give that clay its swell, which is 0 if it cannot swell, or give the effective swell to design for.",
    ("soil.effective_swell",),
)
LIVE_LOAD_UNCHECKED = WarningKind(
    "live_load_unchecked",
    "critical",
    "The design equations hold a floor load of {fitted}, and this slab carries {load} of live and dead load. The rest "
    "counts in bearing but in no moment, shear or deflection, so those may be too low.",
    _BY_PLATE,
    ("loads.live", "loads.dead"),
)
DEAD_LOAD_UNCHECKED = replace(LIVE_LOAD_UNCHECKED, code="dead_load_unchecked")
SHAPE_OUTSIDE_METHOD = WarningKind(
    "plate_analysis_advised",
    "critical",
    "The shape factor is {factor:.1f}, and {method} stops at {limit}. The slab may crack where its wings meet.",
    "Check it by plate analysis, or simplify the plan.",
    ("slab.outline",),
)

# Sizing.
NOTHING_PASSES = WarningKind(
    "nothing_passes",
    "critical",
    "No slab within the bounds passes. Do not build the one shown: it comes nearest, and fails {failures}.",
    "A slab passes with {remedies}.",
    cannot_be_accepted=True,
    meaning="No slab within the bounds passes. The one shown comes nearest, and must not be built.",
)
NOTHING_PASSES_OR_HELPS = replace(
    NOTHING_PASSES,
    advice="No single change to the ribs, the concrete or the soil is enough: combine them, or use piers.",
    fields=("bounds",),
)
FAILS_WITH_LESS = WarningKind(
    "fails_with_less",
    "critical",
    "The equations ask more of this slab with {name} of {lesser} than with the {given} given: it then fails {check} "
    "at a ratio of {ratio:.3f}.",
    "If that can happen, design for it too.",
    meaning="The slab passes as given, but fails under a lighter load or a smaller movement.",
)

# How well the method suits the slab and the soil.
SECTION_CRACKS = WarningKind(
    "section_cracks",
    "caution",
    "By {method}, a moment exceeds the cracking moment. The deflections are those of an uncracked section, so the "
    "slab will deflect more than is shown.",
    "Strengthen it until the tension checks pass.",
    ("slab",),
)
BARS_NOT_COUNTED = WarningKind(
    "bars_not_counted",
    "note",
    "The bars in the ribs add nothing here, because {method} checks no cracked section.",
    fields=("slab.rib_bars",),
)
TENDON_OPTIONS_IGNORED = WarningKind(
    "tendon_options_ignored",
    "caution",
    "The slab has bars and no tendons, so the settings for tendons, prestress and allowable shear have no effect.",
    "Leave them out, or make it post-tensioned.",
)
BARS_BY_RECALLED_RULES = WarningKind(
    "bars_by_recalled_rules",
    "caution",
    "The sources give this slab's moments and shears but do not design its bars. Its strength and cracked stiffness "
    "follow ACI 318 as it is recalled, and were not verified against it. Laps and hooks are not designed.",
    "Check the bars against the code in force.",
    ("slab.post_tensioned",),
)
UNIFORM_BY_CONVERSION = WarningKind(
    "uniform_by_conversion",
    "note",
    "The design equations are for ribbed slabs, so this uniform slab is given the demands of a ribbed one that is as "
    "stiff.",
    "Plate analysis checks it with no such conversion.",
    ("slab.form",),
)
OUTSIDE_FITTED_RANGE = WarningKind(
    "outside_fitted_range",
    "caution",
    "The design equations are used beyond the cases that they were fitted on: {values}. Their values are less certain "
    "there.",
    "Plate analysis has no such limits.",
)
CENTER_LIFT_MOMENT_HELD = WarningKind(
    "center_lift_moment_held",
    "note",
    "Past an e_m of {e_m} the center lift moment's equation changes form, and here it would fall. The moment is held "
    "at its value there.",
    fields=("soil.center_lift",),
)
CENTER_LIFT_MOMENT_DISCONTINUOUS = WarningKind(
    "center_lift_moment_discontinuous",
    "note",
    "Past an e_m of {e_m} the center lift moment's equation changes form, so a small change in e_m or y_m can move "
    "the moment far.",
    fields=("soil.center_lift",),
)
SOIL_MODULUS_HELD = WarningKind(
    "soil_modulus_held",
    "caution",
    "The design equations were fitted on a soil modulus of {fitted}, which is used in place of {given}. A softer soil "
    "would only loosen the deflection limit.",
    "Plate analysis shows what the soil's stiffness really does.",
    ("soil_modulus",),
)
STIFFER_SOIL_IS_STRICTER = WarningKind(
    "stiffer_soil_is_stricter",
    "note",
    "The design equations were fitted on a soil modulus of {fitted}. As they are printed, a stiffer soil shortens the "
    "length over which deflection is judged, so a slab that fails at {given} may pass on a softer soil.",
    fields=("soil_modulus",),
)
RIB_WIDTH_LIMITED = WarningKind(
    "rib_width_limited",
    "caution",
    "{method} takes ribs up to {widest} wide. The rest of their width counts in weight and bearing, but not in "
    "strength or stiffness.",
    "For strength, deepen the ribs or add more.",
    fields=("slab.rib_width",),
)
SOGAD_DERIVED = WarningKind(
    "sogad_derived",
    "caution",
    "SOGAD is a preliminary committee proposal, not a standard. Its paper prints only the half span and the two-way "
    "factor: the moments, shears and deflections here are derived from the beam models that it describes. "
    "Effective shrink is not used, because the paper takes edge drop from the unsupported length alone.",
    "Compare the slab with an edition's.",
    fields=("method",),
)
UNSUPPORTED_LENGTH_DEFAULT = WarningKind(
    "unsupported_length_default",
    "caution",
    "SOGAD gives no way to compute the unsupported length, so center lift's e_m stands in for it.",
    "Give the unsupported length from the soil report.",
    ("soil.unsupported_length",),
)
UNSUPPORTED_LENGTH_SHORTENED = WarningKind(
    "unsupported_length_shortened",
    "critical",
    "In edge drop the unsupported length is shortened to leave enough soil under the slab, so a weaker soil or a "
    "heavier load can lower the moment. The slab is then balanced on a narrow strip, and may tilt.",
    "Widen it.",
    ("soil.unsupported_length", "allowable_bearing"),
)

# The slab itself, by any method.
SUPERSTRUCTURE_DEFAULT = WarningKind(
    "superstructure_default",
    "caution",
    "No superstructure was given, so deflection is limited as for brick veneer. Masonry and clear-span roof trusses "
    "need a stiffer slab.",
    "Say what the house is built of.",
    ("superstructure",),
)
NOT_PRESTRESSED = WarningKind(
    "not_prestressed",
    "critical",
    "A post-tensioned slab cannot pass with a section that has no tendons.",
    "Add tendons, or have it designed with bars as a slab that is not post-tensioned.",
    ("slab.tendons_long", "slab.tendons_short", "slab.post_tensioned"),
    cannot_be_accepted=True,
)
TRANSFER_STRENGTH_ASSUMED = WarningKind(
    "transfer_strength_assumed",
    "caution",
    "The concrete's strength at stressing was not given. With anchor plates {width} by {height}, do not stress the "
    "tendons before it reaches {strength}.",
    "Give the strength at stressing, if it is known.",
    fields=("slab.transfer_strength",),
)
EDGE_RIB_TOO_NARROW = WarningKind(
    "edge_rib_bearing",
    "critical",
    "Under its wall alone, an edge rib puts {pressure} on the soil, and {allowed} is allowed. The bearing check "
    "averages over all the ribs, so the edges may settle though it passes.",
    "Widen it to {width}, or confirm that the slab carries the rest inward.",
    ("slab.rib_width", "allowable_bearing"),
)
EDGE_RIB_SHEDS_LOAD = WarningKind(
    "edge_rib_bearing",
    "caution",
    "Under its wall alone, an edge rib would put {pressure} on the soil, and {allowed} is allowed. Carrying the other "
    "{excess} to the inner ribs asks less of the slab than center lift, for which it is checked.",
    "Widen the ribs if the edge must carry its wall alone.",
    ("slab.rib_width", "allowable_bearing"),
)
EDGE_RIB_OVERLOADED = replace(
    EDGE_RIB_TOO_NARROW, advice="Spread the load, or confirm that the slab carries the rest inward."
)
RIBS_TOO_CLOSE = WarningKind(
    "ribs_too_close",
    "caution",
    "The {direction} ribs at {one} and {other} are under {least} apart, so they count as one. Earth under {earth} wide "
    "between their trenches will not stand, and is counted as concrete.",
    "Move them apart, or leave one out.",
)
BAY_OVER_BOUND = WarningKind(
    "bay_over_bound",
    "caution",
    "A bay between the {direction} ribs is {bay} wide, and the bounds allow {bound}. One more rib would lie under "
    "{least} from another.",
    "Allow a wider bay, or give the ribs' positions.",
    ("bounds.max_rib_spacing",),
)
DRAPE_LENGTHENED = WarningKind(
    "drape_lengthened",
    "note",
    "A drape of {given} would meet its anchors too steeply, so it is lengthened to 8 times its fall: up to {drape}.",
    fields=("slab.rib_tendons.drape_length",),
)
STIRRUPS_NOT_COUNTED = WarningKind(
    "stirrups_not_counted",
    "note",
    "These stirrups carry no shear in the checks, because they are over {widest} apart.",
    "Space them closer, if they are needed.",
    fields=("slab.stirrups.spacing",),
)
STIRRUPS_WOULD_CARRY_SHEAR = WarningKind(
    "stirrups_would_carry_shear",
    "note",
    "The ribs fail in shear. They would carry it with two-legged {size} stirrups at {spacing}.",
    "Add those, or deepen the ribs.",
    fields=("slab.stirrups",),
)
WIDE_TENDON_SPACING = WarningKind(
    "wide_tendon_spacing",
    "critical",
    "A strip {gap} wide has no slab tendon running the {direction} way. The checks take the prestress as spread "
    "evenly, so that strip may crack.",
    "Space the tendons more closely.",
)
PLATE_ANALYSIS_ADVISED = WarningKind(
    "plate_analysis_advised",
    "caution",
    "The shape factor is {factor:.1f}. Above {limit}, design rectangles describe a plan poorly and may miss its "
    "worst stresses.",
    _BY_PLATE,
    ("slab.outline",),
)
NARROW_RECTANGLE_SKIPPED = WarningKind(
    "narrow_rectangle_skipped",
    "caution",
    "The strip {place} is too narrow to design as a slab, and other rectangles cover it. If it is a neck between two "
    "wings, it may crack.",
    _BY_PLATE,
    ("slab.outline",),
)

EDITION_MISMATCH = WarningKind(
    "edition_mismatch",
    "caution",
    "The soil values were worked out by {soil}, but the slab is checked by {slab}. The editions' charts differ.",
    "Use one edition for both.",
    ("edition",),
)
