// The line under the toolbar: the way to each section, how it stands, and the verdict.

import { byId, element, formatCount, refill, symbols } from "../dom.js";
import { draft } from "../draft.js";
import { getVerdictTask, tasks } from "../study/tasks.js";
import { INCHES } from "../units.js";
import { fixed, rounded } from "./rounding.js";

function movement({ design_soil: { center_lift, edge_lift }, units }) {
  const both = [center_lift, edge_lift].map(({ y_m }) => rounded(y_m, INCHES[units])).join(" / ");
  return element("span", { title: "Center lift / edge lift" }, symbols(`y_m ${both} ${INCHES[units]}`));
}

function standing({ state, answer, errors }, describe = () => null) {
  if (errors.length) return element("span.fails", formatCount(errors.length, "error"));
  if (state === "done") return describe(answer);
  return (state === "running" || state === "waiting") && "…";
}

function verdictLink() {
  const verdict = getVerdictTask().answer?.verdict;
  if (!verdict) return element("span.outcome", "No verdict yet");
  return element(`a.outcome.${verdict.outcome}`, { href: "#verdict", id: "to-verdict" }, verdict.headline);
}

export function drawStanding() {
  const link = (id, label, state) => element("a", { href: `#${id}`, id: `to-${id}` }, element("b", label), " ", state);
  const index = standing(tasks.climate, ({ index }) => symbols(`I_m ${fixed(index, 0)}`));
  const ofBorings = [
    link("climate", "Site", index),
    link("layers", "Borings", draft.borings.length > 1 && draft.borings.length),
    link("site", "Soil", standing(tasks.soil, movement)),
  ];
  refill(
    byId("standing"),
    link("design", "Slab", standing(tasks.whole)),
    draft.start === "report" ? link("reported", "Soil") : ofBorings,
    link("downloads", "Report"),
    verdictLink(),
  );
}
