// What is on the plan, as plain numbers in the page's units, and the way back into the draft.

import { complain } from "../dialogs.js";
import { byId } from "../dom.js";
import { draft, redrawInputs } from "../draft.js";
import { drawnSlab, isDrawingInDoubt, usesDrawing } from "../files/drawing.js";
import { entriesFrom, formatEntry, isBlank, read, valueAt } from "../inputs/entries.js";
import { listFields } from "../inputs/field.js";
import { DESIGN, ON_PLAN, PLACED_LOADS } from "../inputs/slab-fields.js";
import { noteKeystroke } from "../study/task.js";
import { areCrosswise, findLongHeading, findRibAxes, findRibPosition, traceRibLine } from "./axes.js";
import { between, distance, isPoint, listSides, rectangle, SAME } from "./geometry.js";
import { view } from "./view.js";

const FIELDS = listFields([...DESIGN, ...ON_PLAN, ...PLACED_LOADS]);

/** The entries that are for the long way or for the short way. */
export const DIRECTED_KEYS = FIELDS.map(({ key }) => key).filter((key) => /_(long|short)$/.test(key));

/** Each part of the plan, and where the draft keeps it. */
export const PARTS = Object.entries({
  length: "design.slab.length",
  width: "design.slab.width",
  outline: "design.slab.outline",
  openings: "design.slab.openings",
  drops: "design.slab.regions",
  pins_long: "design.slab.pinned_ribs_long",
  pins_short: "design.slab.pinned_ribs_short",
  ribs_long: "design.slab.ribs_long",
  ribs_short: "design.slab.ribs_short",
  posts: "analysis.loads.points",
  walls: "analysis.loads.lines",
}).map(([name, path]) => {
  const [, owner, key] = /(\w+)\.(.*)/.exec(path);
  return { name, owner, key, field: FIELDS.find((field) => field.key === key) };
});

function readParts(errors) {
  const valueFor = ({ owner, key, field }) =>
    valueAt(read([field], draft[owner], owner, draft.units, errors), key) ?? (field.kind === "number" ? undefined : []);
  return Object.fromEntries(PARTS.map((part) => [part.name, valueFor(part)]));
}

/** The plan, whose `outline` comes from the drawing, the corners, or the length and width. */
export function readPlan() {
  const { length, width, outline, ...rest } = readParts([]);
  const sized = length > 0 && width > 0 ? rectangle([0, 0], [length, width]) : [];
  const drawn = structuredClone(drawnSlab());
  return {
    ...rest,
    outline: drawn?.outline ?? (outline.length ? outline.filter(isPoint) : sized),
    openings: drawn?.openings ?? rest.openings,
  };
}

/** A heading on the plan. Undefined while there is no outline, or while a drawing gives it. */
export function findLongAxis() {
  const { outline } = readPlan();
  return outline.length > 2 && !usesDrawing() ? findLongHeading(outline) : undefined;
}

export const hasPins = () => ["long", "short"].some((way) => !isBlank(draft.design[`slab.pinned_ribs_${way}`]));

/** The `grid_angle` that pins are measured on, in degrees. The service is told, so that it cannot find another. */
export function findPinAngle() {
  const { outline } = readPlan();
  const slopes = (side) => [0, 1].every((axis) => Math.abs(side[0][axis] - side[1][axis]) > SAME);
  return hasPins() && listSides(outline).some(slopes) ? (findRibAxes(outline).angle * 180) / Math.PI : undefined;
}

const swapsLongAndShort = (before, after) => areCrosswise(findLongHeading(before), findLongHeading(after));

/** The axes turn about the first corner, so a plan's pins are measured again on a new `outline`, to stay in place. */
function remeasurePins(plan, outline) {
  const oldWays = swapsLongAndShort(plan.outline, outline) ? ["short", "long"] : ["long", "short"];
  const remeasure = (way, at) => {
    const middles = plan[`pins_${oldWays[at]}`].map((pin) => between(...traceRibLine(plan.outline, oldWays[at], pin)));
    return [`pins_${way}`, middles.map((middle) => findRibPosition(outline, way, middle)).sort((a, b) => a - b)];
  };
  return Object.fromEntries(["long", "short"].map(remeasure));
}

