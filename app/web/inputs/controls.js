// One control for each kind of field. Its id is its path in the draft, by which errors find it.

import { element } from "../dom.js";
import { announceEdit, draft } from "../draft.js";
import { helpFor } from "../help/terms.js";
import { FEET } from "../units.js";
import { formatEntry, makeEntry } from "./entries.js";

export const findUnit = (field) => field.quantity?.[draft.units] ?? "";

function box(field, entries, attributes) {
  const tag = field.kind === "series" || field.kind === "lines" ? "textarea" : "input";
  const isRound = draft.units === "si" && draft.design.round_millimetres && field.millimetres;
  const blank = isRound ? String(field.millimetres) : field.blank;
  const node = element(`${tag}.${field.kind}`, {
    ...attributes,
    placeholder: typeof blank === "number" ? formatEntry(field, makeEntry(field, blank, "us"), draft.units) : blank,
    // Never type="number": it hands over "1,5" as 15, or as nothing.
    inputmode: field.kind === "number" && field.quantity !== FEET && "decimal",
    rows: tag === "textarea" && 1,
    autocomplete: "off",
    oninput() {
      entries[field.key] = makeEntry(field, node.value, draft.units);
      announceEdit();
    },
  });
  node.value = formatEntry(field, entries[field.key], draft.units);
  return node;
}

function checkbox(checked, attributes, set) {
  const onchange = ({ target }) => {
    set(target.checked);
    announceEdit();
  };
  return element("input", { ...attributes, type: "checkbox", checked, onchange });
}

const flag = (field, entries, attributes) =>
  checkbox(Boolean(entries[field.key]), attributes, (checked) => (entries[field.key] = checked));

/** A saved choice that is no longer offered is still sent, so it must still show. */
const offered = ({ options }, chosen) => [
  ...options,
  ...chosen.filter((value) => !options.some(([known]) => known === value)).map((value) => [value, value]),
];

function choice(field, entries, attributes) {
  const chosen = entries[field.key] ?? "";
  const options = offered({ options: [...(field.blank === null ? [] : [["", field.blank]]), ...field.options] }, [
    chosen,
  ]);
  const onchange = ({ target }) => {
    entries[field.key] = options[target.selectedIndex][0];
    announceEdit();
  };
  const items = options.map(([value, label]) => element("option", { value, selected: value === chosen }, label));
  return element("select", { ...attributes, onchange }, items);
}

function choices(field, entries, attributes) {
  const chosen = () => entries[field.key] ?? [];
  const items = offered(field, chosen()).map(([value, label]) => {
    const set = (checked) =>
      (entries[field.key] = checked ? [...chosen(), value] : chosen().filter((v) => v !== value));
    return element("label", checkbox(chosen().includes(value), {}, set), label);
  });
  return element("div.choices", { ...attributes, role: "group", tabindex: -1 }, items.length ? items : field.blank);
}

const MAKERS = { flag, choice, choices };

/** `name` says which box this is, wherever it is spoken of away from its label. */
export function control(field, entries, path, name = field.label) {
  const attributes = {
    id: `${path}.${field.key}`,
    "aria-label": name,
    "aria-description": [findUnit(field), helpFor(field.label)].filter(Boolean).join(". "),
    "data-term": field.label,
  };
  return (MAKERS[field.kind] ?? box)(field, entries, attributes);
}
