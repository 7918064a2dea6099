"""The warnings of the soil's methods."""

from app.core.notices import WarningKind

# A sample's tests.
NON_PLASTIC = WarningKind(
    "non_plastic", "note", "The soil is non-plastic (NP, or a plastic limit of 0), so it does not move."
)
FINES_ESTIMATED = WarningKind(
    "values_estimated",
    "caution",
    "The fines are estimated from PI.",
    "A No. 200 sieve test could find a quarter more, or half as much.",
    ("percent_passing_200",),
)
CLAY_ESTIMATED = WarningKind(
    "values_estimated",
    "caution",
    "The clay content is estimated from PI.",
    "A hydrometer test could move y_m by half, either way.",
    ("percent_finer_2um",),
)
COLE_ESTIMATED = WarningKind(
    "values_estimated",
    "caution",
    "The soil's shrinkage is estimated from PI.",
    "A COLE or suction test could halve y_m, or nearly double it.",
    ("cole",),
)
MINERAL_ASSUMED = WarningKind(
    "values_estimated",
    "caution",
    "The tests do not place the mineral, so it is taken as montmorillonite, on the safe side.",
    fields=("mineral",),
)
ESTIMATE_EXTRAPOLATED = WarningKind(
    "estimate_extrapolated",
    "caution",
    "PI is over 63, the most that the estimates were fitted on, so y_m is less sure.",
    "Measure the COLE of so plastic a clay.",
    ("cole",),
)
FINES_AS_FRACTION = WarningKind(
    "fractions_not_percent",
    "critical",
    "1 % or less of a plastic soil passes the No. 200 sieve. If that is a fraction, y_m may be far too small.",
    "Give the grading in percent.",
    ("percent_passing_200",),
)
COARSE_SOIL_AS_FINES = WarningKind(
    "coarse_soil",
    "caution",
    "The soil is mostly sand or gravel. This edition was made for clays, and counts it as if it were all fines, which "
    "overstates y_m.",
    "The pti-2008 edition allows for the coarse share.",
    ("edition",),
)
COARSE_SOIL_BY_CLAY = WarningKind(
    "coarse_soil",
    "caution",
    "The soil is mostly sand or gravel. This edition was made for clays, and counts it by its clay alone.",
    "The pti-2008 edition allows for the coarse share.",
    ("edition",),
)
MEASURED_MOVEMENT_LOW = WarningKind(
    "measured_movement_low",
    "critical",
    "The measured γ, COLE or I_ss is under a quarter of what the soil's PI suggests. It is used, so if it is wrong y_m "
    "is "
    "far too small.",
    "Check it and its unit, or leave it out.",
)
CLAY_OUTSIDE_TABLES = WarningKind(
    "clay_outside_tables",
    "caution",
    "The clay content is outside the 30 to 70 % of the published tables, so γ_h is extrapolated; under about 8 % clay "
    "it is 0, and the soil does not move.",
    "A measured γ_h would settle it.",
    ("suction_compression_index",),
)
NEAR_MINERAL_BOUNDARY = WarningKind(
    "near_mineral_boundary",
    "caution",
    "The clay plots as {mineral}, within 10 % of {neighbours}, which would change y_m.",
    "In doubt, UBC 1997 §1817 takes montmorillonite: name the mineral to choose.",
    ("mineral",),
    meaning="The clay plots within 10 % of another mineral, which would change y_m.",
)
ABOVE_U_LINE = WarningKind(
    "above_u_line",
    "caution",
    "The limits plot above the U-line, where natural soils are not found.",
    "Check them.",
    ("liquid_limit", "plastic_limit"),
)

