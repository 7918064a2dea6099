"""The warnings of a site: its ground, its movement, its remedies and its borings."""

from app.core.notices import WarningKind

_LIMITS = ("liquid_limit", "plastic_limit")


def _untested(whose: str) -> WarningKind:
    finding = f"The ground has no limits of its own, so it takes those of {whose}."
    return WarningKind(
        "untested_ground", "caution", finding, "Test it: if it is more plastic, y_m is too small.", _LIMITS
    )


def _option_not_used(finding: str, advice: str, field: str) -> WarningKind:
    return WarningKind("option_not_used", "caution", finding, advice, (field,))


# Ground that was not tested.
TAKES_NEIGHBOUR = _untested("its more plastic neighbour (a clay, if it is logged as clay)")
TAKES_SITE_CLAY = _untested("the site's most plastic clay, or those given for untested clay")
TAKES_OWN_GROUP = _untested("the site's most plastic tested soil of its own group")
TAKES_FAT_CLAY = WarningKind(
    "untested_ground",
    "caution",
    "The log shows clay without saying that it is lean, and no fat clay was tested. LL 60 and PI 35 are assumed, which "
    "is safer than the lean clay's limits.",
    "Test it, or log it as CL.",
    _LIMITS,
)
DEEP_GROUND_UNTESTED = WarningKind(
    "untested_ground",
    "caution",
    "Ground below what y_m counts has no limits of its own, so it takes those of other soil.",
    "Test it: if it is more plastic, it may heave more.",
    ("layers",),
)
ROCK_UNTESTED = WarningKind(
    "untested_rock", "note", "The log shows rock that does not swell, so it counts as not moving."
)
FAT_CLAY_UNTESTED = WarningKind(
    "fat_clay_untested",
    "critical",
    "The log shows fat clay, but only leaner clay was tested. LL 60 and PI 35 are assumed, and y_m may still be too "
    "small.",
    "Test its limits.",
    _LIMITS,
)
CLAYSTONE_UNTESTED = WarningKind(
    "untested_claystone",
    "critical",
    "The log shows claystone, shale, mudstone or marl, which is expansive until it is tested. LL 60 and PI 35 are "
    "assumed, and y_m may still be too small.",
    "Test its limits.",
    _LIMITS,
)
UNTESTED_UNDER_FILL = WarningKind(
    "untested_under_fill",
    "caution",
    "Untested ground under the fill takes the limits of other soil, such as what is dug out.",
    "Test it.",
    _LIMITS,
)
ACTIVE_ZONE_UNTESTED = WarningKind(
    "active_zone_untested",
    "critical",
    "Nothing was tested in the ground that moves, so y_m rests wholly on other soil and may be far off.",
    "Test the top {depth}.",
    ("layers",),
)
BORINGS_TOO_SHORT = WarningKind(
    "borings_too_short",
    "critical",
    "No boring goes below {reached}, and the ground moves down to {depth}. y_m takes the last layer to go on, so other "
    "clay there could raise it.",
    "Bore to {advised}, or to rock that does not swell.",
    ("layers",),
    meaning="No boring reaches the active depth, or rock that does not swell.",
)
BORINGS_END_BLANK = WarningKind(
    "borings_too_short",
    "critical",
    "Nothing is tested or logged below {reached}, and the ground moves down to {depth}. y_m takes the soil above to go "
    "on, so other clay there could raise it.",
    "Give the log or the limits down to {advised}.",
    ("layers",),
    meaning="No boring is tested or logged as deep as the active depth.",
)
ORGANIC_SOIL = WarningKind(
    "organic_soil",
    "critical",
    "This is peat or organic soil, which settles and is outside every method here. It adds nothing to y_m, and a slab "
    "on "
    "the ground is the wrong foundation over it.",
    "Replace it with fill, or use a suspended floor on deep foundations. If the log is wrong, mark it as not organic.",
    ("organic",),
    cannot_be_accepted=True,
)
SHALLOW_GROUNDWATER = WarningKind(
    "shallow_groundwater",
    "caution",
    "Groundwater lies at {depth}. No credit is taken for it in y_m or the heave. If it falls, the clay will shrink "
    "more "
    "than the climate suggests.",
    "Measure the suction, and check the bearing and the drainage of the trenches.",
    ("suction_pf",),
)

