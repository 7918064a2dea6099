// The plate's results as bands of colour, and the value at a point.

import { plain, rounded } from "../results/rounding.js";
import { band, contains, cross, dot, heading, minus } from "./geometry.js";

export const FIELDS = {
  deflection: "Deflection",
  stress_long: "Strip stress, long",
  stress_short: "Strip stress, short",
  compression_long: "Strip compression, long",
  compression_short: "Strip compression, short",
  pressure: "Soil pressure",
  contact: "Contact",
};
const MOST_BANDS = 9;
// Red, green and blue at even steps. Both read in grey, and to an eye that confuses red with green.
const RISING = [
  [255, 250, 215],
  [170, 220, 185],
  [75, 175, 195],
  [55, 110, 175],
];
const ABOUT_ZERO = [
  [70, 130, 190],
  [247, 247, 243],
  [215, 85, 60],
];

function colourAt(stops, share) {
  const place = Math.min(Math.max(share, 0), 0.999) * (stops.length - 1);
  const [from, to] = stops.slice(Math.floor(place));
  return `rgb(${from.map((value, at) => Math.round(value + (to[at] - value) * (place % 1))).join(" ")})`;
}

/** A cell is {corners, valueAt}: a polygon of [x, y, value], over which the value is linear. */
function meshCells({ x, y, triangles }, values) {
  return triangles.map((triangle) => {
    const corners = triangle.map((at) => [x[at], y[at], Number(values[at])]);
    const weight = (point, at) => cross(minus(corners.at(at - 2), point), minus(corners.at(at - 1), point));
    const valueAt = (point) =>
      corners.reduce((sum, [, , value], at) => sum + value * weight(point, at), 0) / weight(corners[0], 0);
    return { corners, valueAt };
  });
}

/**
 * Between each two sections of a strip, the stress that `pickFace` takes of its top and bottom. The checks judge a
 * strip's whole section, rib and slab together, so there is one value across it.
 */
function stripCells({ start, end, outline, sections: { distance, top_stress, bottom_stress } }, pickFace) {
  const along = (point) => dot(minus(point, start), heading(start, end));
  const measured = outline.map((corner) => [...corner, along(corner)]);
  const worse = top_stress.map((top, at) => pickFace(top, bottom_stress[at]));
  return distance.slice(1).flatMap((far, at) => {
    const near = distance[at];
    const readAt = (values, point) =>
      values[at] + ((values[at + 1] - values[at]) * (along(point) - near)) / (far - near);
    const corners = far > near ? band(measured, near, far).map(([x, y]) => [x, y, readAt(worse, [x, y])]) : [];
    const facesAt = (point) => ({ top: readAt(top_stress, point), bottom: readAt(bottom_stress, point) });
    return corners.length ? { corners, facesAt } : [];
  });
}

/** Round limits that take in every value. */
function chooseLevels(values) {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const rough = (high - low || Math.abs(high) || 1) / (MOST_BANDS - 1);
  const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, at) => (first + at) * step);
}

function buildBands(cells, aboutZero) {
  const levels = chooseLevels(cells.flatMap(({ corners }) => corners.map((corner) => corner[2])));
  const reach = Math.max(-levels[0], levels.at(-1));
  return levels.slice(1).map((high, at) => ({
    low: levels[at],
    high,
    label: `${plain(levels[at], 4)} to ${plain(high, 4)}`,
    colour: aboutZero
      ? colourAt(ABOUT_ZERO, 0.5 + (levels[at] + high) / 4 / reach)
      : colourAt(RISING, (at + 0.5) / (levels.length - 1)),
  }));
}

const CONTACT = [
  { low: -1, high: 0.5, label: "Clear of the soil", colour: "rgb(244 190 130)" },
  { low: 0.5, high: 2, label: "On the soil", colour: "rgb(190 215 235)" },
];
const SENSES = {
  deflection: ", downward",
  stress: ", tension positive. One value across each design strip, in its face with more tension.",
  compression: ", tension positive. One value across each design strip, in its face with more compression.",
};

/** One result of one mode: {title, bands, borders, read(point)}, each band with its `pieces`. Undefined where there is none. */
export function buildField(analysis, mode, name) {
  const [result, [kind, direction]] = [analysis[mode], name.split("_")];
  const strips = result.strips.filter((strip) => strip.direction === direction);
  const pickFace = kind === "compression" ? Math.min : Math.max;
  const cells = direction
    ? strips.flatMap((strip) => stripCells(strip, pickFace))
    : meshCells(analysis.mesh, result.fields[name]);
  if (!cells.length) return undefined;
  const unit = analysis.legend[direction ? `${mode}.strips.sections.top_stress` : `${mode}.fields.${name}`];
  const piecesIn = ({ low, high }) =>
    cells.map(({ corners }) => band(corners, low, high)).filter((piece) => piece.length > 2);
  const inWords = (value) =>
    unit ? `${FIELDS[name]} ${rounded(value, unit)} ${unit}` : CONTACT[Number(value >= 0.5)].label;
  const facesInWords = ({ top, bottom }) =>
    `Strip's top ${rounded(top, unit)} ${unit}, bottom ${rounded(bottom, unit)} ${unit}`;
  const leftOut = direction && result.oblique_ribs.length ? " Sloping ribs are checked, but not coloured." : "";
  return {
    title: unit ? `${FIELDS[name]} (${unit})${SENSES[kind] ?? ""}${leftOut}` : FIELDS[name],
    borders: strips.map(({ outline }) => outline),
    bands: (unit ? buildBands(cells, Boolean(direction)) : CONTACT).map((each) => ({
      ...each,
      pieces: piecesIn(each),
    })),
    read(point) {
      const cell = cells.find(({ corners }) => contains(corners, point));
      return cell && (direction ? facesInWords(cell.facesAt(point)) : inWords(cell.valueAt(point)));
    },
  };
}
