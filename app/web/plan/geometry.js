// Plane geometry. A point is [x, y], and a polygon is its corners in order.

export const SAME = 1e-4;

export const plus = ([x, y], [dx, dy]) => [x + dx, y + dy];
export const minus = ([x, y], [dx, dy]) => [x - dx, y - dy];
export const times = ([x, y], factor) => [x * factor, y * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const between = (a, b, share = 0.5) => plus(a, times(minus(b, a), share));
export const heading = (from, to) => times(minus(to, from), 1 / (distance(from, to) || 1));
/** Counterclockwise about the origin, in radians. */
export const turned = ([x, y], angle) => plus(times([x, y], Math.cos(angle)), times([-y, x], Math.sin(angle)));
export const isPoint = (point) => Number.isFinite(point?.[0]) && Number.isFinite(point?.[1]);

export const listSides = (corners) => corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]]);

/** Positive where the corners run counterclockwise. */
export const signedArea = (corners) =>
  listSides(corners).reduce((sum, [a, b]) => sum + cross(minus(a, corners[0]), minus(b, corners[0])) / 2, 0);

/** The lowest and the highest corner of the box round these points. */
export const measureBounds = (points) =>
  [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => points.reduce((found, point) => pick(found, point[axis]), points[0][axis])),
  );

export const rectangle = ([x1, y1], [x2, y2]) => [
  [x1, y1],
  [x2, y1],
  [x2, y2],
  [x1, y2],
];

export function contains(corners, [x, y]) {
  const crossed = ([[xa, ya], [xb, yb]]) => ya > y !== yb > y && x < xa + ((y - ya) * (xb - xa)) / (yb - ya);
  return listSides(corners).filter(crossed).length % 2 === 1;
}

/** The part of a polygon where a value is from `low` to `high`. Each corner is [x, y, value]; edges are linear. */
export function band(corners, low, high) {
  const cut = (points, level, sign) =>
    listSides(points).flatMap(([a, b]) => {
      const [keepsA, keepsB] = [a, b].map((point) => sign * (point[2] - level) >= 0);
      const crossing = keepsA === keepsB ? [] : [[...between(a, b, (level - a[2]) / (b[2] - a[2])), level]];
      return keepsA ? [a, ...crossing] : crossing;
    });
  return cut(cut(corners, low, 1), high, -1);
}

/** Without a corner that repeats the one before it, or at which the outline doubles straight back. */
export function withoutRepeats(corners) {
  const isIdle = (corner, at) => {
    const [before, after] = [corners.at(at - 1), corners[(at + 1) % corners.length]];
    return distance(before, corner) < SAME || dot(heading(before, corner), heading(corner, after)) < -1 + 1e-9;
  };
  const idle = corners.findIndex(isIdle);
  return idle < 0 || corners.length <= 3 ? corners : withoutRepeats(corners.toSpliced(idle, 1));
}

/** Moves one corner. Edges along x or y stay so, unless it is `free`. */
export function moveCorner(corners, at, step, free) {
  const moved = corners.map((corner) => [...corner]);
  moved[at] = plus(corners[at], step);
  for (const axis of free ? [] : [0, 1]) {
    // Every corner on the same straight edge goes with it.
    for (const way of [1, corners.length - 1]) {
      let next = (at + way) % corners.length;
      for (
        ;
        next !== at && Math.abs(corners[next][axis] - corners[at][axis]) < SAME;
        next = (next + way) % moved.length
      )
        moved[next][axis] = moved[at][axis];
    }
  }
  return moved;
}

/** Moves one edge square to itself. Where it is part of a longer straight edge, that gains a jog. */
export function moveEdge(corners, at, step) {
  const [before, start, end, after] = [-1, 0, 1, 2].map((by) => corners.at((at + by) % corners.length));
  const along = heading(start, end);
  const across = minus(step, times(along, dot(step, along)));
  const goesOn = (from, to) => Math.abs(cross(along, minus(to, from))) < SAME;
  const edge = [
    ...(goesOn(before, start) ? [start] : []),
    plus(start, across),
    plus(end, across),
    ...(goesOn(end, after) ? [end] : []),
  ];
  return at + 1 < corners.length
    ? corners.toSpliced(at, 2, ...edge)
    : [edge.at(-1), ...corners.slice(1, -1), ...edge.slice(0, -1)];
}
