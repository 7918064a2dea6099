// Lays controls out: as labelled lines, and in groups.

import { element, fold, note, symbols, term } from "../dom.js";
import { control, findUnit } from "./controls.js";
import { isBlank } from "./entries.js";
import { errorSlot } from "./errors.js";
import { grid } from "./grid.js";

export function line(field, entries, path) {
  if (field.kind === "rows") return grid(field, entries, path);
  return element(
    `div.line.holds-errors.of-${field.kind}`,
    element("label", { for: `${path}.${field.key}` }, term(field.label)),
    control(field, entries, path),
    element("span.unit", findUnit(field)),
    errorSlot(),
  );
}

export function form(groups, entries, path) {
  return groups.map(({ title, fields, note: remark, folded }) => {
    const content = [fields.map((field) => line(field, entries, path)), remark && note(symbols(remark))];
    if (!folded) return element("div.group", title && element("h3", title), content);
    const used = () => fields.some(({ key, isUsual }) => !isUsual && !isBlank(entries[key]));
    const details = fold(`${path}-${fields[0].key}`, title, content, used());
    // A value that counts must never be out of sight without a sign.
    const mark = () => details.classList.toggle("in-use", used());
    for (const event of ["input", "change"]) details.addEventListener(event, mark);
    mark();
    return details;
  });
}