# Tests that disagree.
LOGGED_CLAY_NON_PLASTIC = WarningKind(
    "logged_clay_non_plastic",
    "critical",
    "The log shows clay, but the soil is marked non-plastic, so it counts as not moving. If the log is right, y_m is "
    "too small.",
    "Give its limits, or correct the log.",
    ("non_plastic", "uscs"),
)
NON_PLASTIC_WITH_HIGH_LIMIT = WarningKind(
    "non_plastic_with_high_liquid_limit",
    "critical",
    "The soil is given as non-plastic, so it does not move, but its liquid limit is as high as a fat clay's. If its "
    "plastic limit is only missing, y_m is far too small.",
    "Give the plastic limit, or leave out the liquid limit.",
    ("plastic_limit", "non_plastic"),
)
SWELL_CONTRADICTS_LIMITS = WarningKind(
    "swell_contradicts_limits",
    "critical",
    "A swell or expansion test shows more expansive soil than its limits do. y_m follows the limits, so it may be far "
    "too small.",
    "Check both tests, or measure COLE.",
    ("liquid_limit", "cole"),
)
DOUBT_DOES_NOT_GOVERN = WarningKind(
    "doubt_does_not_govern",
    "note",
    "Read the other way, the doubtful tests give y_m of {center} for center lift and {edge} for edge lift. That would "
    "not change the design.",
)
SUCTION_TOO_SHALLOW = WarningKind(
    "suction_not_used",
    "caution",
    "Suction was measured only above {depth}, where it follows the seasons, so it does not set the equilibrium "
    "suction.",
    "Measure it deeper, or give the equilibrium suction.",
    ("suction_pf",),
)

# Deep clay.
_SETTLE_HEAVE = "Give the potential vertical rise, or swell tests of that clay down to {depth}."
_DEEP_CLAY = (
    "lies below the ground that y_m counts, and its heave is not known. If water reaches it, it can lift the slab "
    "whatever y_m says."
)
# With its PI in the finding, an acceptance lapses when that clay is changed.
DEEP_CLAY = WarningKind(
    "deep_expansive_clay",
    "critical",
    f"Expansive clay, with PI taken as up to {{plasticity:.0f}}, {_DEEP_CLAY}",
    _SETTLE_HEAVE,
    meaning=f"Expansive clay {_DEEP_CLAY}",
)
DEEP_CLAY_WITHOUT_LIMITS = WarningKind("deep_expansive_clay", "critical", f"Expansive clay {_DEEP_CLAY}", _SETTLE_HEAVE)
DEEP_LEAN_CLAY = WarningKind(
    "deep_expansive_clay",
    "caution",
    "The lean clay goes on below the ground that y_m counts, and its heave is not known. Water must be kept away from "
    "it.",
    _SETTLE_HEAVE,
)
SMALL_HEAVE = WarningKind(
    "deep_heave", "note", "Fully wetted, the ground would rise {heave}, within the limit of {limit}."
)
NOTABLE_HEAVE = WarningKind(
    "deep_heave",
    "caution",
    "Fully wetted, the ground would rise {heave}. That is within the limit of {limit}, but y_m does not cover it, and "
    "the slab may rise or tilt.",
    "Keep water away from the slab, or replace more of the clay.",
)
HEAVE_OVER_LIMIT = WarningKind(
    "deep_heave",
    "critical",
    "Fully wetted, the ground would rise {heave}, over the limit of {limit}. A stiff slab does not cure that: as the "
    "ground stands, a slab on it is the wrong foundation.",
    "Replace enough of the clay with fill, or use a suspended floor on deep foundations.",
    ("replacement", "heave_limit"),
)
TESTS_HEAVE_MORE = WarningKind(
    "swell_tests_heave_more",
    "caution",
    "The given potential vertical rise, {given}, is used. The swell tests give {heave}, over the limit of {limit}.",
    "Check that rise, or leave it out.",
    ("potential_vertical_rise",),
    meaning="The given potential vertical rise is within the heave limit, but the swell tests' heave is over it.",
)
HEAVE_BELOW_BORING = WarningKind(
    "heave_below_boring",
    "critical",
    "The boring ends at {end} in clay that swells. If that goes on to {depth}, the heave is {heave}, over the limit of "
    "{limit}.",
    "Bore to {depth}, give the potential vertical rise, or replace more of the clay.",
    ("layers", "potential_vertical_rise"),
    meaning="The boring ends in swelling clay, and more of that clay would take the heave over its limit.",
)
UNTESTED_MAY_HEAVE = WarningKind(
    "untested_soil_may_heave",
    "critical",
    "Some ground has no swell test. If its clay swells as the tests nearby do, and its lean soil by up to 1 %, the "
    "heave is {heave}, over the limit of {limit}.",
    "Test its swell, give the potential vertical rise, or replace more of the clay.",
)
SWELL_TEST_BORROWED = WarningKind(
    "swell_test_borrowed",
    "caution",
    "Some ground has no swell test of its own. A test nearby or in another boring stands in for expansive clay, and "
    "leaner soil adds no heave.",
    "Test it: if it swells more, the heave is too small.",
)