# The profile and the active depth.
PROFILE_EXTENDED = WarningKind(
    "profile_extended",
    "caution",
    "The layers end above {depth}, so the last is continued to that depth. Other soil there would change the result.",
    "Test to that depth.",
    ("layers",),
)
ACTIVE_DEPTH_ASSUMED = WarningKind(
    "active_depth_default",
    "caution",
    "No active depth was given, and no profile of water contents settles it, so {depth} is used. y_m grows with it.",
    "Confirm it for the site.",
    ("active_depth",),
)
ACTIVE_DEPTH_ESTIMATED = WarningKind(
    "active_depth_estimated",
    "caution",
    "The active depth, {depth}, is where w / PL becomes constant. One boring shows one season.",
    "Give the active depth to overrule it.",
    ("active_depth",),
)
ACTIVE_DEPTH_SHALLOW = WarningKind(
    "active_depth_estimated",
    "caution",
    "The active depth, {depth}, is where w / PL becomes constant. That is less than the usual {usual}, and lowers y_m. "
    "One boring shows one season.",
    "Give the active depth to overrule it.",
    ("active_depth",),
)

# The charts against the Thornthwaite index.
SUCTION_ESTIMATED = WarningKind(
    "suction_estimated",
    "caution",
    "The equilibrium suction is estimated from the climate, and y_m can be very sensitive to it.",
    "Measure it below the active depth if you can: measured suctions are often drier.",
    ("suction_pf",),
)
VELOCITY_RAISED = WarningKind(
    "velocity_raised",
    "caution",
    "Wray's rule gives almost no flow near index 0, so the velocity is held at {velocity}, the least in his examples. "
    "y_m grows with it.",
    "Give your own to overrule it.",
    ("velocity",),
)
VELOCITY_HELD = WarningKind(
    "velocity_held",
    "caution",
    "Wray's rule runs away in so wet or so dry a climate, so the velocity is held at {velocity}, the most in his "
    "examples. y_m grows with it.",
    "Give your own to overrule it.",
    ("velocity",),
)
INDEX_BEYOND_CHART = WarningKind(
    "index_beyond_chart",
    "caution",
    "The index lies beyond the end of a chart of suction or e_m, so that chart's end value is used. A more extreme "
    "climate then changes nothing.",
    "Give the value if you know it.",
)
CHART_UNVERIFIED = WarningKind(
    "chart_unverified",
    "caution",
    "In a dry climate e_m rests on a chart point that could not be checked against UBC 1997 Figure 18-III-14.",
    "Give e_m, or store the printed chart, if you have it.",
)
E_M_NEEDS_SOIL = WarningKind(
    "e_m_needs_soil",
    "caution",
    "In this edition these e_m are only the least: the soil's diffusivity often gives more, and the velocity is not "
    "used.",
    "Work out the site's parameters from its layers.",
)


# A firm's own chart.
def _implausible_chart(finding: str) -> WarningKind:
    advice = "Every design that names this chart would be affected: check it against the paper."
    return WarningKind("implausible_chart", "critical", finding, advice, ("file", "units"))


CHART_SUCTION_UNUSUAL = _implausible_chart("The suction runs from pF {least:.3g} to {most:.3g}. It may be in log kPa.")
CHART_E_M_UNUSUAL = _implausible_chart("The largest e_m is {e_m}. Feet and metres may be mixed.")
CHART_SLOPES_WRONGLY = _implausible_chart(
    "The curve {slopes} as the climate gets wetter, unlike the published ones. The index may have lost its sign, or "
    "the "
    "curve may be of another kind."
)
TABLE_FALLS = _implausible_chart(
    "In {rows:,} of its rows y_m falls as e_m grows, which it cannot. A value may be mistyped."
)
TABLE_CLAY_AS_FRACTIONS = _implausible_chart("No clay content is over 1 %. They may be fractions.")

# Every method of y_m.
EDITION_REBUILT = WarningKind(
    "edition_rebuilt",
    "caution",
    "The {edition} edition is rebuilt from second-hand sources, partly from memory, and it is not PTI DC10.5.",
    "Where a code or a client requires that standard, check the result against it.",
    ("edition",),
)
LARGE_MOVEMENT = WarningKind(
    "large_movement",
    "critical",
    "y_m reaches {y_m}. Above {limit} the slab equations do not apply.",
    "Replace or treat the soil, or choose another kind of foundation.",
    cannot_be_accepted=True,
)

