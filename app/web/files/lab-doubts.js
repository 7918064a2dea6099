// What the reader of a laboratory file was unsure of, and the means to settle it.

import { button, element, fold, note } from "../dom.js";
import { redrawInputs } from "../draft.js";
import { makeEntry } from "../inputs/entries.js";
import { IMPORT_OPTIONS } from "../inputs/soil-fields.js";
import { setReadingOption } from "./lab.js";

/** A choice goes where the user can see it and take it back: into its box, or into a list of the user's own. */
function settle(record, { option, key }, value) {
  if (key !== null) return setReadingOption(record, option, key, value);
  const field = IMPORT_OPTIONS.find((each) => each.key === option);
  record.options[option] = field.kind === "flag" ? value === "true" : makeEntry(field, value, record.units);
  return redrawInputs();
}

export function offer(record, choice) {
  // A choice with no key is an option of the whole import, though it stands beside one doubt.
  const label = choice.key === null ? `${choice.label}, for the whole file` : choice.label;
  if (choice.value !== null) return button(label, () => settle(record, choice, choice.value));
  const box = element("input", { "aria-label": choice.label, size: 7, required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    settle(record, choice, box.value);
  };
  return element("form", { onsubmit }, element("span.note", label), box, element("button", "Set"));
}

function doubtItem(record, { code, severity, message, table, line, column, heading, choices }) {
  const place = [table, line && `line ${line}`, column && `column ${column}`, heading && `“${heading}”`]
    .filter(Boolean)
    .join(", ");
  return element(
    `li.${severity}`,
    { "data-doubt": code },
    element("p", place && element("strong", `${place[0].toUpperCase()}${place.slice(1)}: `), message),
    choices.length
      ? element(
          "div.buttons",
          choices.map((choice) => offer(record, choice)),
        )
      : note("Correct the cell under How to read it, or correct the file."),
  );
}

export function doubtList(record, path) {
  const { doubts = [], counts } = record.reading;
  if (!doubts.length) return null;
  const critical = doubts.filter(({ severity }) => severity === "critical").length;
  const title = `Doubts to settle: ${counts.doubts}${critical ? `, of which ${critical} critical` : ""}`;
  const items = element(
    "ul.doubts",
    doubts.map((doubt) => doubtItem(record, doubt)),
  );
  const more = counts.doubts > doubts.length && note(`These are the gravest ${doubts.length}.`);
  return fold(`${path}-doubts`, title, [items, more], critical > 0 || doubts.length <= 3);
}

export function correctionList(record) {
  const item = ([cell, value]) =>
    element(
      "li",
      `Cell ${cell}: ${value ? `“${value}”` : "left out"} `,
      button("Forget", () => setReadingOption(record, "corrections", cell)),
    );
  const cell = element("input", { "aria-label": "Cell", placeholder: "D3, or Lab!D3" });
  const value = element("input", { "aria-label": "What it should hold", placeholder: "Its value" });
  const correct = () => cell.value.trim() && setReadingOption(record, "corrections", cell.value.trim(), value.value);
  return [
    element("ul.plain", Object.entries(record.corrections ?? {}).map(item)),
    element("div.buttons", cell, value, button("Correct this cell", correct)),
  ];
}
