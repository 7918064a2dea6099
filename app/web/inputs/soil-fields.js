// The boxes for the site, its layers and a laboratory file.

import * as unit from "../units.js";
import { choice, choices, flag, folded, group, number, rows, series, text } from "./field.js";

const { DEGREES, FEET, INCHES, NUMBER, PERCENT, PF } = unit;

export const CLIMATE = [
  group("", [
    text("place", "Town or ZIP code", "Town, ST"),
    choice("edition", "Edition", "PTI 1996", [["wray-1978", "Wray 1978"]]),
  ]),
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
    number("suction_compression_index", "γ_h", NUMBER),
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

export const SITE = [
  group(
    "",
    [
      number("active_depth", "Active depth", FEET, "estimated"),
      number("suction_pf", "Suction at that depth", PF, "estimated"),
    ],
    "A value that you give replaces the estimate.",
  ),
  folded("Other given values", [
    number("velocity", "Moisture velocity", unit.INCHES_PER_MONTH, "estimated"),
    number("center_lift.e_m", "Center lift e_m", FEET, "estimated"),
    number("center_lift.y_m", "Center lift y_m", INCHES, "estimated"),
    number("edge_lift.e_m", "Edge lift e_m", FEET, "estimated"),
    number("edge_lift.y_m", "Edge lift y_m", INCHES, "estimated"),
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
  folded("Barriers, trees and watered beds", [
    number("wet_suction_pf", "Wet season's suction", PF),
    number("dry_suction_pf", "Dry season's suction", PF),
    number("suction_pf", "Equilibrium suction", PF, "midway"),
    number("diffusivity", "Diffusivity, every layer", unit.CM2_PER_SECOND, "assumed"),
    number("slab_width", "Slab width", FEET, 40),
    number("barrier.depth", "Barrier depth", FEET, 0),
    number("apron.width", "Apron width", FEET, "none"),
    number("target_y_m", "Find a barrier for y_m", INCHES),
    rows("trees", "Trees", "tree", [
      number("distance", "Distance", FEET),
      number("depth", "Root depth", FEET),
      number("suction_pf", "Suction", PF),
    ]),
    rows("beds", "Watered beds", "bed", [number("distance", "Distance", FEET, 0), number("width", "Width", FEET)]),
  ]),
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
  number("pairing_distance", "Borrow a test within", FEET, 1 / FEET.siPerUs),
  number("reach", "Layer's reach", FEET, 5),
  number("assumed_percent_passing_200", "Assumed No. 200", PERCENT, "none"),
  number("assumed_fine_clay_percent", "Assumed fine clay", PERCENT, "none"),
];
