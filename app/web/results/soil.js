// The soil's movement: of one boring, of several, and by the seasonal model.

import { undoable } from "../dialogs.js";
import { button, element, fold, formatCount, note, table, term, words } from "../dom.js";
import { draft } from "../draft.js";
import { goTo } from "../inputs/errors.js";
import { LAYER } from "../inputs/soil-fields.js";
import { findBoxPath } from "../study/request.js";
import { getVerdictTask } from "../study/tasks.js";
import { INDEX } from "./climate.js";
import { designValues, evidence, LIFTS, liftHeadings, liftTable, MODES } from "./evidence.js";
import { figures } from "./figures.js";
import { plain } from "./rounding.js";
import { verdictView } from "./verdict.js";
import { warningList } from "./warnings.js";

const MOST_BORINGS_UNFOLDED = 12;

function conditions({ fact, job, value }) {
  const climate = [
    // An index from monthly weather reaches the service as given, but its working is under Site.
    !job.request.climate && fact("Thornthwaite index I_m", "thornthwaite_index", INDEX),
    fact("Equilibrium suction", "suction_pf"),
    fact("Moisture velocity", "velocity"),
    fact("Active depth", "active_depth"),
    value("ibc_screen") && [
      element("th", { scope: "row" }, term("Building code's screen")),
      element("td", { colspan: 3 }, words(value("ibc_screen"))),
    ],
  ];
  const swell = [
    fact("Swell potential", "effective_swell.total_swell_potential"),
    fact("Correction", "effective_swell.total_swell_correction"),
    fact("Effective swell", "effective_swell.effective_swell"),
    fact("Effective shrink", "effective_swell.effective_shrink"),
    fact("Unsupported length", "effective_swell.unsupported_length"),
  ];
  return element(
    "div.pair",
    climate.some(Boolean) && table("Conditions", null, climate),
    swell.some(Boolean) && table("SOGAD", null, swell),
  );
}

/** What y_m does not tell: the deep heave, and whether a slab on the ground suits the site at all. */
function ground({ fact, value }) {
  const said = (label, text) => [element("th", { scope: "row" }, term(label)), element("td", { colspan: 3 }, text)];
  const rows = [
    value("foundation_type") && said("Kind of foundation", words(value("foundation_type"))),
    fact("Heave", "heave") ?? said("Heave", "Not known"),
    fact("Heave limit", "heave_limit"),
    fact("Fill for the target", "replacement.depth", { format: (depth) => plain(depth, 4) }),
    value("replacement.depth") > 0 &&
      (fact("Heave on that fill", "replacement.heave") ?? said("Heave on that fill", "Not known")),
    fact("Effective PI", "effective_pi"),
    fact("Groundwater depth", "groundwater_depth"),
  ];
  return element("div.pair", table("The ground", null, rows));
}

const CLASSIFIED = {
  uscs_group: "USCS",
  mineral: "Mineral",
  fine_clay_percent: "Fine clay",
  activity_ratio: "Ac",
  cation_exchange_activity: "CEAc",
};
const findLabel = (key) => LAYER.find((field) => field.key === key)?.label ?? words(key);

function layerTable(numbers) {
  const index = numbers.value("suction_case") ? "volumetric_suction_compression_index" : "suction_compression_index";
  const columns = { ...CLASSIFIED, [index]: findLabel(index) };
  const estimated = ({ estimated, untested, values_from: from }) =>
    untested ? `All, from ${from === null ? "other clay" : `layer ${from + 1}`}` : estimated.map(findLabel).join(", ");
  const row = (layer, at) => [
    layer.name || `Layer ${at + 1}`,
    element("td.whole", `${plain(layer.top, 4)}–${plain(layer.bottom, 4)}`),
    ...Object.keys(columns).map((key) =>
      key === "mineral" && layer.non_plastic ? "non-plastic" : numbers.number(`layers.${at}.${key}`),
    ),
    element("td", estimated(layer)),
  ];
  const headings = Object.entries({ top: "Depth", ...columns }).map(([key, label]) =>
    numbers.heading(label, `layers.0.${key}`),
  );
  const layers = numbers.value("layers");
  return layers.length > 0 && table("Layers", ["", ...headings, element("th", term("Estimated"))], layers.map(row), 4);
}