/** The ribs and tendons stay where they are, under their new names. */
export function swapLongAndShort() {
  for (const long of DIRECTED_KEYS.filter((key) => key.endsWith("long"))) {
    const short = long.replace(/long$/, "short");
    [draft.design[long], draft.design[short]] = [draft.design[short], draft.design[long]];
    // The boxes are not drawn again while one is typed in.
    const [one, other] = [long, short].map((key) => byId(`design.${key}`));
    [one.value, other.value] = [other.value, one.value];
  }
}

export const differ = (one, other) => JSON.stringify(one) !== JSON.stringify(other);
// A millionth of a foot is only the noise of arithmetic.
const roundOffNoise = (value) =>
  JSON.parse(JSON.stringify(value), (_, each) => (typeof each === "number" ? Number(each.toFixed(6)) : each));

/** A plain rectangle stays a length and a width. */
function describeShape({ outline, openings }) {
  const [length, width] = outline[2] ?? [];
  const isPlain =
    length >= width &&
    outline.length === 4 &&
    rectangle([0, 0], [length, width]).every((corner, at) => distance(corner, outline[at]) < SAME);
  return isPlain ? { length, width, outline: [], openings } : { outline, openings };
}

/** Puts into the draft those of the plan's parts that are given and have changed. */
function writeParts(next) {
  const stored = readParts([]);
  for (const { name, owner, key, field } of PARTS) {
    if (!(name in next) || !differ(next[name], stored[name])) continue;
    delete draft[owner][key];
    if (next[name] === undefined) continue;
    const entries = entriesFrom([{ ...field, key: name }], roundOffNoise(next), draft.units);
    if (name in entries) draft[owner][key] = entries[name];
  }
}

/** Puts the pins back where they were on an earlier plan, whose corners have since been typed over. */
export function restorePinPlaces(earlier) {
  const errors = [];
  readParts(errors);
  const outlines = [earlier.outline, readPlan().outline];
  if (outlines.some((outline) => outline.length < 3) || !outlines.some((outline) => findRibAxes(outline).angle)) return;
  if (errors.some(({ field }) => field.includes("pinned_ribs"))) return;
  writeParts(remeasurePins(earlier, outlines[1]));
  // The boxes are not drawn again while one is typed in.
  for (const { key, field } of PARTS.filter(({ name }) => name.startsWith("pins_")))
    byId(`design.${key}`).value = formatEntry(field, draft.design[key], draft.units);
}

function write(before, after) {
  const isReshaped = differ(describeShape(before), describeShape(after));
  const { outline, openings, ...placed } = after;
  // Once its shape is edited, the drawing is only an underlay.
  if (isReshaped && draft.plan) draft.plan.traced = true;
  const next = { ...placed, ...(isReshaped && { length: undefined, width: undefined, ...describeShape(after) }) };
  writeParts(next);
  if (!isReshaped || !before.outline.length || !outline.length) return;
  if (swapsLongAndShort(before.outline, outline)) swapLongAndShort();
  writeParts(remeasurePins({ ...after, outline: before.outline }, outline));
}

/** Makes a change to the plan's part of the draft. Undo takes it back. */
export function changePlanDraft(change) {
  change();
  noteKeystroke();
  redrawInputs();
}

/** Has `change` alter a copy of the plan, and puts that into the draft. */
export function editPlan(change) {
  const errors = [];
  readParts(errors);
  if (errors.length) return complain(`First mend what is typed. ${errors[0].message}`);
  const [before, after] = [readPlan(), readPlan()];
  change(after);
  // An edited shape is the user's own, so the drawing's warning would go without having been settled.
  if (isDrawingInDoubt() && view.tool !== "outline" && differ(describeShape(before), describeShape(after)))
    return complain("The drawing's shape is in doubt. First choose it in the list of shapes, or trace the outline.");
  if (differ(before, after)) changePlanDraft(() => write(before, after));
}
