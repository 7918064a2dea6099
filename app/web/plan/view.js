// What the plan is showing and doing. None of it is saved.

import { announce, draft } from "../draft.js";
import { convert, FEET } from "../units.js";
import { between, distance, measureBounds, minus, plus, times } from "./geometry.js";

// In pixels.
const MARGIN = 44;
const LEAST_STEP = 7;
const IN_LINE = 9;

const STEPS = { us: [1 / 12, 0.25, 0.5, 1, 2, 5, 10, 50, 500], si: [0.01, 0.05, 0.1, 0.5, 1, 5, 10, 100] };
const BLANK_SHEET = [
  [0, 0],
  [70, 50],
];

export const view = {
  size: [600, 500],
  center: [0, 0],
  /** Pixels to a foot or a metre. */
  scale: 8,
  /** Whether it keeps everything in sight by itself. */
  fits: true,
  tool: "select",
  /** The points placed so far with the tool. */
  sketch: [],
  /** Where the pointer or the keyboard's cursor is. */
  cursor: undefined,
  /** The id of an item. */
  selected: undefined,
  /** The plan as a drag would leave it. */
  preview: undefined,
  /** The plate's result on show, and its mode. */
  field: "",
  mode: "center_lift",
  /** A check whose place is marked: {check, rectangle, label, signal}. */
  marked: undefined,
  /** The id of the drawing's shape that is pointed at. */
  pointedAt: undefined,
};

export function show(changes) {
  Object.assign(view, changes);
  announce("view");
}

export function toScreen(point) {
  const [x, y] = times(minus(point, view.center), view.scale);
  return [view.size[0] / 2 + x, view.size[1] / 2 - y];
}

export const toPlan = ([x, y]) =>
  plus(view.center, times([x - view.size[0] / 2, view.size[1] / 2 - y], 1 / view.scale));

export function fit(points) {
  const blank = BLANK_SHEET.map((corner) => corner.map((feet) => convert(feet, FEET, "us", draft.units)));
  const [low, high] = measureBounds(points.length > 1 ? points : blank);
  const scales = minus(high, low).map((extent, axis) => Math.max(view.size[axis] - 2 * MARGIN, 50) / (extent || 1));
  Object.assign(view, { center: between(low, high), scale: Math.min(...scales) });
}

export const isInSight = (point) => toScreen(point).every((at, axis) => at >= 0 && at <= view.size[axis]);

/** The point `about` stays where it is on the screen. */
export function zoom(factor, about = view.center) {
  const scale = Math.min(Math.max(view.scale * factor, 1e-4), 1e4);
  show({ scale, center: between(about, view.center, view.scale / scale), fits: false });
}

/** The finest round length that can be told apart on the screen. */
export const gridStep = (pixels = LEAST_STEP) =>
  STEPS[draft.units].find((step) => step * view.scale >= pixels) ?? 10 ** Math.ceil(Math.log10(pixels / view.scale));

/** A drawn point within so many `pixels`; or else, along the axes given, in line with a guide or on the grid. */
export function snap(point, targets, guides, pixels, { on, off }) {
  const nearest = (all, gap, reach) =>
    all.reduce((best, each) => (gap(each) < (best ? gap(best) : reach / view.scale) ? each : best), null);
  const step = gridStep();
  const lined = (value, axis) =>
    nearest(guides.map(on), (guide) => Math.abs(guide[axis] - value), IN_LINE)?.[axis] ??
    Math.round(value / step) * step;
  return nearest(targets, (target) => distance(target, point), pixels) ?? off(on(point).map(lined));
}

/** Feet and inches to the nearest quarter, or metres to the millimetre. */
export function lengthInWords(length) {
  if (draft.units === "si") return `${Number(length.toFixed(3))} m`;
  const quarters = Math.round(Math.abs(length) * 48);
  const inches = `${Math.floor((quarters % 48) / 4)}${["", "¼", "½", "¾"][quarters % 4]}`;
  return `${length < 0 && quarters ? "−" : ""}${Math.floor(quarters / 48)}′-${inches}″`;
}
