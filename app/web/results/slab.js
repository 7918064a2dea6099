// The slab by the design equations, and the other methods beside them.

import { element, fold, note, prose, symbols, table, words } from "../dom.js";
import { listFields } from "../inputs/field.js";
import { COMPARISON, SIZED } from "../inputs/slab-fields.js";
import { tasks } from "../study/tasks.js";
import { FEET, INCHES } from "../units.js";
import { checkInWords, checkList, checkTables } from "./checks.js";
import { MODES } from "./evidence.js";
import { figure } from "./figures.js";
import { kindsTable } from "./kinds.js";
import { plain, ratio, rounded } from "./rounding.js";
import { remedies, section } from "./section.js";
import { verdictView } from "./verdict.js";
import { warningList } from "./warnings.js";

const METHOD_NAMES = {
  "pti-2008": "PTI 2008",
  "pti-1996": "PTI 1996",
  "wray-1978": "Wray 1978",
  sogad: "SOGAD",
  brab: "BRAB",
  "rigby-dekena": "Rigby and Dekena",
  "salas-serratosa": "Salas and Serratosa",
  "salas-serratosa-relieved": "Salas and Serratosa, relieved",
};
export const DIRECTIONS = ["long", "short"];
export const DEMANDS = ["moment", "shear", "deflection"];

const totals = ({ fact, job, value }) =>
  table("Loads and quantities", null, [
    fact("Total load", "total_load"),
    fact("Bearing pressure", "bearing_pressure"),
    fact("Jacking force", "stressing.jacking_force"),
    fact("Least strength to stress", "stressing.least_transfer_strength"),
    fact("Concrete", "quantities.concrete_volume"),
    value("stressing") && fact("Strand", "quantities.strand_length"),
    value("quantities.bar_weight") > 0 && fact("Bars", "quantities.bar_weight"),
    job.request.design.prices && fact("Cost, at your prices", "quantities.cost"),
  ]);

function demandTable(numbers) {
  const rows = MODES.filter((mode) => numbers.value(mode)).flatMap((mode) =>
    DIRECTIONS.map((direction) => [
      `${words(mode)}, ${direction}`,
      ...DEMANDS.map((name) => numbers.number(`${mode}.${direction}.${name}`)),
    ]),
  );
  const headings = DEMANDS.map((name) => numbers.heading(words(name), `center_lift.long.${name}`));
  return table("Service demands; deflection is before prestress", ["", ...headings], rows, 1);
}

function sizing({ sizing }) {
  const reasons = (sizing?.why_not_cheaper ?? []).map(({ field, reason }) => [
    SIZED.find(({ key }) => key === `slab.${field}`)?.label ?? words(field),
    reason,
  ]);
  return reasons.length > 0 && fold("sizing", "Why not less", table("", null, reasons));
}

function designedFor({ answer: { design_soil: soil, design_soil_source: source, design, units } }) {
  const of = (mode) => {
    const [e_m, y_m] = [rounded(soil[mode].e_m, FEET[units]), rounded(soil[mode].y_m, INCHES[units])];
    return `${mode.replace("_", " ")} e_m ${e_m} ${FEET[units]}, y_m ${y_m} ${INCHES[units]}`;
  };
  const lifts = design.method === "sogad" ? [] : MODES.filter((mode) => soil[mode]).map(of);
  return lifts.length > 0 && note(symbols(`Checked for ${lifts.join("; ")}. `), prose(source));
}

/** Fill or a barrier that the slab relies on must not be missed by one who reads only the verdict. */
const reliedOn = ({ recommendations }) =>
  recommendations.filter((each) => each.in_design_soil).map(({ text }) => element("p.caution", prose(text)));

/** What stands beside the plan. */
export function designView(task, study) {
  const [{ design, analysis }, numbers] = [task.answer, study.at("design")];
  return [
    verdictView(task),
    remedies(task.answer),
    reliedOn(task.answer),
    kindsTable(study),
    section(numbers, METHOD_NAMES[design.method]),
    analysis && checkList("By the plate", study.at("analysis")),
    checkList("By the equations", numbers),
    designedFor(task),
  ];
}

/** It has no colour and no verdict, since the plate may yet stiffen or fail it. */
export function provisionalView({ answer }) {
  if (!answer?.design) return null;
  const [{ slab, governing }, unit] = [answer.design, INCHES[answer.units]];
  const size =
    slab.form === "uniform"
      ? `${plain(slab.thickness)} ${unit} thick`
      : `${slab.ribs_long} long and ${slab.ribs_short} short ribs, ${plain(slab.rib_depth)} ${unit} deep`;
  return element(
    "div.provisional-slab",
    element("p", element("strong", "Provisional: "), `${size}.`),
    note(
      `By the equations alone, whose highest ratio is ${ratio(governing.ratio)}: ${checkInWords(governing).toLowerCase()}.`,
    ),
  );
}

export const detailView = (task, numbers) => [
  task.answer.design.verification && element("p", task.answer.design.verification.summary),
  element("div.pair", totals(numbers), demandTable(numbers)),
  checkTables("design", numbers, "The equations' checks"),
  sizing(task.answer.design),
  fold("foundation-plan", "The foundation plan, as it is printed", () =>
    figure("foundation-plan", "Foundation plan", task),
  ),
];

const findLabel = (path) => listFields(COMPARISON).find(({ key }) => key === path)?.label ?? path;

export function comparisonView({ answer }, numbers) {
  const paths = MODES.flatMap((mode) => DIRECTIONS.map((direction) => `${mode}.${direction}.moment`));
  const row = ({ method, needs, notes, governing }, at) => [
    METHOD_NAMES[method] ?? words(method),
    ...paths.map((path) => numbers.number(`methods.${at}.${path}`)),
    element(
      "td.remarks",
      // Never a pass: only the study gives a verdict.
      governing &&
        element(
          governing.passes ? "span" : "span.fails",
          `Highest ratio ${ratio(governing.ratio)}: ${checkInWords(governing).toLowerCase()}. `,
        ),
      needs.length > 0 && `Needs: ${needs.map(findLabel).join(", ")}. `,
      notes.join(" "),
    ),
  ];
  const headings = ["", "Center, long", "Center, short", "Edge, long", "Edge, short", element("th")];
  const said = new Set(tasks.whole.answer.warnings.map(({ code }) => code));
  const rows = answer.methods.map(row);
  // The service lists the newest edition last, where older callers do not trip on it.
  rows.unshift(
    ...rows.splice(
      answer.methods.findIndex(({ method }) => method === "pti-2008"),
      1,
    ),
  );
  return [
    table(numbers.heading("Service moments", `methods.0.${paths[0]}`), headings, rows, 1),
    note("The same slab and the same soil by each method. This has no part in the verdict or the report."),
    warningList(
      "comparison",
      answer.warnings.filter(({ code }) => !said.has(code)),
    ),
  ];
}
