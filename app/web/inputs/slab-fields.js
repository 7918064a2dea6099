// The boxes for the slab, its plate analysis and the project.

import { words } from "../dom.js";
import * as unit from "../units.js";
import { choice, flag, folded, group, lines, number, rows, series, size, text, yesOrNo } from "./field.js";

const { FEET, INCHES, NUMBER, PCI, PLF, PSF, PSI } = unit;

const SUPERSTRUCTURES = [
  "wood_frame",
  "wallboard",
  "stucco",
  "articulated_brick_veneer",
  "brick_veneer",
  "articulated_masonry",
  "partly_articulated_masonry",
  "concrete_masonry",
  "roof_trusses",
];

export const SIZED = [
  number("slab.thickness", "Slab thickness", INCHES, "chosen"),
  number("slab.rib_depth", "Rib depth", INCHES, "sized"),
  number("slab.ribs_long", "Ribs, long way", NUMBER, "sized"),
  number("slab.ribs_short", "Ribs, short way", NUMBER, "sized"),
  number("slab.tendons_long", "Tendons, long way", NUMBER, "sized"),
  number("slab.tendons_short", "Tendons, short way", NUMBER, "sized"),
  number("slab.rib_tendons.per_rib_long", "Tendons in a long rib", NUMBER),
  number("slab.rib_tendons.per_rib_short", "Tendons in a short rib", NUMBER),
];

const BAR_SIZES = ["#3", "#4", "#5", "#6", "#7", "#8", "10mm", "12mm", "16mm", "20mm", "25mm"].map((size) => [
  size,
  size,
]);

export const BARS = [
  number("slab.rib_bars.top.count", "Top bars in a rib", NUMBER, "sized"),
  choice("slab.rib_bars.top.size", "Top bars' size", "Sized", BAR_SIZES),
  number("slab.rib_bars.bottom.count", "Bottom bars in a rib", NUMBER, "sized"),
  choice("slab.rib_bars.bottom.size", "Bottom bars' size", "Sized", BAR_SIZES),
  choice("slab.stirrups.size", "Stirrups' size", "Only without tendons", BAR_SIZES),
  number("slab.stirrups.spacing", "Stirrups' spacing", INCHES, "sized"),
  choice("slab.slab_bars.size", "Slab bars' size", "Only without tendons", BAR_SIZES),
  number("slab.slab_bars.spacing", "Slab bars' spacing", INCHES, "sized"),
];

/** A drawing takes the place of these. */
export const OUTLINE_KEYS = ["slab.length", "slab.width", "slab.outline"];

export const DRAWING = [
  text("layers", "Drawing's layers", "all that show"),
  choice(
    "drawing_units",
    "Drawing's units",
    "As it declares",
    ["in", "ft", "us_survey_ft", "yd", "mm", "cm", "m"].map((name) => [name, name.replaceAll("_", " ")]),
  ),
];

const point = (key, suffix = "") => [number(`${key}0`, `x${suffix}`, FEET), number(`${key}1`, `y${suffix}`, FEET)];

