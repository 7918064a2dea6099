// A post-tensioned slab and one with bars alone, priced side by side.

import { element, note, table, term } from "../dom.js";
import { BARS, SIZED } from "../inputs/slab-fields.js";
import { plain } from "./rounding.js";

const QUANTITIES = { concrete_volume: "Concrete", strand_length: "Strand", bar_weight: "Bars" };

/** Never green: only the study gives a verdict. */
function outcome({ passes, unchecked }) {
  if (passes) return "Pass";
  return element("span.fails", unchecked.length ? "Not shown to pass" : "Fail");
}

export function kindsTable(study) {
  const kinds = study.answer.slab_kinds;
  if (!kinds.length) return null;
  const columns = kinds.map((_, at) => study.at(`slab_kinds.${at}`));
  const row = (label, path, show) =>
    columns.some((kind) => kind.value(path)) && [
      element("th", { scope: "row" }, study.heading(label, `slab_kinds.0.${path}`)),
      ...columns.map((kind) => (kind.value(path) ? show(kind, path) : "–")),
    ];
  const asChosen = (kind, path) => (typeof kind.value(path) === "string" ? kind.value(path) : plain(kind.value(path)));
  const asWorkedOut = (kind, path) => kind.text(path);
  const heading = ({ post_tensioned }, at) => [
    post_tensioned ? "Tendons" : "Bars",
    at === 0 && element("div", "(this design)"),
  ];
  const isPriced = Boolean(study.job.request.design.prices);
  return element(
    "div",
    { id: "slab-kinds" },
    table(
      `Tendons beside bars, at ${isPriced ? "your" : "placeholder"} prices`,
      [element("td"), ...kinds.map(heading)],
      [
        row("Cost", "quantities.cost", asWorkedOut),
        [element("th", { scope: "row" }, term("Checks")), ...kinds.map(outcome)],
        ...Object.entries(QUANTITIES).map(([name, label]) => row(label, `quantities.${name}`, asWorkedOut)),
        ...[...SIZED, ...BARS].map(({ key, label }) => row(label, key, asChosen)),
      ],
      1,
    ),
    note(
      isPriced && "A price shown in grey is a placeholder. ",
      "The verdict, the warnings and the plan are for this design only.",
    ),
  );
}