# SOILSUK.
SUCTION_HELD = WarningKind(
    "suction_beyond_published",
    "critical",
    "The equilibrium suction is drier than the pF 3.6 at which this edition's tables end. It is held there, and y_m "
    "may "
    "be far too small.",
    "Use the pti-2008 edition, which covers dry soil.",
    ("suction_pf", "edition"),
)
SUCTION_EXTRAPOLATED = WarningKind(
    "suction_beyond_published",
    "critical",
    "The equilibrium suction is drier than the pF 3.6 at which this edition's tables end. It is extrapolated.",
    "Use the pti-2008 edition, which covers dry soil.",
    ("suction_pf", "edition"),
)


def _beyond_calibration(case: str) -> WarningKind:
    finding = f"No printed y_m checks this method for {case}, so y_m is extrapolated."
    return WarningKind("beyond_calibration", "caution", finding, "Compare it with the pti-2008 edition.")


DEEPER_THAN_CALIBRATED = _beyond_calibration("an active zone deeper than {limit}")
FASTER_THAN_CALIBRATED = _beyond_calibration("a velocity over {limit}")
WIDER_THAN_CALIBRATED = _beyond_calibration("e_m over {limit}")
STEEPER_THAN_CALIBRATED = _beyond_calibration("center lift in dry soil with e_m over {limit}, where y_m rises steeply")
WETTER_THAN_CALIBRATED = _beyond_calibration("a suction wetter than {limit}")
FLOW_AS_WRITTEN = WarningKind(
    "flow_not_calibrated",
    "critical",
    "Wray's text is followed to the letter, which gives only 0.4 to 0.7 of the y_m that he prints.",
    "Do not design with it: use the calibrated flow.",
    ("flow.calibrated",),
)
FLOW_CHANGED = WarningKind(
    "flow_not_calibrated",
    "critical",
    "The permeability or the step is not the one that y_m was calibrated with, so y_m no longer follows the printed "
    "values and may be far off.",
    "Leave them out unless you are studying the method.",
    ("flow",),
)
SUCTION_BOUND_REACHED = WarningKind(
    "suction_bound_reached",
    "critical",
    "Suction under the edge runs to its bound, pF 1 or 4.8, so that bound sets y_m and the soil's flow does not.",
    "Check e_m and the velocity, or use the pti-2008 edition.",
    ("velocity",),
)
TABLE_COMPUTED = WarningKind(
    "derived_table", "note", "These values are computed by Wray's method. They are not the printed tables."
)

# The suction envelope.
TABLE_BY_ENVELOPE = WarningKind("derived_table", "note", "In this edition y_m depends on neither e_m nor the velocity.")
TABLE_CASE_ASSUMED = WarningKind(
    "derived_table",
    "caution",
    "This is the post-equilibrium case. For an index within ±15 the post-construction case applies, and y_m is two to "
    "five times as large.",
    "Name the case.",
    ("suction_case",),
)
SUCTION_CASE_ASSUMED = WarningKind(
    "suction_case_assumed",
    "critical",
    "There is no climate index to choose the case by, so it is post-equilibrium. For an index within ±15 the "
    "post-construction case applies, and y_m is two to five times as large.",
    "Name the case.",
    ("suction_case",),
)
DIFFUSIVITY_HELD = WarningKind(
    "diffusivity_held",
    "caution",
    "The soil's diffusivity is over {limit} cm²/s, where the chart of e_m ends, so it is held there. e_m in edge lift "
    "may be too small.",
    "Give it if you know it.",
    ("edge_lift.e_m",),
)
DIFFUSIVITY_WITHOUT_LIMITS = WarningKind(
    "diffusivity_default",
    "caution",
    "Without a layer's limits and fines, its diffusivity is taken as {diffusivity} cm²/s. e_m grows with it.",
    "Give the limits, the diffusivity or e_m.",
)

