// The ribs as items of the plan. A rib's position is a coordinate on the ribs' own axes.

import { FEET } from "../units.js";
import { axisAcross, findRibAxes, findRibPosition, measureOnAxes, traceRibLine } from "./axes.js";
import { cross, heading, listSides, plus, SAME, signedArea } from "./geometry.js";

// An edge that rises less than this share of its run is a square one, drawn a little askew.
const ASKEW = 0.05;

const ribId = (direction, position) => `rib-${direction}-${position.toFixed(3)}`;

/** Pins a rib. Where the ribs are counted, `more` are added to the count. */
export function pinRib(plan, direction, position, more = 0) {
  const pins = plan[`pins_${direction}`];
  if (pins.every((pin) => Math.abs(pin - position) > SAME)) {
    plan[`pins_${direction}`] = [...pins, position].sort((a, b) => a - b);
    if (plan[`ribs_${direction}`]) plan[`ribs_${direction}`] += more;
  }
  return ribId(direction, position);
}

/** Where a rib must stay: under an edge, through an inside corner, and at the slab's two limits. */
function findFixedLines(outline, axis) {
  const corners = outline.map(findRibAxes(outline).on);
  const [ways, sense] = [listSides(corners).map((side) => heading(...side)), Math.sign(signedArea(corners))];
  const holdsRib = (_, at) => Math.abs(ways[at][axis]) < ASKEW || sense * cross(ways.at(at - 1), ways[at]) < -ASKEW;
  return [...corners.filter(holdsRib), ...measureOnAxes(outline)].map((corner) => corner[axis]);
}

/** The positions of the sized ribs that can be moved. */
function listMovableLines({ outline }, direction, slab) {
  const [axis, { on }] = [axisAcross(outline, direction), findRibAxes(outline)];
  const fixed = findFixedLines(outline, axis);
  const lines = (slab?.ribs ?? []).flatMap(({ start, end, halfWidth }) => {
    const [at, far] = [on(start)[axis], on(end)[axis]];
    const isFree = Math.abs(at - far) < SAME && fixed.every((line) => Math.abs(line - at) > 2 * halfWidth);
    return isFree ? Number(at.toFixed(6)) : [];
  });
  // A line that a notch cuts in two is one line.
  return lines.filter((line, at) => lines.findIndex((other) => Math.abs(other - line) < SAME) === at);
}

/** Pins each rib of the sized `slab` where it is. */
export function pinAllRibs(plan, slab) {
  for (const way of ["long", "short"]) for (const line of listMovableLines(plan, way, slab)) pinRib(plan, way, line);
}

/** The pinned ribs of one direction, and those of the sized `slab` that can be moved. */
export function listRibs(plan, direction, slab) {
  const [{ outline }, pins, count] = [plan, plan[`pins_${direction}`], `ribs_${direction}`];
  const label = `${findRibAxes(outline).angle ? "Turned " : ""}${"xy"[axisAcross(outline, direction)]}`;
  const sized = listMovableLines(plan, direction, slab).filter((line) =>
    pins.every((pin) => Math.abs(pin - line) > 10 * SAME),
  );
  const rib = (position, at) => {
    const [isPinned, points] = [pins.includes(position), traceRibLine(outline, direction, position)];
    const unpin = (next) => {
      next[`pins_${direction}`] = pins.filter((pin) => pin !== position);
    };
    const moveTo = (next, line) => {
      if (Math.abs(line - position) < SAME) return undefined;
      unpin(next);
      return pinRib(next, direction, line);
    };
    return {
      id: ribId(direction, position),
      name: `${direction === "long" ? "Long" : "Short"} rib ${at + 1}${isPinned ? ", pinned" : ""}`,
      kind: isPinned ? "pin" : "rib",
      points,
      move: (next, step) => moveTo(next, findRibPosition(outline, direction, plus(points[0], step))),
      remove(next) {
        unpin(next);
        // Left to be sized, it would only come back.
        const before = next[count] ?? slab?.[count];
        if (before) next[count] = before - 1;
      },
      boxes: [{ label, quantity: FEET, isSigned: true, value: position, set: moveTo }],
      actions: {
        ...(isPinned ? { Unpin: unpin } : { Pin: (next) => pinRib(next, direction, position) }),
        ...(slab && { "Pin all ribs": (next) => pinAllRibs(next, slab) }),
      },
    };
  };
  return [...pins, ...sized].sort((a, b) => a - b).map(rib);
}
