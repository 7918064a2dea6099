// What can be selected on the plan. Each item says where it is, and how it changes a copy of the plan.
//
// An item is {id, name, kind, points, move(plan, step, free), remove(plan), boxes, actions}. A box is
// {label, quantity, value, isSigned, set(plan, value)}. A change that renames the item returns its new id.

import { FEET, INCHES, PLF, POUNDS } from "../units.js";
import { findRibAxes } from "./axes.js";
import {
  between,
  distance,
  heading,
  isPoint,
  listSides,
  measureBounds,
  minus,
  moveCorner,
  moveEdge,
  plus,
  SAME,
  times,
  turned,
  withoutRepeats,
} from "./geometry.js";
import { listRibs } from "./ribs.js";

const onAxis = (axis, length) => (axis ? [0, length] : [length, 0]);

/** Boxes for the place of an item's first point. */
const withPlace = (item, axes = [0, 1]) => ({
  ...item,
  boxes: [
    ...axes.map((axis) => ({
      label: "xy"[axis],
      quantity: FEET,
      isSigned: true,
      value: item.points[0][axis],
      set: (plan, value) => item.move(plan, onAxis(axis, value - item.points[0][axis])),
    })),
    ...(item.boxes ?? []),
  ],
});

/** The corners and edges of a polygon. `ownerIn` finds what has it as its `outline`. */
function polygonItems(id, prefix, corners, axes, ownerIn) {
  const reshape = (plan, next) => {
    ownerIn(plan).outline = withoutRepeats(next);
  };
  const withCornerMoved = (at, step, free) =>
    moveCorner(corners.map(axes.on), at, turned(step, -axes.angle), free).map(axes.off);
  const corner = (point, at) =>
    withPlace({
      id: `${id}corner-${at}`,
      name: prefix ? `${prefix}, corner ${at + 1}` : `Corner ${at + 1}`,
      kind: "corner",
      points: [point],
      move: (plan, step, free) => reshape(plan, withCornerMoved(at, step, free)),
      remove: corners.length > 3 && ((plan) => reshape(plan, corners.toSpliced(at, 1))),
    });
  const edge = ([start, end], at) => {
    const along = heading(start, end);
    const move = (plan, step) => {
      const next = withoutRepeats(moveEdge(corners, at, step));
      reshape(plan, next);
      // A new jog numbers the edges afresh.
      const gaps = listSides(next).map((side) => distance(between(...side), plus(between(start, end), step)));
      const alike = listSides(next).map((side, place) =>
        distance(heading(...side), along) < SAME ? gaps[place] : Infinity,
      );
      return `${id}edge-${alike.indexOf(Math.min(...alike))}`;
    };
    const stretch = (plan, length) => {
      const [step, next] = [times(along, length - distance(start, end)), (at + 1) % corners.length];
      const [run, rise] = turned(along, -axes.angle);
      reshape(plan, withCornerMoved(next, step, Math.abs(run * rise) > SAME));
    };
    const split = (plan) => reshape(plan, corners.toSpliced(at + 1, 0, between(start, end)));
    const item = {
      id: `${id}edge-${at}`,
      name: `Edge ${at + 1}`,
      kind: "edge",
      points: [start, end],
      move,
      boxes: [{ label: "Edge's length", quantity: FEET, value: distance(start, end), set: stretch }],
      actions: { "Split in two": split },
    };
    return withPlace(
      item,
      [0, 1].filter((axis) => Math.abs(along[axis]) < SAME),
    );
  };
  return [...(prefix ? [] : listSides(corners).map(edge)), ...corners.map(corner)];
}

/** An opening, a drop, a post or a wall: one of the plan's list `part`. */
function placedItem(part, noun, at, points, shift, boxes) {
  const own = (plan) => plan[part][at];
  return withPlace({
    id: `${noun.toLowerCase()}-${at}`,
    name: `${noun} ${at + 1}`,
    kind: noun.toLowerCase(),
    points,
    move: (plan, step) => void Object.assign(own(plan), shift(step)),
    remove: (plan) => void plan[part].splice(at, 1),
    boxes: boxes.map(([label, quantity, value, changes]) => ({
      ...{ label, quantity, value },
      set: (plan, next) => void Object.assign(own(plan), changes(next)),
    })),
  });
}

function areaItems(part, noun, { outline, drop, exposed }, at, axes) {
  const [low, high] = measureBounds(outline.map(axes.on));
  const size = (axis) => {
    const resized = (length) => (point) =>
      point.with(axis, low[axis] + ((point[axis] - low[axis]) * length) / (high[axis] - low[axis]));
    return [
      `Size in ${"xy"[axis]}`,
      FEET,
      high[axis] - low[axis],
      (length) => length > 0 && { outline: outline.map(axes.on).map(resized(length)).map(axes.off) },
    ];
  };
  const depth = part === "drops" ? [["Drop", INCHES, drop, (drop) => ({ drop })]] : [];
  const shift = (step) => ({ outline: outline.map((corner) => plus(corner, step)) });
  const item = placedItem(part, noun, at, outline, shift, [size(0), size(1), ...depth]);
  const toggle = (plan) => void Object.assign(plan.openings[at], { exposed: !exposed });
  if (part === "openings") item.actions = { [exposed ? "Roof it over" : "Make it a courtyard"]: toggle };
  const corners =
    outline.length <= 8 ? polygonItems(`${item.id}-`, item.name, outline, axes, (plan) => plan[part][at]) : [];
  return [item, ...corners];
}

function postItem({ at: place, force }, at) {
  const load = ["Load", POUNDS, force, (force) => ({ force })];
  return isPoint(place) ? placedItem("posts", "Post", at, [place], (step) => ({ at: plus(place, step) }), [load]) : [];
}

function wallItems({ start, end, load }, at) {
  if (!isPoint(start) || !isPoint(end)) return [];
  const shift = (step) => ({ start: plus(start, step), end: plus(end, step) });
  const wall = placedItem("walls", "Wall", at, [start, end], shift, [["Load", PLF, load, (load) => ({ load })]]);
  const tip = ([key, point]) =>
    withPlace({
      id: `${wall.id}-${key}`,
      name: `${wall.name}, ${key}`,
      kind: "corner",
      points: [point],
      move: (plan, step) => void Object.assign(plan.walls[at], { [key]: plus(point, step) }),
    });
  return [wall, ...Object.entries({ start, end }).map(tip)];
}

/** In the order of painting, so that a later item lies over an earlier. `slab` is the sized slab, if there is one. */
export function listItems(plan, slab) {
  const hasOutline = plan.outline.length > 2 && minus(...measureBounds(plan.outline)).every(Boolean);
  const axes = findRibAxes(plan.outline);
  return [
    ...plan.drops.flatMap((drop, at) => areaItems("drops", "Drop", drop, at, axes)),
    ...(hasOutline ? ["long", "short"].flatMap((direction) => listRibs(plan, direction, slab)) : []),
    ...plan.openings.flatMap((opening, at) => areaItems("openings", "Opening", opening, at, axes)),
    ...(hasOutline ? polygonItems("", "", plan.outline, axes, (whole) => whole) : []),
    ...plan.walls.flatMap(wallItems),
    ...plan.posts.flatMap(postItem),
  ];
}