# Heave from swell tests.
FREE_FIELD_HEAVE = WarningKind(
    "free_field_heave",
    "note",
    "Heave is the rise of open ground at full wetting, by a method taken from second-hand sources. It is not y_m.",
    "Do not put it into the slab equations.",
)
SWELL_UNTESTED = WarningKind(
    "swell_untested",
    "caution",
    "There is no swell test, so the nearest tested layer that swelled more stands in.",
    "Give a swell of 0 for soil that cannot swell.",
    ("swell_percent",),
)
SWELL_IMPLAUSIBLE = WarningKind(
    "swell_implausible",
    "critical",
    "A swell of {swell} is more than an oedometer usually gives, and may be a jar test.",
    "Check it before trusting the heave.",
    ("swell_percent",),
)
SWELL_TEST_LOAD_HIGH = WarningKind(
    "swell_test_load_high",
    "critical",
    "The swell test's load is well above the layer's overburden, so the ground will swell more than the specimen did "
    "and "
    "the heave is too low.",
    "Give the swelling pressure too.",
    ("swell_pressure",),
)
SWELL_TAKEN_AS_TESTED = WarningKind(
    "swell_taken_as_tested",
    "caution",
    "The swell is used as measured, as if it were tested under the layer's own overburden.",
    "Give the test's load and the swelling pressure to correct it for depth.",
    ("swell_test_load", "swell_pressure"),
)
UNIT_WEIGHT_ASSUMED = WarningKind(
    "unit_weight_assumed",
    "caution",
    "A missing unit weight is taken as {weight}. Heavier soil heaves less.",
    "Give the measured one.",
)
HEAVE_BELOW_PROFILE = WarningKind(
    "heave_below_profile",
    "caution",
    "The soil still swells where the layers end, at {depth}. Any clay below adds to the heave.",
    "Give deeper layers, or the depth that water will reach.",
    ("layers", "wetting_depth"),
)

# SOGAD's effective swell. `movement` is swell or shrink.
ILLUSTRATIVE_BANDS = WarningKind(
    "illustrative_bands",
    "caution",
    "SAC or SSC is from the SOGAD paper's Fig. 2, only an illustration.",
    "A regional group should set them.",
    ("region",),
)
LAYER_WITHOUT_SWELL = WarningKind(
    "layer_untested",
    "caution",
    "A layer with no {movement} test counts as not moving, so the effective {movement} may be too small.",
    "Test it, or give it a value.",
    meaning="A layer with no swell or shrink test counts as not moving in SOGAD's sum.",
)
CORRECTION_CAPPED = WarningKind(
    "correction_capped",
    "note",
    "Where SAC + SSC exceeds 1, a slice's correction is more than its own {movement} potential. It is capped there, on "
    "the safe side.",
    fields=("cap_correction",),
)
CORRECTION_UNCAPPED = WarningKind(
    "correction_exceeds_potential",
    "caution",
    "Where SAC + SSC exceeds 1, a slice's correction is more than its own {movement} potential. It is not capped, "
    "which "
    "lowers the result.",
    "Cap it, unless the region's rules say otherwise.",
    fields=("cap_correction",),
)
BELOW_REGIONAL_LENGTH = WarningKind(
    "below_regional_minimum",
    "caution",
    "The given unsupported length is below the region's minimum, {least}.",
    "Give at least that.",
    fields=("unsupported_length",),
)
REGIONAL_MINIMUM = WarningKind(
    "regional_minimum", "note", "Effective {movement} is raised to the region's minimum, {least}."
)

# A firm's own chart, as it is stored.
NOT_PRINTED = WarningKind(
    "not_printed",
    "caution",
    "Steps will show this chart as given, but its file marks the values as derived or unverified, not printed.",
    "Check them against their source.",
)
VALUES_NOT_USED = WarningKind(
    "values_not_used",
    "caution",
    "A chart of this kind has no use for these columns: {columns}.",
    "Store each kind under its own name.",
    ("kind",),
)
COLUMN_NOT_READ = WarningKind(
    "column_not_read",
    "caution",
    "These name nothing in a chart, and were not read: {columns}.",
    "Reword any that should.",
    ("file",),
)