# The method, and its inputs.
NEWER_METHOD_MOVES_MORE = WarningKind(
    "newer_method_moves_more",
    "critical",
    "This edition takes little account of plasticity, and gives y_m of {center} for center lift and {edge} for edge "
    "lift. For the same bare ground, pti-2008 gives {newer_center} for center lift (e_m {center_e_m}) and {newer_edge} "
    "for edge lift (e_m {edge_e_m}). A slab designed by this edition may be too light.",
    "Design by pti-2008.",
    ("edition",),
    meaning="For the same ground, pti-2008 gives over 1.5 times this edition's y_m, so the slab may be too light.",
)
SUCTION_CASE_UNCERTAIN = WarningKind(
    "suction_case_uncertain",
    "critical",
    "The index, {index:.1f}, is within its error of {limit}, where the case changes. The {case} case is used; the "
    "{other} case gives {center} for center lift and {edge} for edge lift.",
    "Choose the case: post-construction is the safe one.",
    ("suction_case",),
    meaning="The index is within its error of ±15, where the suction case changes and y_m with it.",
)
EQUILIBRIUM_OUTSIDE_SWING = WarningKind(
    "equilibrium_outside_cycle",
    "critical",
    "The equilibrium suction is not between the surface's wet and dry values, so one mode has no movement at all.",
    "Check the suctions, or take the post-construction case.",
    ("suction_pf", "suction_case"),
)
SUCTION_WITHOUT_EFFECT = WarningKind(
    "input_without_effect",
    "note",
    "The equilibrium suction has no effect on this y_m: the post-construction case sets the change of suction by "
    "itself.",
    fields=("suction_pf",),
)
DEPTH_WITHOUT_EFFECT = WarningKind(
    "input_without_effect",
    "note",
    "The active depth has no effect on this y_m: in this edition the movement dies away above it.",
    fields=("active_depth",),
)
GIVEN_Y_M_NOT_SCALED = _option_not_used(
    "A given y_m is not scaled for trees, beds, barriers or aprons.", "", "center_lift.y_m"
)
NO_SURFACE_SUCTION = _option_not_used(
    "This edition has no surface suction.", "For watering, add a bed or the scenarios, or use pti-2008.", "watered"
)
NO_VELOCITY = _option_not_used(
    "This edition uses no moisture velocity, permeability or printed y_m table.", "", "velocity"
)
NO_MOISTURE_PROFILE = _option_not_used(
    "This edition takes no active depth from water contents.", "Give the depth.", "active_depth"
)
WATERING_ADDS_NOTHING = _option_not_used(
    "Watering adds nothing to the post-construction change of suction.",
    "Add a bed, or raise the change.",
    "suction_change_pf",
)

