// The values to design with, and how far to trust them: the other methods, the unsure inputs and the remedies.

import { undoable } from "../dialogs.js";
import { button, element, fold, note, prose, symbols, table, term, words } from "../dom.js";
import { draft } from "../draft.js";
import { FEET, INCHES } from "../units.js";

export const MODES = ["center_lift", "edge_lift"];
export const LIFTS = MODES.flatMap((mode) => [`${mode}.e_m`, `${mode}.y_m`]);
export const liftHeadings = (numbers, at = "") =>
  LIFTS.map((path) => numbers.heading(`${words(path.split("_")[0])} ${path.slice(-3)}`, at + path));

const rowHeading = (label) => element("th", { scope: "row" }, term(label));

/** A design value is explained by its choice, and then by the steps of the site and the boring that gave it. */
function stepsBehind(study, path) {
  const site = study.at("site");
  const borings = (site.value("borings") ?? []).map((_, at) => site.at(`borings.${at}.parameters`));
  const gave = (part) => part.value(path) === study.value(`design_soil.${path}`);
  const sources = [site, borings.find(gave), study.at("seasonal")].filter((part) => part && gave(part));
  return [...sources.flatMap((part) => part.steps(path)), ...study.steps(`design_soil.${path}`).slice(0, 1)];
}

/** e_m and y_m in large type. `beside` holds more columns, each [its heading, a function from a mode to its cell]. */
export function liftTable(numbers, findSteps, beside = [], describeBasis = (path) => findSteps(path)[0]?.basis) {
  const cell = (path, quantity) => {
    const [steps, unit] = [findSteps(path), quantity[numbers.answer.units]];
    const basis = describeBasis(path);
    const badge = basis && element(`span.badge.${basis}`, term(basis));
    return element(
      basis === "unverified" ? "td.large.unverified" : "td.large",
      numbers.number(path, { steps, unit, basis }),
      " ",
      element("span.unit", unit),
      " ",
      badge,
    );
  };
  const row = (mode) => [
    rowHeading(words(mode)),
    cell(`${mode}.e_m`, FEET),
    cell(`${mode}.y_m`, INCHES),
    ...beside.map(([, of]) => of(mode)),
  ];
  const headings = ["", "Edge distance e_m", "Movement y_m", ...beside.map(([heading]) => heading)];
  return element("div.headline", table("", headings, MODES.map(row)));
}

const span = (study, path) =>
  element("td.span", study.text(`${path}.low`), " to ", study.text(`${path}.high`), ` ${study.unit(`${path}.low`)}`);

export function designValues(study) {
  const { suction_cases: cases, sensitivity, design_soil_source: source } = study.answer;
  const [used, other] = [cases.find((each) => each.used), cases.findIndex((each) => !each.used)];
  const inOtherCase = (mode) => {
    const path = `suction_cases.${other}.${mode}.y_m`;
    return element("td.whole", study.text(path), ` ${study.unit(path)}`);
  };
  const beside = [
    other >= 0 && ["y_m in the other case", inOtherCase],
    sensitivity.length > 0 && ["y_m, least sure input", (mode) => span(study, `sensitivity.0.${mode}`)],
  ];
  // The study's own, which the report prints too.
  const describeBasis = (path) => {
    const [mode, name] = path.split(".");
    return study.answer.design_values.find((each) => each.mode === mode)?.[`${name}_basis`];
  };
  const named = (each) => each.method.replace("_", "-");
  return [
    element("h3", "Values to design with"),
    liftTable(study.at("design_soil"), (path) => stepsBehind(study, path), beside.filter(Boolean), describeBasis),
    note(
      prose(source),
      used && ` The suction case is ${named(used)}; the other is ${named(cases[other])}.`,
      sensitivity.length > 0 && ` The least sure input: ${sensitivity[0].input}.`,
    ),
  ];
}

function methodTable(study) {
  const row = ({ label, used, center_lift, remark }, at) =>
    center_lift
      ? [
          [element(used ? "strong" : "span", label), element("div.note", prose(remark))],
          ...LIFTS.map((path) => study.text(`methods.${at}.${path}`)),
        ]
      : [label, element("td.note", { colspan: LIFTS.length }, prose(remark))];
  const rows = study.answer.methods.map(row);
  return rows.length > 0 && table("Every method on this site", ["", ...liftHeadings(study, "methods.0.")], rows, 1);
}

function sensitivityTable(study) {
  const row = ({ input, varied, settled_by }, at) => [
    [input, element("div.note", varied)],
    ...MODES.map((mode) => span(study, `sensitivity.${at}.${mode}`)),
    settled_by,
  ];
  const rows = study.answer.sensitivity.map(row);
  const headings = ["Input varied", "Center y_m", "Edge y_m", "What would settle it"];
  return (
    rows.length > 0 &&
    fold("sensitivity", symbols("How far y_m moves with each unsure input"), table("", headings, rows))
  );
}

function inputTable({ inputs }) {
  const row = ({ item, standing, detail }) => [item, element(`span.badge.${standing}`, term(standing)), prose(detail)];
  return (
    inputs.length > 0 && fold("standing", "What was measured, estimated and assumed", table("", null, inputs.map(row)))
  );
}

const REMEDIES = {
  fill: ["fill.depth", "Design on this fill"],
  barrier: ["barrier.depth", "Design with this barrier"],
};

function remedies({ recommendations, units }) {
  const item = ({ kind, text, depth, in_design_soil }) => {
    const [key, label] = REMEDIES[kind] ?? [];
    const adopt = () =>
      undoable(`The design now counts on the ${kind}, so it must be built.`, () => {
        draft.site[key] = { typed: depth, units };
      });
    return element(
      "li",
      prose(text),
      " ",
      key && !in_design_soil && depth > 0 && button(label, adopt, { class: "link" }),
    );
  };
  return (
    recommendations.length > 0 && [
      element("h3", "What to do about the movement"),
      element("ul.remedies", recommendations.map(item)),
    ]
  );
}

export const evidence = (study) => [
  methodTable(study),
  remedies(study.answer),
  sensitivityTable(study),
  inputTable(study.answer),
];
