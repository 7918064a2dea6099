// The boxes for the site, its layers and a laboratory file.

import * as unit from "../units.js";
import { choice, choices, flag, folded, group, number, rows, series, text } from "./field.js";

const { DEGREES, FEET, INCHES, NUMBER, PERCENT, PF } = unit;

export const EDITION = choice("edition", "Edition", null, [
  ["pti-2008", "PTI 2008"],
  ["pti-1996", "PTI 1996 (UBC 1997)"],
  ["wray-1978", "Wray 1978"],
]);

export const CLIMATE = [
  group("", [text("place", "Town or ZIP code", "Town, ST or an address")]),
  folded("Coordinates or a known index", [
    number("latitude", "Latitude, north", DEGREES),
    number("longitude", "Longitude, east", DEGREES),
    number("thornthwaite_index", "Thornthwaite index", NUMBER, "from map"),
  ]),
  folded(
    "Monthly weather",
    [
      number("monthly.latitude", "Station's latitude", DEGREES),
      series("monthly.temperature", "Mean temperature", unit.FAHRENHEIT),
      series("monthly.precipitation", "Precipitation", INCHES),
    ],
    "Whole years from January, separated by spaces. Their index replaces the map's.",
  ),
];

export const LAYER = [
  text("name", "Description"),
  number("thickness", "Thickness", FEET),
  number("liquid_limit", "LL", PERCENT),
  number("plastic_limit", "PL", PERCENT),
  flag("non_plastic", "NP"),
  number("percent_passing_200", "No. 200", PERCENT),
  number("percent_finer_2um", "< 2 µm", PERCENT),
  number("swell_percent", "Swell", PERCENT),
  ...[
    number("plasticity_index", "PI", PERCENT),
    number("water_content", "Water", PERCENT),
    number("shrink_percent", "Shrink", PERCENT),
    number("shrinkage_limit", "SL", PERCENT),
    number("fine_clay_percent", "Fine clay", PERCENT),
    number("cec", "CEC", unit.MEQ_PER_100G),
    number("percent_finer_5um", "< 5 µm", PERCENT),
    number("suction_pf", "Suction", PF),
    number("shrink_swell_index", "I_ss", NUMBER),
    number("cole", "COLE", NUMBER),
    number("volumetric_suction_compression_index", "γ", NUMBER),
    number("gamma_0", "γ_0", NUMBER),
    number("suction_compression_index", "γ_h", NUMBER),
    number("diffusivity", "Diffusivity", unit.CM2_PER_SECOND),
    number("fabric_factor", "Fabric factor", NUMBER),
    number("expansion_index", "EI", NUMBER),
    number("swell_test_load", "Swell load", unit.PSF),
    number("swell_pressure", "Swell pressure", unit.PSF),
    number("unit_weight", "Unit weight", unit.PCF),
    text("uscs", "Logged as"),
    text("description", "Log's words"),
    choice("mineral", "Mineral", "", [
      ["kaolinite", "Kaolinite"],
      ["illite", "Illite"],
      ["montmorillonite", "Montmorillonite"],
    ]),
  ].map((field) => ({ ...field, rare: true })),
];
export const BORING_NAME = text("name", "Boring's name");
export const LAYERS = rows("layers", "", "layer", LAYER);

// Their options are the firm's own, and come from the service.
export const CHARTS = choices("charts", "Stored charts", "None are stored.", []);
export const REGION = choice("region", "Stored region", "None", []);

const bands = (key, label) =>
  rows(key, label, "band", [number("to_depth", "To depth", FEET), number("value", "Value", NUMBER)]);

const lifts = (blank) => [
  number("center_lift.e_m", "Center lift e_m", FEET, blank),
  number("center_lift.y_m", "Center lift y_m", INCHES, blank),
  number("edge_lift.e_m", "Edge lift e_m", FEET, blank),
  number("edge_lift.y_m", "Edge lift y_m", INCHES, blank),
];

const SURROUNDINGS = [
  number("barrier.depth", "Barrier depth", FEET, 0),
  number("apron.width", "Apron width", FEET, "none"),
  rows("trees", "Trees", "tree", [
    number("distance", "Distance", FEET),
    number("depth", "Root depth", FEET),
    number("suction_pf", "Root suction", PF),
  ]),
  rows("beds", "Watered beds", "bed", [number("distance", "Distance", FEET, 0), number("width", "Bed width", FEET)]),
];

export const REPORTED = [
  group("", lifts()),
  folded("Effective swell (SOGAD)", [
    number("effective_swell", "Effective swell", INCHES),
    number("unsupported_length", "Unsupported length", FEET),
  ]),
];