# Other years, and ranges.
OTHER_YEARS_GOVERN = WarningKind(
    "envelope_exceeds_normal_year",
    "caution",
    "Other years give more than the normal one: y_m reaches {center} for center lift and {edge} for edge lift. A slab "
    "on this site is designed for the envelope of them all.",
    "Design for these values, and not the normal year's.",
    fields=("scenarios",),
)
SCENARIO_UNAVAILABLE = WarningKind(
    "scenario_unavailable",
    "caution",
    "The {year} year is left out, since the map gives it only for a place in the lower 48 states.",
    "Give its index.",
)
SCENARIOS_USE_GIVEN_VALUES = WarningKind(
    "scenarios_use_given_values",
    "note",
    "The given or measured suction, or the given velocity, holds in every scenario.",
)
RANGES_COVER_INPUTS_ONLY = WarningKind(
    "ranges_cover_inputs_only",
    "note",
    "The ranges cover errors in the inputs and the estimates, taken as independent. They do not cover the method's own "
    "error, which may be larger.",
)
SPREADS_ASSUMED = WarningKind(
    "spreads_assumed",
    "caution",
    "The scatter of the tests and of the suction is assumed, not measured. The ranges widen with it.",
    "Give your laboratory's own.",
)

# Fill, trees, beds, barriers and aprons.
FILL_MISSES_TARGET = WarningKind(
    "target_not_reached",
    "critical",
    "No depth of this fill brings y_m down to {target}.",
    "Choose a less plastic fill, a larger target, or another kind of foundation.",
    ("replacement.target_y_m", "replacement.fill"),
)
FILL_MISSES_HEAVE_LIMIT = WarningKind(
    "target_not_reached",
    "critical",
    "{depth} of this fill meets the target y_m, but no depth that was tried holds the heave to {limit}.",
    "Use a suspended floor on deep foundations, or choose another limit.",
    ("heave_limit", "replacement.fill"),
    meaning="No depth of fill holds the heave to its limit.",
)
FILL_NEEDS_NEW_RISE = WarningKind(
    "target_not_reached",
    "critical",
    "{depth} of this fill meets the target y_m, but the given potential vertical rise is over {limit}, and what fill "
    "does to it is not known.",
    "Give the rise with the fill in place, or give swell tests in its stead.",
    ("potential_vertical_rise",),
    meaning="The given potential vertical rise is over the heave limit, and what fill does to it is not known.",
)
_APPLY_FILL = "To design on the fill, give it to the study or make it the top layer. If it is plastic, give its limits."
FILL_NOT_APPLIED = WarningKind(
    "replacement_not_applied",
    "caution",
    "{depth} of {fill} fill meets the target, but the design values do not count on it. The heave of any clay under "
    "the fill is not known.",
    _APPLY_FILL,
    ("layers",),
    meaning="Fill would meet the target y_m, but the design values do not count on it.",
)
FILL_WITH_HEAVE = WarningKind(
    "replacement_not_applied",
    "caution",
    "{depth} of {fill} fill meets the target and leaves {heave} of heave, but the design values do not count on it.",
    _APPLY_FILL,
    ("layers",),
    meaning="Fill would meet the target y_m and the heave limit, but the design values do not count on it.",
)
FEATURES_SCALED = WarningKind(
    "features_scaled",
    "caution",
    "The effect of trees, beds, barriers and aprons on y_m comes from a diffusion model that no measured slab checks, "
    "and e_m is left as it is. Trees count only in center lift and beds only in edge lift. Heave after a tree is "
    "felled "
    "is not covered, nor is clay that roots dry under deep fill.",
    "Compare y_m without them.",
)
BARRIER_RELIED_ON = WarningKind(
    "barrier_relied_on",
    "caution",
    "y_m relies on the barrier or apron. It must run all round the slab, be sealed to it, and last as long as the "
    "building.",
    "Say so on the drawings.",
)

