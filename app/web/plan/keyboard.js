// Everything that the pointer does on the plan, by keys.

import { byId } from "../dom.js";
import { findRibAxes } from "./axes.js";
import { cross, dot, minus, plus, SAME, times, turned } from "./geometry.js";
import { redo, undo } from "./history.js";
import { changeItem, chooseTool, closeOutline, placePoint, removeItem } from "./tools.js";
import { gridStep, isInSight, show, view, zoom } from "./view.js";

export const ARROWS = { ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowLeft: [-1, 0], ArrowDown: [0, -1] };

export const KEYS = [
  ["Page Down, Page Up", "Select the next or the last item"],
  ["Arrows", "Move the item, or else the cursor; with Shift, five steps"],
  ["Ctrl and arrows", "Jump to the next drawn point that way"],
  ["Enter", "Place a point, or type the item's values"],
  ["C, Backspace", "Close the outline, or take its last corner back"],
  ["P, Delete", "Pin or unpin a rib; remove the item"],
  ["+, −, 0", "Zoom in, zoom out, show everything"],
  ["Ctrl+Z, Ctrl+Y", "Undo, redo"],
  ["Escape", "Put the tool or the item down"],
  ["Shift, Alt in a drag", "Let a corner leave square; do not snap"],
];

/** Of the points that lie this way, the nearest, where straight ahead counts as nearer. */
function nextPoint(from, way, points) {
  const ahead = points.filter((point) => dot(minus(point, from), way) > SAME);
  const cost = (point) => dot(minus(point, from), way) + 20 * Math.abs(cross(minus(point, from), way));
  return ahead.reduce((best, point) => (cost(point) < cost(best) ? point : best), ahead[0]) ?? from;
}

function pressArrow(event, item, { plan, underlay }) {
  const [way, grid] = [ARROWS[event.key], gridStep()];
  const step = times(way, grid * (event.shiftKey ? 5 : 1));
  if (item) {
    view.fits = false;
    return changeItem(item, (next) => item.move(next, turned(step, findRibAxes(plan.outline).angle)));
  }
  const from = view.cursor ?? view.sketch.at(-1) ?? view.center.map((at) => Math.round(at / grid) * grid);
  const jumps = event.ctrlKey || event.metaKey;
  const cursor = jumps ? nextPoint(from, way, [...underlay.points, ...plan.outline]) : plus(from, step);
  show({ cursor, ...(!isInSight(cursor) && { center: cursor, fits: false }) });
}

function actionFor(event, scene) {
  const { items } = scene;
  const at = items.findIndex(({ id }) => id === view.selected);
  const item = items[at];
  if (event.key in ARROWS) return () => pressArrow(event, item, scene);
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const select = (next) => show({ tool: "select", sketch: [], selected: items.at(next % items.length)?.id });
  const pin = item?.actions?.Pin ?? item?.actions?.Unpin;
  return {
    PageDown: () => select(at + 1),
    PageUp: () => select(Math.max(at, 0) - 1),
    Enter: () => {
      if (item) byId("plan-item").querySelector("input").focus();
      else if (view.tool !== "select" && view.cursor) placePoint(view.cursor, 0);
    },
    c: view.tool === "outline" && (() => closeOutline()),
    p: pin && (() => changeItem(item, pin)),
    Delete: item && (() => removeItem(item)),
    Backspace: () => (item ? removeItem(item) : show({ sketch: view.sketch.slice(0, -1) })),
    "+": () => zoom(1.25, view.cursor),
    "=": () => zoom(1.25, view.cursor),
    "-": () => zoom(0.8, view.cursor),
    0: () => show({ fits: true }),
  }[event.key.length === 1 ? event.key.toLowerCase() : event.key];
}

export const undoLast = () => (view.sketch.length ? show({ sketch: view.sketch.slice(0, -1) }) : undo());

export function followKeys(svg, scene) {
  svg.addEventListener("keydown", (event) => {
    const action = actionFor(event, scene());
    if (!action) return;
    event.preventDefault();
    action();
  });
  byId("plan").addEventListener("keydown", (event) => {
    if (event.key === "Escape") chooseTool("select");
    // A box keeps its own undo.
    if (!(event.ctrlKey || event.metaKey) || event.target.matches("input")) return;
    const action = { z: event.shiftKey ? redo : undoLast, y: redo }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
