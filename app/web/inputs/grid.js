// A table of boxes with one row for each item of a list. It takes arrow keys and a pasted block, as a spreadsheet does.

import { undoable } from "../dialogs.js";
import { button, byId, element, inBrackets, term, words } from "../dom.js";
import { redrawInputs } from "../draft.js";
import { control, findUnit } from "./controls.js";
import { isBlank } from "./entries.js";
import { errorSlot } from "./errors.js";
import { paste } from "./paste.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** Left and right leave a box only from the end of its text, or when all of it is selected. */
function staysInBox(box, [down, across]) {
  if (box.matches("select")) return down !== 0;
  if (down || box.type === "checkbox") return false;
  const { selectionStart: start, selectionEnd: end, value } = box;
  return !(start === 0 && end === value.length) && (across < 0 ? end > 0 : start < value.length);
}

/** `owner` begins the name of each of its boxes. `onHeadings` takes a pasted block whose headings are not the grid's. */
export function grid(field, entries, path, { columns = field.columns, owner = "", actions, onHeadings } = {}) {
  const [items, id] = [entries[field.key] ?? [], `${path}.${field.key}`];
  const noun = owner ? field.noun : words(field.noun);
  const boxAt = (row, column) => byId(`${id}.${row}.${columns[column]?.key}`);
  const add = (column) => {
    entries[field.key] = [...items, {}];
    redrawInputs();
    boxAt(items.length, column).focus();
  };
  const move = (event, row, column) => {
    const step = MOVES[event.key];
    if (!step || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    if (staysInBox(event.target, step)) return;
    event.preventDefault();
    const next = boxAt(row + step[0], column + step[1]);
    next?.focus();
    next?.select?.();
    if (!next && event.key === "Enter" && !isBlank(items[row])) add(column);
  };
  const drawRow = (item, row) => {
    const name = `${owner}${noun} ${row + 1}`;
    const remove = () => {
      undoable(`${name} was removed.`, () => items.splice(row, 1));
      byId(`add-${id}`).focus();
    };
    const cell = (each, column) =>
      element(
        `td.of-${each.kind}`,
        {
          onkeydown: (event) => move(event, row, column),
          onpaste: (event) => paste(event, { field, items, row, columns: columns.slice(column), onHeadings }),
        },
        control(each, item, `${id}.${row}`, `${name}, ${each.label}`),
      );
    return element(
      "tbody.holds-errors",
      { id: `${id}.${row}`, "aria-label": name, tabindex: -1 },
      element(
        "tr",
        element("th", { scope: "row" }, row + 1),
        columns.map(cell),
        element("td.remove", button("×", remove, { "aria-label": `Remove ${name}`, title: "Remove" })),
      ),
      element("tr", element("td", { colspan: columns.length + 2 }, errorSlot())),
    );
  };
  const heading = (column) => element(`th.of-${column.kind}`, term(column.label), inBrackets(findUnit(column)));
  const head = element("thead", element("tr", element("td"), columns.map(heading), element("td")));
  return element(
    "div.grid.holds-errors",
    { id, role: "group", "aria-label": `${owner}${field.label || `${noun}s`}`, tabindex: -1 },
    field.label && element("p", term(field.label)),
    items.length > 0 && element("div.scrolls", element("table", head, items.map(drawRow))),
    element(
      "div.buttons",
      button(`Add a ${field.noun}`, () => add(0), { id: `add-${id}` }),
      actions,
    ),
    errorSlot(),
  );
}