# SOGAD.
UNSUPPORTED_LENGTH_ASSUMED = WarningKind(
    "unsupported_length_default",
    "caution",
    "SOGAD gives no way to compute its unsupported length, so center lift's e_m stands in for it.",
    "Give the region's value.",
    fields=("unsupported_length",),
)

# Several borings.
BORINGS_NOT_COMPUTED = WarningKind(
    "borings_not_computed",
    "critical",
    "{failed} of {total} borings could not be computed and are NOT in the governing values, which may therefore be too "
    "low: {names}. {first}: {reason}",
    "Mend their tests, or leave them out.",
    ("borings",),
    meaning="Some borings could not be computed, and one of them might have governed.",
)
LOGGED_BORINGS_LEFT_OUT = WarningKind(
    "borings_not_computed",
    "caution",
    "There is no test in {names}, which the governing values leave out. Judged by the log, with the site's most "
    "plastic soil of each kind, that ground moves no more.",
    "Test it to be sure.",
    ("borings",),
)
BORINGS_WITHOUT_SWELL = WarningKind(
    "borings_without_swell",
    "caution",
    "The governing effective swell may be too low: there is no swell test in {names}.",
    "Test their clay.",
    fields=("borings",),
)
OTHER_BORING_SHRINKS_MORE = WarningKind(
    "other_boring_shrinks_more",
    "caution",
    "{swelling} swells most, but {shrinking} has more effective shrink.",
    "Read each value from its own boring.",
    meaning="The boring that swells most is not the one that shrinks most.",
)

# The seasonal model.
DIFFUSION_MODEL = WarningKind(
    "diffusion_model",
    "caution",
    "These values come from a linear diffusion model. It is not PTI DC10.5, it has not been calibrated against slabs, "
    "and it ignores cracks and leaks.",
    "Compare them with an edition's.",
)
DIFFUSIVITY_ASSUMED = WarningKind(
    "diffusivity_default",
    "caution",
    "A layer has no diffusivity, so {diffusivity} cm²/s is assumed. e_m and y_m grow with it.",
    "Measure it.",
)
CYCLE_CUT_OFF = WarningKind(
    "cycle_cut_off",
    "caution",
    "The yearly cycle would reach about {reach}, but is held at equilibrium from {depth}. That lowers e_m and y_m.",
    "Be sure of what holds the suction there.",
    ("equilibrium_depth",),
)
BARRIER_MISSES_TARGET = WarningKind(
    "target_not_reached",
    "critical",
    "No barrier down to {depth} holds y_m to {target}. The results are for none.",
    "Choose a larger target, or another remedy.",
    ("target_y_m",),
)
BARRIER_NEAR_BASE = WarningKind(
    "barrier_near_base",
    "caution",
    "The barrier nears the equilibrium depth, which then governs the result.",
    "Measure that depth.",
)
TREE_MAY_GO = WarningKind(
    "tree_may_go", "caution", "Heave after a tree is felled is not modelled.", "Check edge lift without the trees too."
)
WATERING_MAY_STOP = WarningKind(
    "watering_may_stop", "caution", "Watering lowers center lift only while it goes on.", "Check without it too."
)
EQUILIBRIUM_OUTSIDE_CYCLE = WarningKind(
    "equilibrium_outside_cycle", "caution", "The equilibrium suction is not between the wet and the dry value."
)

# The doubts of the laboratory file that a site came from.
DOUBTS_WITHOUT_EFFECT = WarningKind(
    "doubts_without_effect",
    "note",
    "Some doubts about the laboratory file cannot raise this site's movement, so they are not critical. They concern "
    "another boring, a depth or a test that does not count, or a reading that gives no more.",
)
OTHER_READING_MOVES_MORE = WarningKind(
    "other_reading_moves_more",
    "caution",
    "Read another way ({reading}), the laboratory file gives more movement: y_m is then {center} for center lift and "
    "{edge} for edge lift.",
    "Say which reading is right.",
)
