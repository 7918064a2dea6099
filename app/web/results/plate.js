// The plate analysis.

import { element, table, words } from "../dom.js";
import { checkTables } from "./checks.js";
import { MODES } from "./evidence.js";
import { figures } from "./figures.js";
import { DEMANDS, DIRECTIONS } from "./slab.js";

const OVERALL = {
  max_deflection: "Largest deflection",
  differential_deflection: "Differential deflection",
  max_pressure: "Peak pressure, local",
  edge_pressure: "Pressure under the edge",
  contact_percent: "Area in contact",
  gap: "Gap at the edge",
  edge_displacement: "Edge displacement",
  total_load: "Total load",
  total_reaction: "Total reaction",
};

function overallTable(numbers, modes) {
  const row = ([key, label]) =>
    modes.some((mode) => (numbers.value(`${mode}.${key}`) ?? null) !== null) && [
      numbers.heading(label, `${modes[0]}.${key}`),
      ...modes.map((mode) => numbers.number(`${mode}.${key}`)),
    ];
  return table("", ["", ...modes.map(words)], Object.entries(OVERALL).map(row), 1);
}

function demandTable(numbers, modes) {
  const both = (path, name) => [
    numbers.number(`${path}.${name}`),
    element("span.beside", " (", numbers.number(`${path}.equations.${name}`), ")"),
  ];
  const rows = modes.flatMap((mode) =>
    DIRECTIONS.map((direction) => [
      `${words(mode)}, ${direction}`,
      ...DEMANDS.map((name) => both(`${mode}.${direction}`, name)),
    ]),
  );
  const headings = DEMANDS.map((name) => numbers.heading(words(name), `${modes[0]}.long.${name}`));
  return table("The plate's demands (and the design equations')", ["", ...headings], rows, 1);
}

export function analysisView(task, numbers) {
  const answer = task.answer.analysis;
  const modes = MODES.filter((mode) => answer[mode]);
  const titles = modes.map((mode) => [`strip-moments?mode=${mode}`, `Moments, ${mode.replace("_", " ")}`]);
  return [
    overallTable(numbers, modes),
    demandTable(numbers, modes),
    checkTables("analysis", numbers, "The plate's checks"),
    figures("analysis", task, Object.fromEntries(titles)),
  ];
}
