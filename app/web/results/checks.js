// Checks as demand against capacity, for the design equations and the plate alike.

import { button, byId, element, fold, table, term, words } from "../dom.js";
import { show } from "../plan/view.js";
import { fixed, ratio } from "./rounding.js";

export const describeCase = ({ mode, direction }) => [mode?.replace("_", " "), direction].filter(Boolean).join(", ");

export const checkInWords = (check) => [words(check.name), describeCase(check)].filter(Boolean).join(", ");

const worstAmong = (checks) => checks.reduce((a, b) => (b.ratio > a.ratio ? b : a));

// The result that shows best why a check of the plate governs. The rest are of stress.
const SHOWN_BY = { deflection: "deflection", slope: "deflection", bearing: "pressure", pad_bearing: "pressure" };

/** A check's name, which marks on the plan where it governs. */
function placeButton(numbers, check) {
  const mark = () => {
    const rectangle = numbers.value(`rectangles.${check.rectangle}.corners`);
    const label = `${checkInWords(check)}: ${ratio(check.ratio)}`;
    const stress = check.name.startsWith("moment_compression") ? "compression" : "stress";
    const field = SHOWN_BY[check.name] ?? (check.direction ? `${stress}_${check.direction}` : "");
    // A check on the mound comes from a second analysis, whose results the answer does not hold.
    const result =
      !check.name.endsWith("_on_mound") &&
      check.at &&
      numbers.value(`${check.mode}.fields`) &&
      numbers.value(`${check.mode}.mesh`) === undefined;
    show({
      marked: { check, rectangle, label, signal: numbers.signal },
      field: result ? field : "",
      fits: true,
      ...(result && { mode: check.mode }),
    });
    byId("plan").scrollIntoView({ block: "nearest" });
  };
  return button(term(words(check.name)), mark, { class: "link", title: "Show where it governs" });
}

function showRatio(numbers, path) {
  const steps = ["ratio", "demand", "capacity"].flatMap((name) => numbers.steps(`${path}.${name}`).slice(0, 1));
  return numbers.number(`${path}.ratio`, { format: ratio, steps });
}

/** `checks` are [path, check] pairs. */
function checkTable(caption, numbers, checks) {
  const manyRectangles = numbers.value("rectangles")?.length > 1;
  const row = ([path, check]) => {
    const { unit, rectangle = null, at } = check;
    const where = at
      ? ` at ${at.map((value) => fixed(value, 1)).join(", ")} ${numbers.unit(`${path}.at`)}`
      : manyRectangles && rectangle !== null && `, rectangle ${rectangle + 1}`;
    return [
      placeButton(numbers, check),
      [describeCase(check), where && element("span.note", where)],
      numbers.number(`${path}.demand`, { unit }),
      numbers.number(`${path}.capacity`, { unit }),
      element("td.unit", unit),
      showRatio(numbers, path),
      element(
        `td.${check.passes ? "passes" : "fails"}`,
        element("meter", { value: check.ratio, "aria-hidden": "true" }),
        check.passes ? "OK" : "Fails",
      ),
    ];
  };
  return element(
    "div.checks",
    table(caption, ["Check", "Case", "Demand", "Capacity", "", "Ratio", ""], checks.map(row), 2),
  );
}

/** A part's checks as [path, check] pairs: all of them, and the worst case of each with every failure. */
function listChecks(numbers) {
  const all = numbers.value("checks").map((check, at) => [`checks.${at}`, check]);
  const findWorstCheck = (name) => worstAmong(numbers.value("checks").filter((check) => check.name === name));
  return [all, all.filter(([, check]) => !check.passes || check === findWorstCheck(check.name))];
}

export function checkTables(key, numbers, title) {
  const [all, worst] = listChecks(numbers);
  return [
    checkTable(`${title}: the worst case of each, and every failure`, numbers, worst),
    worst.length < all.length && fold(`${key}-checks`, `All ${all.length} checks`, checkTable("", numbers, all)),
  ];
}

/** The same in brief, to stand beside the plan: the highest ratio first. */
export function checkList(title, numbers) {
  const row = ([path, check]) => [
    element("td", placeButton(numbers, check), " ", element("span.note", describeCase(check))),
    element(check.passes ? "td.number" : "td.number.fails", !check.passes && "Fails ", showRatio(numbers, path)),
  ];
  const worst = listChecks(numbers)[1].sort(([, a], [, b]) => b.ratio - a.ratio);
  return element("div.checks", table(title, null, worst.map(row)));
}
