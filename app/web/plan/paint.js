// Draws the plan. Lines and text are placed in pixels, so that they keep their size at any zoom.

import { shape } from "../dom.js";
import { between, distance, heading, listSides, minus, plus, rectangle, signedArea, times } from "./geometry.js";
import { gridStep, lengthInWords, toPlan, toScreen, view } from "./view.js";

// In pixels.
const SHORTEST_DIMENSIONED = 34;
const DIMENSIONS_APART = 44;
const DIMENSION_OFFSET = 15;

const trace = (points, closed) =>
  points.length ? `M${points.map(([x, y]) => `${x},${y}`).join("L")}${closed ? "Z" : ""}` : "";
const path = (selector, points, closed, attributes) =>
  shape(`path${selector}`, { d: trace(points.map(toScreen), closed), ...attributes });

function dot(selector, point, r, attributes) {
  const [cx, cy] = toScreen(point);
  return shape(`circle${selector}`, { cx, cy, r, ...attributes });
}

function label(selector, [x, y], text, angle = 0) {
  return shape(`text${selector}`, { transform: `translate(${x} ${y}) rotate(${angle})` }, text);
}

const layers = new WeakMap();

/** Thousands of lines are built once for their `source`, about a point of their own, and afterwards only moved. */
function heavyLayer(source, origin, build) {
  if (!layers.has(source))
    layers.set(
      source,
      shape(
        "g",
        build((points) => points.map((point) => minus(point, origin))),
      ),
    );
  const node = layers.get(source);
  node.setAttribute("transform", `translate(${toScreen(origin).join(" ")}) scale(${view.scale} ${-view.scale})`);
  return node;
}

const linework = (underlay) =>
  underlay.points.length > 0 &&
  heavyLayer(underlay, underlay.points[0], (local) =>
    shape("path.underlay", { d: underlay.lines.map((line) => trace(local(line))).join("") }),
  );

const colours = (field, origin) =>
  heavyLayer(field, origin, (local) => [
    field.bands.map(({ pieces, colour }) =>
      shape("path.band", { d: pieces.map((piece) => trace(local(piece), true)).join(""), color: colour }),
    ),
    field.borders.map((border) => shape("path.strip", { d: trace(local(border), true) })),
  ]);

function grid() {
  const step = gridStep(40);
  const [low, high] = [toPlan([0, view.size[1]]), toPlan([view.size[0], 0])];
  const lines = [0, 1].flatMap((axis) => {
    const first = Math.ceil(low[axis] / step);
    const at = (_, count) => [low, high].map((end) => toScreen(end.with(axis, (first + count) * step)));
    return Array.from({ length: Math.floor(high[axis] / step) - first + 1 }, at);
  });
  return shape("path.squares", { d: lines.map((line) => trace(line)).join("") });
}

/** Each side's length stands beside it: outside the corners, unless it would run into the last at an inside corner. */
function dimensions(sides, corners) {
  const turn = Math.sign(signedArea(corners)) || 1;
  let last;
  return sides
    .filter(([start, end]) => distance(start, end) * view.scale >= SHORTEST_DIMENSIONED)
    .map(([start, end]) => {
      const [x, y] = heading(start, end);
      const beside = (side) => plus(toScreen(between(start, end)), times([y, x], side * DIMENSION_OFFSET));
      last = beside(last && distance(beside(turn), last) < DIMENSIONS_APART ? -turn : turn);
      const angle = Math.abs(x) < 1e-6 ? -90 : (-Math.atan(y / x) * 180) / Math.PI;
      return label(".dimension", last, lengthInWords(distance(start, end)), angle);
    });
}

function structure({ ribs, infill, tendons, isProvisional }) {
  const rib = ({ start, end, halfWidth }) =>
    path(".sized-rib", [start, end], false, { "stroke-width": Math.max(2 * halfWidth * view.scale, 2) });
  return shape(
    isProvisional ? "g.structure.provisional" : "g.structure",
    shape(
      "g.concrete",
      ribs.map(rib),
      infill.map((corners) => path(".infill", corners, true)),
    ),
    tendons.map(({ start, end }) => path(".tendon", [start, end])),
  );
}

/** What is seen of an item, and a wider part for the pointer to catch. */
function itemShape({ id, kind, name, points }) {
  const isArea = kind === "opening" || kind === "drop";
  const parts =
    points.length === 1
      ? [dot(".catch", points[0], 12), dot(".mark", points[0], kind === "post" ? 6 : 4)]
      : [path(".catch", points, isArea), path(".mark", points, isArea)];
  const [x, y] = points.length === 2 ? heading(...points) : [];
  return shape(
    `g.item.${kind}${id === view.selected ? ".selected" : ""}`,
    { "data-item": id, "data-runs": Math.abs(y) < 1e-6 ? "x" : Math.abs(x) < 1e-6 && "y" },
    shape("title", name),
    parts,
    kind === "pin" && points.map((point) => dot(".head", point, 4)),
  );
}

const candidate = ({ id, label: words, outline }, canBePicked) =>
  (canBePicked || id === view.pointedAt) &&
  shape(
    id === view.pointedAt ? "path.candidate.pointed-at" : "path.candidate",
    { d: trace(outline.map(toScreen), true), "data-candidate": id },
    shape("title", words),
  );

/** The equations' rectangles are on the ribs' axes. */
function checkMark({ check, rectangle: corners, label: words }, outline, axes) {
  const area = corners ? rectangle(...corners).map(axes.off) : outline;
  const [x, y] = toScreen(check.at ?? between(area[0], area[Math.floor(area.length / 2)]));
  const half = Math.min(3.6 * words.length, view.size[0] / 2);
  const inSight = [Math.min(Math.max(x, half), view.size[0] - half), y < view.size[1] / 2 ? y + 28 : y - 26];
  return shape(
    "g.governs",
    check.at ? dot(".place", check.at, 13) : path(".place", area, true),
    label(".name", inSight, words),
  );
}

/** Everything but the cursor. */
export function paintPlan({ plan, items, slab, underlay, candidates, field }) {
  const { outline } = plan;
  const picks = view.tool === "select" && !outline.length;
  return [
    grid(),
    path(".slab", outline, true),
    field && colours(field, outline[0]),
    linework(underlay),
    candidates.map((each) => candidate(each, picks)),
    slab && structure(slab),
    items.map(itemShape),
    dimensions(listSides(outline), outline),
    view.marked && slab && checkMark(view.marked, outline, slab.axes),
  ];
}

/** The cursor, and what the tool would draw up to it. `pending` is {points, closed}. */
export function paintCursor({ points, closed }) {
  const [x, y] = view.cursor ? toScreen(view.cursor) : [];
  const sides = closed ? listSides(points).slice(0, 2) : listSides(points).slice(0, -1);
  return [
    path(".sketch", points, closed),
    view.sketch.map((point) => dot(".sketched", point, 3.5)),
    dimensions(sides, points),
    view.cursor && shape("path.cursor", { d: `M${x - 9},${y}h18M${x},${y - 9}v18` }),
  ];
}
