// The drawing's lines and candidate shapes, in the plan's units.

import { draft } from "../draft.js";
import { drawingCandidates, drawingUnits, lineworkReader } from "../files/drawing.js";
import { convert, FEET } from "../units.js";
import { times } from "./geometry.js";

const FEET_IN = {
  in: 1 / 12,
  ft: 1,
  us_survey_ft: 1200 / 3937 / 0.3048,
  yd: 3,
  mm: 1 / 304.8,
  cm: 1 / 30.48,
  m: 1 / 0.3048,
};
const NOTHING = { lines: [], points: [] };

let last = NOTHING;

/** {lines, points}. It is the same object for as long as nothing changes. */
export function underlay() {
  const { answer } = lineworkReader;
  if (!answer) return NOTHING;
  const factor = convert(FEET_IN[drawingUnits() ?? "ft"], FEET, "us", draft.units);
  if (last.answer !== answer || last.factor !== factor) {
    const lines = answer.layers.flatMap(({ lines }) => lines.map((line) => line.map((point) => times(point, factor))));
    last = { answer, factor, lines, points: lines.flat() };
  }
  return last;
}

/** Each lies on the lines that draw it, in whichever units it would be read. The smallest comes last, and on top. */
export function candidateShapes() {
  const placed = ({ id, label, outline, area, drawing_units }, rank) => {
    const factor = FEET_IN[drawingUnits()] / FEET_IN[drawing_units];
    return { id, label, rank, area: area * factor ** 2, outline: outline.map((corner) => times(corner, factor)) };
  };
  const shapes = drawingCandidates().map(placed);
  return shapes.sort((a, b) => (Math.abs(a.area / b.area - 1) < 1e-6 ? b.rank - a.rank : b.area - a.area));
}
