// The lots where the sheet puts them, with north up.

import { note, shape } from "../dom.js";

// From Okabe and Ito's set, which colour-blind readers can tell apart.
const COLORS = ["#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#0072b2", "#999999"];
const [WIDTH, HEIGHT, MARGIN] = [1100, 380, 30];
const MOST_NAMED = 120;

function placeLots(lots) {
  const onGrid = lots.filter(({ easting, northing }) => easting !== null && northing !== null);
  if (onGrid.length) return onGrid.map((lot) => ({ lot, x: lot.easting, y: lot.northing }));
  const located = lots.filter(({ latitude, longitude }) => latitude !== null && longitude !== null);
  const narrowing = Math.cos((located[0]?.latitude * Math.PI) / 180);
  return located.map((lot) => ({ lot, x: lot.longitude * narrowing, y: lot.latitude }));
}

/** Lots that are not `wanted` are faint. Nothing is drawn unless they lie in at least two places. */
export function drawMap(lots, wanted) {
  const placed = placeLots(lots);
  const [xs, ys] = [placed.map(({ x }) => x), placed.map(({ y }) => y)];
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  if (!(east > west || north > south)) return null;
  const scale = Math.min((WIDTH - 2 * MARGIN) / (east - west), (HEIGHT - 2 * MARGIN) / (north - south));
  const isNamed = placed.length <= MOST_NAMED;
  const mark = ({ lot, x, y }) => {
    const at = [WIDTH / 2 + scale * (x - (east + west) / 2), HEIGHT / 2 - scale * (y - (north + south) / 2)];
    const letter = lot.type?.at(-1);
    const color = letter && COLORS[(letter.charCodeAt(0) - "A".charCodeAt(0)) % COLORS.length];
    return shape(
      "a",
      { href: lot.address, tabindex: -1, transform: `translate(${at})`, opacity: wanted.has(lot) ? 1 : 0.2 },
      shape("title", `${lot.name}: ${lot.type ?? "stands apart"}`),
      shape(letter ? "circle" : "circle.apart", { r: isNamed ? 9 : 4, fill: color }),
      isNamed && [shape("text", { y: 4 }, letter ?? "×"), shape("text", { y: -13 }, lot.name.slice(0, 12))],
    );
  };
  return [
    shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Map of the lots" }, placed.map(mark)),
    note(`${placed.length} lots have coordinates. North is up. A color and a letter show the type; a red ring, none.`),
  ];
}