export const SITE = [
  group(
    "",
    [
      number("active_depth", "Active depth", FEET, "estimated"),
      number("suction_pf", "Equilibrium suction", PF, "estimated"),
      choice("suction_case", "Suction case", "From the climate", [
        ["post_equilibrium", "Post-equilibrium"],
        ["post_construction", "Post-construction"],
      ]),
    ],
    "A value that you give replaces the estimate.",
  ),
  folded("Deep heave and groundwater", [
    number("potential_vertical_rise", "Potential vertical rise", INCHES, "from tests"),
    number("heave_limit", "Heave limit", INCHES, 4.5),
    number("groundwater_depth", "Groundwater depth", FEET, "none"),
  ]),
  folded("Select fill", [
    number("replacement.target_y_m", "Find fill for y_m", INCHES),
    number("fill.depth", "Design on fill", FEET, "none"),
    number("fill.soil.liquid_limit", "Fill's LL", PERCENT, "NP"),
    number("fill.soil.plastic_limit", "Fill's PL", PERCENT, "NP"),
  ]),
  folded("Trees, watering and barriers", [flag("watered", "Watered ground"), ...SURROUNDINGS]),
  folded("Other given values", [
    ...lifts("estimated"),
    number("wet_suction_pf", "Wet season's suction", PF, "estimated"),
    number("dry_suction_pf", "Dry season's suction", PF, 4.5),
    number("velocity", "Moisture velocity", unit.INCHES_PER_MONTH, "estimated"),
    flag("strict", "Refuse estimates"),
  ]),
  folded("Scenarios and ranges", [
    choice("scenarios.return_period", "Dry and wet years", "None", [
      [10, "1 in 10"],
      [50, "1 in 50"],
    ]),
    flag("ranges", "Percentiles of y_m", {}),
  ]),
  folded("Your firm's charts", [CHARTS, REGION]),
  folded("Effective swell (SOGAD)", [
    number("unsupported_length", "Unsupported length", FEET, "estimated"),
    number("profile_depth", "Profile depth", FEET, "all layers"),
    bands("sac", "Soil activity coefficient, SAC"),
    bands("ssc", "Soil saturation coefficient, SSC"),
  ]),
];

export const SEASONAL = [
  folded("A diffusion model, as a cross-check", [
    number("wet_suction_pf", "Wet season's suction", PF),
    number("dry_suction_pf", "Dry season's suction", PF),
    number("suction_pf", "Equilibrium suction", PF, "midway"),
    number("diffusivity", "Diffusivity, every layer", unit.CM2_PER_SECOND, "assumed"),
    number("slab_width", "Slab width", FEET, 40),
    number("target_y_m", "Find a barrier for y_m", INCHES),
    ...SURROUNDINGS,
  ]),
];

const READ_OR_SKIP = [
  ["read", "Read"],
  ["skip", "Skip"],
];

export const IMPORT_OPTIONS = [
  choice(
    "depth_unit",
    "Depths with no unit",
    "Not stated",
    ["ft", "m", "in", "cm", "mm"].map((name) => [name, name]),
  ),
  choice("decimal", "Decimal mark", "From the file", [
    [".", "Point"],
    [",", "Comma"],
  ]),
  text("sheet", "Only this sheet", "every sheet"),
  choice("hidden_rows", "Hidden rows", "Read, and warn", READ_OR_SKIP),
  choice("treated", "Treated specimens", "Skip, and warn", READ_OR_SKIP),
  choice("withdrawn", "Void or struck rows", "Skip, and warn", READ_OR_SKIP),
  choice("restarts", "Depths that restart", "Split, and warn", [
    ["split", "Another boring"],
    ["join", "The same boring"],
  ]),
  choice("retained", "Percent retained", "From the file", [
    ["cumulative", "Cumulative"],
    ["individual", "On each sieve"],
  ]),
  choice("untested_sand", "Untested sand", "Not stated", [
    ["neighbour", "As its neighbour"],
    ["non_plastic", "Non-plastic"],
  ]),
  flag("trust_tests", "Trust tests over the log"),
  text("encoding", "Code page", "from the file"),
  number("ground_level", "Ground level", FEET),
  number("pairing_distance", "Borrow a test within", FEET, 1 / FEET.siPerUs),
  number("reach", "Layer's reach", FEET, 5),
  number("assumed_plastic_limit", "Assumed PL", PERCENT, "none"),
  number("assumed_percent_passing_200", "Assumed No. 200", PERCENT, "estimated"),
  number("assumed_fine_clay_percent", "Assumed fine clay", PERCENT, "estimated"),
];
