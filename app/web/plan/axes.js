// The axes that ribs follow: x and y, turned about the outline's first corner to the way that most edges run.

import { draft } from "../draft.js";
import { convert, FEET } from "../units.js";
import { distance, dot, heading, listSides, measureBounds, minus, plus, SAME, turned } from "./geometry.js";

// In radians, as the service has them: edges this near to parallel run one way, and a plan this near to x is on it.
const PARALLEL = 2e-3;
const LEAST_TURN = (0.2 * Math.PI) / 180;
// In feet, as the service has it: a plan this near to square is long in x.
const SQUARE = 1e-3;
// In radians: what rounding the corners does to an angle.
const ROUND_OFF = 1e-6;

/** In radians, within an eighth of a turn. */
function findRibAngle(outline) {
  // Four times the angle, so that edges at right angles coincide.
  const edges = listSides(outline).map(([start, end]) => {
    const [x, y] = minus(end, start);
    return { way: turned([1, 0], 4 * Math.atan2(y, x)), pull: turned([distance(start, end), 0], 4 * Math.atan2(y, x)) };
  });
  const backing = ({ way }) =>
    edges.filter((edge) => distance(edge.way, way) < 4 * PARALLEL).reduce((sum, { pull }) => plus(sum, pull), [0, 0]);
  const [x, y] = edges.map(backing).reduce((a, b) => (distance(b, [0, 0]) > distance(a, [0, 0]) + SAME ? b : a));
  const angle = Math.atan2(y, x) / 4;
  // At 45° either way would do, and round-off must not choose, or a pin would change its meaning.
  if (Math.PI / 4 - Math.abs(angle) < ROUND_OFF) return -Math.PI / 4;
  return Math.abs(angle) < LEAST_TURN ? 0 : angle;
}

/** `on` gives a point of the plan on the turned axes, and `off` is the way back. */
export function turnAxes(angle, pivot) {
  const turn = (by) => (point) => (by ? plus(pivot, turned(minus(point, pivot), by)) : point);
  return { angle, on: turn(-angle), off: turn(angle) };
}

export const findRibAxes = (outline) => turnAxes(outline.length > 2 ? findRibAngle(outline) : 0, outline[0]);

/** The lowest and the highest corner of the outline's box, on the ribs' axes. */
export const measureOnAxes = (outline) => measureBounds(outline.map(findRibAxes(outline).on));

/** The axis that a rib of this direction is placed on: 1 for y. The long way is that of the greater extent. */
export function axisAcross(outline, direction) {
  const [low, high] = measureOnAxes(outline);
  const [alongX, alongY] = minus(high, low);
  return alongX >= alongY - convert(SQUARE, FEET, "us", draft.units) === (direction === "long") ? 1 : 0;
}

/** The two ends, on the plan, of the line at a rib's position. */
export function traceRibLine(outline, direction, position) {
  const [axis, { off }] = [axisAcross(outline, direction), findRibAxes(outline)];
  return measureOnAxes(outline).map((end) => off(end.with(axis, position)));
}

/** The heading, on the plan, of the ribs that run the long way. */
export const findLongHeading = (outline) => heading(...traceRibLine(outline, "long", 0));

/** Whether two headings are nearer to square than to parallel. */
export const areCrosswise = (one, other) => Math.abs(dot(one, other)) < Math.SQRT1_2;

/** The position of the rib that would pass through a point of the plan. */
export const findRibPosition = (outline, direction, point) =>
  Number(findRibAxes(outline).on(point)[axisAcross(outline, direction)].toFixed(6));