export const DESIGN = [
  group(
    "",
    [
      number("slab.length", "Length", FEET),
      number("slab.width", "Width", FEET),
      number("loads.perimeter", "Perimeter load", PLF),
      number("loads.live", "Live load", PSF, 40),
      number("allowable_bearing", "Allowable bearing", PSF, "unchecked"),
      choice(
        "superstructure",
        "Superstructure",
        "Not stated",
        SUPERSTRUCTURES.map((name) => [name, words(name)]),
      ),
      {
        ...choice("slab.post_tensioned", "Reinforcement", "Tendons", [["no", "Bars, no tendons"]]),
        sends: { no: false },
      },
      yesOrNo("size_rib_tendons", "Rib tendons", "As the edition does", "Size them", "Do not size them"),
      flag("verify_by_plate", "Check with the plate"),
      flag("compare_slab_kinds", "Price tendons and bars"),
    ],
    "The section is sized, unless you give your own.",
  ),
  folded(
    "Your own section",
    [
      ...SIZED,
      series("slab.pinned_ribs_long", "Pinned long ribs", FEET, "none"),
      series("slab.pinned_ribs_short", "Pinned short ribs", FEET, "none"),
      choice("slab.rib_tendons.profile", "Rib tendons' profile", "Draped, if any", [
        ["draped", "Draped"],
        ["straight", "Straight"],
      ]),
      size("slab.rib_width", "Rib width", INCHES, 12, 300),
      size("slab.concrete_strength", "Concrete strength", PSI, 3000, 20),
    ],
    "Ribs and tendons left empty are sized, as is the thickness of a uniform slab.",
  ),
  folded("Your own bars", BARS, "A slab without tendons has its bars sized. One with tendons has only those given."),
  folded("Method and soil", [
    choice("method", "Method", "The edition's", [["sogad", "SOGAD"]]),
    choice("slab.form", "Form", "The method's", [
      ["ribbed", "Ribbed"],
      ["uniform", "Uniform"],
    ]),
    choice("movement", "Design for", "The site's movement", [["seasonal", "The seasonal model's"]]),
    number("friction_coefficient", "Subgrade friction", NUMBER, 0.75),
    number("soil_modulus", "Soil modulus", PSI, 1000),
  ]),
  folded(
    "The outline's corners",
    [rows("slab.outline", "", "corner", point(""), true)],
    "In order, in place of length and width.",
  ),
  folded("More loads and materials", [
    number("loads.dead", "Dead load, less slab", PSF, 0),
    number("loads.least_perimeter", "Lightest wall", PLF, "the same"),
    number("loads.partition", "Partition load", PLF, "none"),
    number("slab.transfer_strength", "Transfer strength", PSI),
    number("slab.creep_modulus", "Creep modulus", PSI, 1.5e6),
    number("slab.unit_weight", "Concrete's weight", unit.PCF, 150),
    number("slab.tendon_depth", "Tendon depth", INCHES, "mid-slab"),
    number("slab.strand.area", "Strand area", unit.SQUARE_INCHES, 0.153),
    number("slab.strand.losses", "Prestress losses", PSI, 30000),
  ]),
  folded(
    "Limits and prices for sizing",
    [
      size("bounds.min_rib_depth", "Shallowest rib", INCHES, 18, 450),
      size("bounds.max_rib_depth", "Deepest rib", INCHES, 48, 1200),
      size("bounds.rib_depth_step", "Step of rib depth", INCHES, 1, 25),
      { ...flag("round_millimetres", "Round sizes in SI"), isUsual: true },
      number("bounds.max_rib_spacing", "Widest rib spacing", FEET, 17),
      number("bounds.max_tendon_spacing", "Widest tendon spacing", FEET, 5),
      number("bounds.max_rib_tendons", "Most tendons in a rib", NUMBER, 3),
      number("prices.concrete", "Price of concrete", unit.PER_CUBIC_YARD, 160),
      number("prices.strand", "Price of strand", unit.PER_FOOT, 0.8),
      number("prices.bars", "Price of bars", unit.PER_POUND, 0.9),
      number("prices.tendon", "Price of anchors", NUMBER, "see below"),
      number("prices.trench", "Price of digging", unit.PER_FOOT, "see below"),
    ],
    "Anchors and digging have placeholder prices until you give any price. After that, they cost only what you give.",
  ),
];

export const COMPARISON = [
  folded("Inputs of the older methods", [
    number("older_methods.support_index.brab", "BRAB's support index", NUMBER),
    number("older_methods.support_index.oakleigh", "Oakleigh's support index", NUMBER),
    number("older_methods.rigby_coefficient", "Rigby and Dekena's K", NUMBER),
    number("older_methods.ultimate_bearing", "Ultimate bearing", PSF),
    number("older_methods.swelling_pressure", "Swelling pressure", PSF),
    number("older_methods.linear_shrinkage", "Linear shrinkage", unit.PERCENT),
    number("older_methods.embedment", "Rib's embedment", FEET),
  ]),
];

export const ANALYSIS = [
  folded(
    "The plate's settings",
    [
      choice("procedure", "Procedure", "Slab on the mound", [["enhanced-pti", "Enhanced PTI"]]),
      choice("soil_model", "Soil model", "Springs", [["half_space", "Elastic half-space"]]),
      number("subgrade_modulus", "Subgrade modulus", PCI, "by procedure"),
      number("mesh_size", "Element size", FEET, "chosen"),
    ],
    "They count only while Check with the plate is ticked.",
  ),
];

/** The draft keeps these with the plate's settings. */
export const PLACED_LOADS = [
  folded("Posts and walls", [
    rows("loads.points", "Posts", "post", [...point("at."), number("force", "Load", unit.POUNDS)]),
    rows("loads.lines", "Walls", "wall", [
      ...point("start.", "_1"),
      ...point("end.", "_2"),
      number("load", "Load", PLF),
    ]),
  ]),
];

const corners = rows("outline", "Corners", "corner", point(""), true);

/** These have no boxes but the plan's own. */
export const ON_PLAN = [
  group("", [
    rows("slab.openings", "Openings", "opening", [corners, flag("exposed", "Courtyard")]),
    rows("slab.regions", "Drops", "drop", [corners, number("drop", "Drop", INCHES)]),
  ]),
];

export const PROJECT = [
  group("", [
    lines("name", "Project name"),
    lines("number", "Job number"),
    lines("client", "Client"),
    lines("address", "Address"),
    lines("engineer", "Engineer"),
    lines("notes", "Notes"),
  ]),
];

export const FIRM = [group("", [lines("name", "Firm")])];
