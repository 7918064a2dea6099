// The tools that put something new on the plan. Each takes points, from the pointer or the keyboard alike.

import { tell } from "../dialogs.js";
import { byId } from "../dom.js";
import { fixDrawingUnits } from "../files/drawing.js";
import { findRibAxes, findRibPosition, traceRibLine } from "./axes.js";
import { distance, listSides, measureBounds, rectangle, SAME, signedArea, withoutRepeats } from "./geometry.js";
import { editPlan, readPlan } from "./model.js";
import { pinRib } from "./ribs.js";
import { show, view } from "./view.js";

/** Adds to one of the plan's lists, and returns the new item's id. */
const adding = (part, kind, make) => (plan, points) => `${kind}-${plan[part].push(make(points)) - 1}`;

/** The rectangle with these opposite corners whose sides run with the ribs. */
function spanRectangle(points) {
  const { on, off } = findRibAxes(readPlan().outline);
  return rectangle(...measureBounds(points.map(on))).map(off);
}

const area = (part, kind) => ({
  points: 2,
  pending: (points) => ({ points: points.length > 1 ? spanRectangle(points) : points, closed: true }),
  isSound: (points) => listSides(spanRectangle(points)).every((side) => distance(...side) > SAME),
  add: adding(part, kind, (points) => ({ outline: spanRectangle(points) })),
});

const rib = (direction) => ({
  label: `${direction === "long" ? "Long" : "Short"} rib`,
  hint: "Pick the rib's line. It is pinned there, and the rest are sized round it.",
  points: 1,
  pending([point]) {
    const { outline } = readPlan();
    return { points: point ? traceRibLine(outline, direction, findRibPosition(outline, direction, point)) : [] };
  },
  add: (plan, [point]) => pinRib(plan, direction, findRibPosition(plan.outline, direction, point), 1),
});

/** `asks` is the box that a new item needs filled: no load or depth is assumed. */
export const TOOLS = {
  select: { label: "Select", hint: "Drag a corner, an edge or a rib. Select one to type its place." },
  outline: { label: "Outline", hint: "Pick each corner, or type each side. The first corner closes it." },
  long: rib("long"),
  short: rib("short"),
  post: {
    label: "Post",
    hint: "Pick where the post stands.",
    points: 1,
    add: adding("posts", "post", ([at]) => ({ at })),
    asks: "Load",
  },
  wall: {
    label: "Wall",
    hint: "Pick the wall's two ends.",
    points: 2,
    add: adding("walls", "wall", ([start, end]) => ({ start, end })),
    asks: "Load",
  },
  opening: { label: "Opening", hint: "Pick two opposite corners of the opening.", ...area("openings", "opening") },
  drop: { label: "Drop", hint: "Pick two opposite corners of the drop.", ...area("drops", "drop"), asks: "Drop" },
};

export function chooseTool(tool) {
  if (tool === "outline" && !fixDrawingUnits()) return;
  if (tool !== "outline" && tool !== "select" && readPlan().outline.length < 3) return tell("Draw the outline first.");
  show({ tool, sketch: [], selected: undefined, marked: undefined });
  byId(tool === "outline" && matchMedia("(pointer: fine)").matches ? "next-side" : "plan-svg").focus({
    preventScroll: true,
  });
}

/** What the tool would draw if the cursor were its next point. */
export function pendingShape() {
  if (view.tool === "select") return { points: [] };
  const points = view.cursor ? [...view.sketch, view.cursor] : view.sketch;
  return TOOLS[view.tool].pending?.(points) ?? { points };
}

const isSquare = ([a, b]) => Math.abs(a[0] - b[0]) < SAME || Math.abs(a[1] - b[1]) < SAME;

/** Where every side so far runs along x or y, `squarely` adds the corner that keeps the last two so. */
export function closeOutline(squarely = true) {
  const [first, last, before] = [view.sketch[0], view.sketch.at(-1), view.sketch.at(-2)];
  const corners = [...view.sketch];
  if (squarely && corners.length > 2 && listSides(corners).slice(0, -1).every(isSquare) && !isSquare([last, first])) {
    corners.push(Math.abs(before[1] - last[1]) < SAME ? [last[0], first[1]] : [first[0], last[1]]);
  }
  if (corners.length < 3 || !signedArea(corners)) return tell("An outline needs three corners that are not in line.");
  editPlan((plan) => {
    Object.assign(plan, { outline: withoutRepeats(corners), pins_long: [], pins_short: [] });
  });
  show({ tool: "select", sketch: [], cursor: undefined, fits: true });
  byId("plan-svg").focus({ preventScroll: true });
}

/** `reach` is how near, in pixels, the first corner must be to close an outline. */
export function placePoint(point, reach) {
  const [tool, sketch] = [TOOLS[view.tool], [...view.sketch, point]];
  if (view.sketch.length && distance(point, view.sketch.at(-1)) < SAME) return;
  if (view.tool === "outline") {
    const closes = view.sketch.length > 2 && distance(point, sketch[0]) <= Math.max(reach / view.scale, SAME);
    return closes ? closeOutline(false) : show({ sketch });
  }
  if (sketch.length < tool.points) return show({ sketch });
  if (tool.isSound?.(sketch) === false) return;
  let selected;
  editPlan((plan) => {
    selected = tool.add(plan, sketch);
  });
  show({ tool: "select", sketch: [], selected });
  // On a phone, the box may be below the screen.
  byId(`item-${tool.asks}`)?.focus({ preventScroll: matchMedia("(pointer: fine)").matches });
}

/** Has an item change the plan, and keeps it selected. */
export function changeItem(item, change) {
  editPlan((plan) => {
    view.selected = change(plan) ?? item.id;
  });
}

export function removeItem(item) {
  if (!item.remove) return;
  view.selected = undefined;
  editPlan(item.remove);
  byId("plan-svg").focus({ preventScroll: true });
}
