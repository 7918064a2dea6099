// Which column of a file was read as what, and the means to overrule it.

import { button, element, note, table } from "../dom.js";
import { setReadingOption } from "./lab.js";

const DEPTH = ["ft", "m", "in", "cm", "mm"];
const SHARE = ["%", "fraction"];
const PRESSURE = ["psf", "ksf", "tsf", "psi", "kPa", "MPa"];
const WEIGHT = ["pcf", "kN/m³", "Mg/m³", "kg/m³"];

/** What a column can be read as: its label, and the units that it can be in. */
export const TARGETS = {
  borehole: ["Boring"],
  site_name: ["Project or lot"],
  borehole_and_depth: ["Boring and depth", DEPTH],
  top: ["Depth, or top", DEPTH],
  bottom: ["Bottom", DEPTH],
  specimen_depth: ["Specimen's depth", DEPTH],
  liquid_limit: ["Liquid limit", SHARE],
  plastic_limit: ["Plastic limit", SHARE],
  plasticity_index: ["Plasticity index", SHARE],
  limits: ["Limits in one cell", ["LL-PL-PI", "LL-PL", "LL-PI", "PL-LL"]],
  non_plastic: ["Non-plastic"],
  shrinkage_limit: ["Shrinkage limit", SHARE],
  percent_passing_200: ["Passing No. 200", SHARE],
  percent_finer_2um: ["Finer than 2 µm", SHARE],
  percent_passing: ["Passing a sieve", SHARE],
  percent_finer_5um: ["Finer than 5 µm", SHARE],
  fine_clay_percent: ["Fine clay", SHARE],
  percent_passing_40: ["Passing No. 40", SHARE],
  percent_coarser: ["Coarser than No. 200", SHARE],
  percent_retained: ["Retained on a sieve", SHARE],
  percent_gravel: ["Gravel", SHARE],
  percent_sand: ["Sand", SHARE],
  percent_silt: ["Silt", SHARE],
  particle_size: ["Particle size", ["mm", "µm", "in"]],
  water_content: ["Water content", SHARE],
  swell_percent: ["Swell", [...SHARE, "negative %", "positive %"]],
  swell_pressure: ["Swelling pressure", PRESSURE],
  swell_test_load: ["Swell test's load", PRESSURE],
  expansion_index: ["Expansion index"],
  shrink_swell_index: ["Shrink-swell index", ["%"]],
  cole: ["COLE", ["fraction", "%"]],
  additive: ["Lime or cement added"],
  suction_pf: ["Suction", ["pF", "kPa", "MPa", "psf", "tsf"]],
  cec: ["CEC", ["meq/100 g", "mmol/kg"]],
  unit_weight: ["Unit weight", WEIGHT],
  dry_unit_weight: ["Dry unit weight", WEIGHT],
  sample: ["Sample"],
  specimen: ["Specimen"],
  uscs: ["Unified group"],
  description: ["Description"],
  ignore: ["Not read"],
};

export const findLabel = (field) => TARGETS[field]?.[0] ?? field;

function described(target) {
  const [field, unit] = target.split(":");
  return findLabel(field) + (unit ? `, ${unit}` : "");
}

const EVERY_TARGET = Object.entries(TARGETS).flatMap(
  ([field, [, units]]) => units?.map((unit) => `${field}:${unit}`) ?? field,
);

function targetChoice(chosen, attributes) {
  const option = (target) => element("option", { value: target, selected: target === chosen }, described(target));
  return element("select", attributes, [...new Set([...EVERY_TARGET, chosen])].map(option));
}

function findColumnKey(column, columns) {
  const twins = columns.filter(
    ({ table, heading }) => table === column.table && heading.toLowerCase() === column.heading.toLowerCase(),
  );
  return (
    (column.table && `${column.table}!`) + (column.heading && twins.length === 1 ? column.heading : `@${column.column}`)
  );
}

export function columnTable(record) {
  const { columns } = record.reading;
  const row = (column, at) => {
    const key = findColumnKey(column, columns);
    const asRead = column.field ? [column.field, column.unit].filter(Boolean).join(":") : "ignore";
    const choice = targetChoice(Object.hasOwn(record.mapping, key) ? record.mapping[key] : asRead, {
      id: `column-${record.id}-${at}`,
      "aria-label": `Read ${column.heading || column.column} as`,
      onchange: ({ target }) => setReadingOption(record, "mapping", key, target.value),
    });
    const assumed = column.unit && column.unit !== "%" && !column.unit_stated && element("strong", "Unit assumed. ");
    return [`${column.table} ${column.column}`.trim(), column.heading, choice, [assumed, column.note]];
  };
  return table("", ["Column", "Heading", "Read as", "Note"], columns.map(row));
}

/** The user's own choices. A file whose headings were not recognised has no table of columns, only this. */
export function ownColumns(record) {
  const heading = element("input", { "aria-label": "Heading or letter", placeholder: "Heading, or @C" });
  const target = targetChoice("top:ft", { "aria-label": "Read it as" });
  const add = () => heading.value.trim() && setReadingOption(record, "mapping", heading.value.trim(), target.value);
  const chosen = ([key, to]) =>
    element(
      "li",
      `${key}: ${described(to)} `,
      button("Forget", () => setReadingOption(record, "mapping", key)),
    );
  return [
    element("ul.plain", Object.entries(record.mapping).map(chosen)),
    element("div.buttons", heading, target, button("Name this column", add, { id: `name-column-${record.id}` })),
    note("Name a column by its heading, or by @ and its letter."),
  ];
}
