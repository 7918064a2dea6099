// A finished subdivision: its types, its warnings, and a table of its lots to sort and filter.

import { button, byId, element, fill, fold, note, prose, refill, symbols, table } from "../dom.js";
import { download } from "../report/download.js";
import { fixed, plain, ratio, rounded } from "../results/rounding.js";
import { FEET, INCHES } from "../units.js";
import { drawMap } from "./map.js";

const OUTCOMES = { passes: "Passes", review: "Review", fails: "Fails", no_slab: "Stands apart", error: "Error" };
const MOST_ROWS = 300;
const inOrder = new Intl.Collator("en", { numeric: true }).compare;
const money = (cost) => (cost === null ? "" : fixed(cost, 0));

const liftColumns = (units) =>
  Object.entries({ center_lift: "Center lift", edge_lift: "Edge lift" }).flatMap(([mode, label]) =>
    Object.entries({ e_m: FEET[units], y_m: INCHES[units] }).map(([name, unit]) => ({
      heading: `${label} ${name} (${unit})`,
      value: (soil) => soil[mode]?.[name],
      show: (value) => rounded(value, unit),
    })),
  );

const sayWhy = ({ needs, reason, warnings }) =>
  needs ? reason : warnings.flatMap(({ accepted, code }) => (accepted ? [] : code.replaceAll("_", " "))).join(", ");

export function showResults(id, name, answer, accept) {
  const route = `subdivisions/${encodeURIComponent(id)}`;
  const lots = answer.lots.map((lot, number) => ({
    ...lot,
    number,
    address: lot.outcome !== "error" && `./?${new URLSearchParams({ subdivision: id, lot: number })}`,
  }));
  const tone = lots.every(({ outcome }) => outcome === "passes") ? "passes" : answer.types.length ? "review" : "fails";
  const file = (format) => button(format.toUpperCase(), () => download(`${route}/results?format=${format}`, {}));
  byId("results").hidden = false;
  fill(
    byId("outcome"),
    element(`p.verdict.${tone}`, name && `${name}: `, answer.summary),
    element("p.buttons", "Download", ["pdf", "xlsx"].map(file)),
    tabulateTypes(answer),
    listWarnings(answer.warnings, accept),
  );
  offerLots(lots, listColumns(answer, route), answer.types);
}

function tabulateTypes({ types, plans, units }) {
  const lifts = liftColumns(units);
  const typeRow = ({ name, lots, design_soil, slab, quantities }) => [
    name,
    String(lots.length),
    ...lifts.map(({ value, show }) => show(value(design_soil))),
    plain(slab.rib_depth ?? slab.thickness, 4),
    money(quantities.cost),
  ];
  const planRow = (plan) => [plan.name, ...[plan.cost, plan.one_type_fewer_costs, plan.one_type_more_saves].map(money)];
  const headings = ["Type", "Lots", ...lifts.map(({ heading }) => heading), `Depth (${INCHES[units]})`, "Cost of one"];
  return [
    table("Types", headings, types.map(typeRow), 1),
    table("Cost of the slabs", ["Plan", "Cost", "One type fewer adds", "One type more saves"], plans.map(planRow), 1),
    note("One type more or fewer is priced by the design equations alone."),
  ];
}

function listWarnings(warnings, accept) {
  const offer = (code) => {
    const box = element("input", { "aria-label": "Reason for accepting it", required: true, maxlength: 1000 });
    const onsubmit = (event) => {
      event.preventDefault();
      accept({ code, reason: box.value });
    };
    const form = element("form.buttons", { onsubmit }, box, element("button", "Accept and run again"));
    return fold(`accept-${code}`, "Accept for every lot, with a reason", form);
  };
  const item = ({ code, message, severity, accepted, cannot_be_accepted, places }) => {
    const mayAccept = accept && severity === "critical" && places.length > 0 && !cannot_be_accepted;
    return element("li", prose(message), accepted ? ` Accepted: ${accepted}` : mayAccept && offer(code));
  };
  const critical = warnings.filter(({ severity }) => severity === "critical");
  const lesser = warnings.filter(({ severity }) => severity !== "critical");
  return [
    critical.length > 0 && element("ul.alert", critical.map(item)),
    fold("lesser", `Cautions and notes (${lesser.length})`, element("ul", lesser.map(item))),
  ];
}