function scenarioTable(numbers) {
  if (!numbers.value("scenarios")) return null;
  const cases = {
    normal_year: numbers,
    ...Object.fromEntries(
      ["dry_year", "wet_year", "irrigation"].map((name) => [name, numbers.at(`scenarios.${name}`)]),
    ),
  };
  const row = ([name, each]) => [
    words(name),
    each.number("thornthwaite_index", INDEX),
    ...LIFTS.map((path) => each.number(path)),
  ];
  const largest = (path) => {
    const from = Object.values(cases).find((each) => each.value(path) === numbers.value(`scenarios.envelope.${path}`));
    return numbers.number(`scenarios.envelope.${path}`, { steps: from?.steps(path) });
  };
  const rows = [...Object.entries(cases).map(row), [element("th", term("Envelope")), "", ...LIFTS.map(largest)]];
  return table("Scenarios", ["", "Index", ...liftHeadings(numbers)], rows, 1);
}

function rangeTable(numbers) {
  const modes = MODES.filter((mode) => numbers.value(`ranges.${mode}`));
  const row = (mode) => {
    const { name, share } = numbers.value(`ranges.${mode}.influences.0`) ?? {};
    const driver = name && `${name}, ${Math.round(share)} %`;
    return [words(mode), ...["p10", "p50", "p90"].map((name) => numbers.number(`ranges.${mode}.${name}`)), driver];
  };
  const headings = ["", "10th", "Median", "90th", "Largest share of the variance"];
  return (
    modes.length > 0 && table(numbers.heading("Percentiles of y_m", "center_lift.y_m"), headings, modes.map(row), 1)
  );
}

const oneBoring = (numbers) => [conditions(numbers), layerTable(numbers), scenarioTable(numbers), rangeTable(numbers)];

function everyBoring(numbers) {
  const borings = numbers.value("borings");
  const swells = Boolean(numbers.value("effective_swell"));
  const paths = [...LIFTS, ...(swells ? ["effective_swell.effective_swell"] : [])];
  const row = ({ name, error }, at) =>
    error
      ? [
          name,
          element(
            "td.fails",
            { colspan: paths.length },
            "Not computed. ",
            button(error.message, () => goTo(`borings.${at}.${error.field}`), { class: "link" }),
          ),
        ]
      : [name, ...paths.map((path) => numbers.number(`borings.${at}.parameters.${path}`))];
  const headings = [
    "",
    ...liftHeadings(numbers),
    ...(swells ? [numbers.heading("Effective swell", paths.at(-1))] : []),
  ];
  const details = ({ name, error }, at) =>
    !error && fold(`result-${name}`, `${name} in detail`, () => oneBoring(numbers.at(`borings.${at}.parameters`)));
  const content = () => [table("", headings, borings.map(row), 1), borings.map(details)];
  return fold("borings", "Each boring", content, borings.length <= MOST_BORINGS_UNFOLDED);
}

function leftOutAlert(site) {
  if (site.complete !== false) return null;
  const names = site.borings.filter(({ error }) => error).map(({ name }) => name);
  const remove = () =>
    undoable(`${formatCount(names.length, "boring")} removed.`, () => {
      draft.borings = draft.borings.filter(({ name }) => !names.includes(name));
    });
  const message = `Incomplete: these values leave out ${names.join(", ")}, which might govern. `;
  return element("p.alert", { role: "alert" }, message, button("Remove them", remove, { class: "link" }));
}

/** Once there is a slab, the warnings stand at its verdict. The critical ones of the soil can still be read here. */
function soilWarnings(task) {
  if (task === getVerdictTask()) return verdictView(task);
  const critical = task.answer.warnings.filter(({ severity }) => severity === "critical");
  const title = element("span.fails", `${formatCount(critical.length, "critical warning")} about these values`);
  return critical.length > 0 && fold("soil-warnings", title, warningList("soil", critical, findBoxPath));
}

export function siteView(task, study) {
  const site = study.at("site");
  const titles = {
    mounds: "Mounds",
    "suction-profiles": "Suction profiles",
    "soil-comparison": "Methods",
    "mineral-chart": "Mineral chart",
    "plasticity-chart": "Plasticity chart",
  };
  const asked = Boolean(site.value("scenarios") || site.value("ranges"));
  return [
    leftOutAlert(task.answer.site),
    designValues(study),
    soilWarnings(task),
    ground(site),
    evidence(study),
    site.value("borings") ? everyBoring(site) : fold(`boring-${asked}`, "The boring in detail", oneBoring(site), asked),
    figures("site", task, titles),
  ];
}

export function seasonalView(_, numbers) {
  const rows = [
    numbers.fact("Barrier depth", "barrier_depth"),
    numbers.fact("Equilibrium suction", "suction_pf"),
    numbers.fact("Depth of constant suction", "equilibrium_depth"),
  ];
  return [
    numbers.value("target_reached") === false && element("p.alert", "No barrier reaches the target."),
    liftTable(numbers, (path) => numbers.steps(path)),
    table("", null, rows),
    note("The slab uses these values only if you choose them under Method and soil."),
  ];
}
