"""Every warning that a floor design can give."""

from app.core.notices import WarningKind

SUBGRADE_MODULUS_FROM_CBR = WarningKind(
    "subgrade_modulus_from_cbr",
    "caution",
    "The subgrade modulus is estimated by AASHTO's relation, which ACI 360R-06 warns can be unrealistically high, and "
    "a high one understates every stress.",
    "Check it by a plate load test or the guide's Fig. 3.3.",
    ("subgrade_modulus", "plate_test"),
)
CBR_OUTSIDE_FITTED_RANGE = WarningKind(
    "outside_fitted_range",
    "caution",
    "The relation to the CBR is for fine-grained soils with a CBR up to 10, so this estimate is rough.",
    "Give a modulus from a plate load test.",
    fields=("cbr",),
)
NOTHING_PASSES = WarningKind(
    "nothing_passes",
    "critical",
    "No floor up to {thickest} carries the {loads}.",
    "Spread the load, or stiffen the subgrade.",
    ("subgrade_modulus",),
    cannot_be_accepted=True,
)
THICKER_FLOOR_FAILS = WarningKind(
    "thicker_floor_fails",
    "critical",
    "This floor passes, but one from {thicknesses} thick would fail, since a stiffer floor draws more moment and a "
    "heavier one keeps less prestress.",
    "Do not round the thickness up without checking it again.",
    ("thickness",),
)
LOAD_TRANSFER_NEEDS_DOWELS = WarningKind(
    "load_transfer_needs_dowels",
    "critical",
    "The joints may open {opening}, and the aggregate alone cannot be trusted to carry load across them, so the "
    "stresses there are too low.",
    "Dowel the joints, or take no load transfer.",
    ("joints.doweled", "joints.load_transfer"),
)
DOWELS_BEYOND_TABLE = WarningKind(
    "dowels_beyond_table",
    "caution",
    "The guide sizes plates for floors {thinnest} to {thickest} thick whose joints open up to {opening}.",
    "This floor's must be designed separately.",
    ("joints.spacing",),
)
STANDARD_TRUCK = WarningKind(
    "standard_truck",
    "caution",
    "The axle is that of a standard truck rated at {rating}. Attachments and high masts add to it.",
    "Ask the truck's maker.",
    ("axle.load",),
)
INTERIOR_LOADS_ONLY = WarningKind(
    "interior_loads_only",
    "caution",
    "Wheels and posts are checked far from any joint, as the PCA and WRI methods take them. At a free edge the stress "
    "is nearly double.",
    "Give the joints' load transfer to check them there too.",
    ("joints.load_transfer",),
)
WIDE_CONTACT_AREA = WarningKind(
    "wide_contact_area",
    "caution",
    "A contact area of {area} is large for this floor, so its stresses are rough.",
    "Check them by a plate analysis.",
)
WIDE_CONTACT_RADIUS = WarningKind(
    "wide_contact_area",
    "critical",
    "The contact radius, {radius}, is large beside the radius of relative stiffness, so Westergaard's stresses may be "
    "too low.",
    "Check them by a plate analysis.",
    ("concentrated_load",),
)
FIBERS_NOT_DUCTILE = WarningKind(
    "fibers_not_ductile",
    "critical",
    "Yield lines need a residual strength factor over 30 %. With less, the floor may break before they form.",
    "Use more fibers, or the elastic method.",
    ("fibers.residual_strength",),
)
LOAD_TAKEN_ALONE = WarningKind(
    "load_taken_alone",
    "caution",
    "The concentrated load is taken alone, but any other within about {reach} adds to its stress.",
    "If it is one wheel of an axle or one post of a rack, give the whole axle or rack.",
    ("axle", "posts", "loads"),
)
EDGE_STRESS_LOW = WarningKind(
    "edge_stress_low",
    "critical",
    "The guide's edge equation is applied as printed, but plate theory gives {stress} there.",
    "To design by plate theory, give the load as a post, with the joints' load transfer.",
    ("posts", "joints.load_transfer"),
)
AISLE_BELOW_WRI_CHART = WarningKind(
    "aisle_below_wri_chart",
    "critical",
    "The aisle is checked as a beam on springs. In ACI 360R-06's example A2.3 that gives {ours} where the WRI's chart "
    "gives {chart}, and a floor {thinner} thick where the chart gives {thicker}. In that proportion the stress here "
    "would be {stress}, and {allowed} is allowed.",
    "Check the aisle on the chart, or give a thickness that allows for the difference.",
    ("thickness",),
    meaning="The aisle's stress is lower by our method than by the WRI's chart, in the one published example.",
)
