// The draft as a request of /v1/study, and the way back from that request's fields to the page's boxes.
//
// Only what the user entered goes in. No result is passed on here: the study joins the steps.

import { draft } from "../draft.js";
import { earlierImports, fileToSend, labOptions } from "../files/lab.js";
import { isBlank, read } from "../inputs/entries.js";
import { listFields } from "../inputs/field.js";
import { buildLocation } from "../inputs/location.js";
import { ANALYSIS, COMPARISON, DESIGN, ON_PLAN, PLACED_LOADS } from "../inputs/slab-fields.js";
import { BORING_NAME, CLIMATE, LAYERS, REPORTED, SEASONAL, SITE } from "../inputs/soil-fields.js";
import { findPinAngle } from "../plan/model.js";

const PARTS = {
  climate: CLIMATE,
  site: SITE,
  seasonal: SEASONAL,
  reported: REPORTED,
  design: [...DESIGN, ...ON_PLAN],
  analysis: [...ANALYSIS, ...PLACED_LOADS],
  comparison: COMPARISON,
};

/** Each part's `values` as JSON, and its `errors`: the boxes that cannot be read. */
export function readDraft() {
  const parts = {};
  for (const [name, groups] of Object.entries(PARTS)) {
    const errors = [];
    parts[name] = { values: read(listFields(groups), draft[name], name, draft.units, errors), errors };
  }
  // The service would take it for no drop at all.
  for (const [at, { drop }] of (parts.design.values.slab?.regions ?? []).entries()) {
    const error = { field: `design.slab.regions.${at}.drop`, message: "Select it on the plan, and give its depth." };
    if (drop === undefined) parts.design.errors.push(error);
  }
  const errors = [];
  const readBoring = (boring, at) => read([BORING_NAME, LAYERS], boring, `borings.${at}`, draft.units, errors);
  parts.borings = { values: draft.borings.map((boring, at) => ({ layers: [], ...readBoring(boring, at) })), errors };
  return parts;
}

export function hasSlab() {
  const { verify_by_plate, round_millimetres, compare_slab_kinds, ...entered } = draft.design;
  return Boolean(draft.plan) || !isBlank(entered);
}

const unlessEmpty = (value) => (Object.keys(value).length ? value : undefined);

export const withAccepted = (request) => ({ ...request, accepted: unlessEmpty(structuredClone(draft.accepted)) });

export const unitsAndEdition = () => ({ units: draft.units, edition: draft.climate.edition });

/** A study that stops at the soil. */
export function soilRequest({ climate, site, borings, seasonal, design }) {
  const { monthly, thornthwaite_index } = climate.values;
  const { fill, ...options } = site.values;
  // A boring that came from a file keeps its name, even alone.
  const named = borings.values.length > 1 || draft.borings[0]?.from;
  const layers = named ? { borings: borings.values } : { layers: unlessEmpty(borings.values[0]?.layers ?? []) };
  const file = fileToSend();
  return {
    ...unitsAndEdition(),
    climate: monthly,
    index_from_climate: monthly && true,
    ...(file ? { lab: labOptions(file) } : { imports: unlessEmpty(earlierImports()) }),
    site: {
      location: buildLocation(climate.values),
      thornthwaite_index,
      ...options,
      replacement: options.replacement && { ...options.replacement, fill: fill?.soil },
      ...(!file && layers),
    },
    // The fill's limits also serve the search for its depth, which needs no depth.
    fill: options.replacement && fill?.depth === undefined ? undefined : fill,
    seasonal: isBlank(draft.seasonal) ? undefined : seasonal.values,
    design_for: design.values.movement,
  };
}

/** Posts and walls are sent even with the plate check off, so that the service refuses them and none is lost. */
function buildDesignRequest({ design, analysis, reported }) {
  const { movement, loads, round_millimetres, compare_slab_kinds, ...given } = design.values;
  const { loads: placed, ...plate } = analysis.values;
  // SOGAD's soil has no mound for a plate to rest on.
  const verify_by_plate = Boolean(given.verify_by_plate) && given.method !== "sogad";
  return {
    ...given,
    slab: given.slab && { ...given.slab, grid_angle: verify_by_plate ? findPinAngle() : undefined },
    verify_by_plate,
    round_millimetres: draft.units === "si" ? round_millimetres : undefined,
    loads: (loads || placed) && { ...loads, ...placed },
    soil: draft.start === "report" ? reported.values : undefined,
    plate: verify_by_plate ? unlessEmpty(plate) : undefined,
  };
}

export const wholeRequest = (parts, plan) => ({
  ...(draft.start === "report" ? unitsAndEdition() : soilRequest(parts)),
  design_for: parts.design.values.movement,
  design: buildDesignRequest(parts),
  compare_slab_kinds: parts.design.values.compare_slab_kinds,
  plan,
});

/** The same study by the equations alone, which know nothing of what is placed on the plan. */
export function provisionalRequest({ design: { plate, slab, loads, ...design }, compare_slab_kinds, ...study }) {
  const { openings, regions, grid_angle, ...solid } = slab ?? {};
  const { points, lines, ...spread } = loads ?? {};
  return { ...study, design: { ...design, slab: solid, loads: unlessEmpty(spread), verify_by_plate: false } };
}

// The first that matches is used.
const BOXES = [
  [/^site\.location(\.zip)?$/, "climate.place"],
  [/^site\.(location\.|(?=thornthwaite_index))/, "climate."],
  [/^(\w+\.)?edition$/, "climate.edition"],
  [/^climate\./, "climate.monthly."],
  [/^(site|seasonal)\.layers/, "borings.0.layers"],
  [/^site\.borings/, "borings"],
  [/^lab/, "imports.0"],
  [/^(site\.replacement\.fill|fill\.soil)/, "site.fill.soil"],
  [/^fill(\.depth)?$/, "site.fill.depth"],
  [/^design_for$/, "design.movement"],
  [/^compare_slab_kinds$/, "design.compare_slab_kinds"],
  [/^design\.loads$/, "design.loads.perimeter"],
  [/^design\.soil/, "reported"],
  [/^(design\.plate\.|design\.(?=loads\.(points|lines)))/, "analysis."],
];

/** The path in the draft of a field of the study's request. */
export function findBoxPath(field) {
  const rule = BOXES.find(([pattern]) => pattern.test(field));
  return rule ? field.replace(...rule) : field;
}