function listColumns({ units, lots }, route) {
  const onFill = { heading: `On fill (${FEET[units]})`, value: (lot) => lot.fill_depth, show: (depth) => plain(depth) };
  const fillColumns = [
    {
      heading: `Cheapest fill (${FEET[units]})`,
      value: (lot) => lot.cheapest_fill?.depth,
      show: (depth) => plain(depth),
    },
    { heading: "Cost with it", value: (lot) => lot.cheapest_fill?.cost, show: money },
  ];
  const summary = ({ name, number, address }) =>
    address &&
    button("PDF", () => download(`${route}/lots/${number}/summary`, {}), {
      class: "link",
      "aria-label": `Summary of lot ${name}`,
    });
  return [
    {
      heading: "Lot",
      value: ({ name }) => name,
      show: (name, { address }) => (address ? element("a", { href: address }, name) : name),
    },
    { heading: "Plan", value: ({ plan }) => plan },
    { heading: "Type", value: ({ type }) => type },
    {
      heading: "Outcome",
      value: ({ outcome }) => OUTCOMES[outcome],
      show: (words, { outcome }) => element(`td.${outcome}`, words),
    },
    ...liftColumns(units),
    ...(lots.some(({ fill_depth }) => fill_depth) ? [onFill] : []),
    { heading: "Ratio", value: (lot) => lot.ratio, show: ratio },
    { heading: "Cost", value: ({ cost }) => cost, show: money },
    ...(lots.some(({ cheapest_fill }) => cheapest_fill) ? fillColumns : []),
    { heading: "Why", value: sayWhy, show: prose },
    { heading: "Summary", value: ({ number }) => number, show: (_, lot) => summary(lot) },
  ];
}

function offerLots(lots, columns, types) {
  const select = (label, options) =>
    element(
      "select",
      { "aria-label": label, onchange: () => draw() },
      [["", `Every ${label.toLowerCase()}`], ...options].map(([value, words]) => element("option", { value }, words)),
    );
  const search = element("input", { type: "search", "aria-label": "Find a lot or a plan", placeholder: "Lot or plan" });
  const outcomes = select("Outcome", Object.entries(OUTCOMES));
  const kinds = select(
    "Type",
    types.map(({ name }) => [name, name]),
  );
  const order = { column: undefined, sign: 1, most: MOST_ROWS };

  const isWanted = ({ name, plan, outcome, type }) =>
    `${name} ${plan ?? ""}`.toLowerCase().includes(search.value.trim().toLowerCase()) &&
    ["", outcome].includes(outcomes.value) &&
    ["", type].includes(kinds.value);

  function compare(...pair) {
    const [one, other] = pair.map((lot) => order.column.value(lot) ?? "");
    // Blanks go last either way.
    if (one === "" || other === "") return Number(one === "") - Number(other === "");
    return order.sign * (typeof one === "number" ? one - other : inOrder(one, other));
  }

  function heading(column, at) {
    const sort = () => {
      Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
      draw();
    };
    const sorted = order.column === column && (order.sign > 0 ? "ascending" : "descending");
    return element(
      "th",
      { "aria-sort": sorted },
      button(symbols(column.heading), sort, { class: "link", id: `sort-${at}` }),
    );
  }

  function draw() {
    const wanted = lots.filter(isWanted);
    if (order.column) wanted.sort(compare);
    const row = (lot) =>
      columns.map(({ value, show = String }) => ((value(lot) ?? "") === "" ? "" : show(value(lot), lot)));
    const showAll = () => {
      order.most = Infinity;
      draw();
    };
    refill(
      byId("lots"),
      table(`Lots (${wanted.length} of ${lots.length})`, columns.map(heading), wanted.slice(0, order.most).map(row)),
      wanted.length > order.most && element("p", `The first ${order.most} are shown. `, button("Show all", showAll)),
      note("Select a lot's name to open it as a study."),
    );
    fill(byId("map"), drawMap(lots, new Set(wanted)));
  }

  search.oninput = draw;
  fill(byId("filters"), search, outcomes, kinds);
  draw();
}
