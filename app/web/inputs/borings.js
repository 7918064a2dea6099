// The tables of layers, one for each boring.

import { undoable } from "../dialogs.js";
import { button, byId, element, fold, formatCount, note, refill } from "../dom.js";
import { blankBoring, draft, redrawInputs } from "../draft.js";
import { addLabFiles } from "../files/lab.js";
import { isBlank } from "./entries.js";
import { line } from "./forms.js";
import { grid } from "./grid.js";
import { BORING_NAME, LAYER, LAYERS } from "./soil-fields.js";

const MOST_UNFOLDED = 3;
let everyTest = false;

/** A block under a laboratory's own headings goes to the reader that knows them. */
const onHeadings = (text) => addLabFiles([new File([text], "Pasted block")]);

function boringForm(boring, at, columns) {
  const path = `borings.${at}`;
  const remove = () => {
    undoable(`${boring.name} was removed.`, () => draft.borings.splice(at, 1));
    byId("add-boring").focus();
  };
  if (draft.borings.length === 1) return grid(LAYERS, boring, path, { columns, onHeadings, actions: sharedActions() });
  const name = element("span", boring.name);
  const naming = line(BORING_NAME, boring, path);
  naming.addEventListener("input", () => (name.textContent = boring.name));
  const layers = grid(LAYERS, boring, path, {
    columns,
    onHeadings,
    owner: `${boring.name}, `,
    actions: [button("Remove this boring", remove), naming],
  });
  const summary = [name, element("span.note", `, ${formatCount(boring.layers.length, "layer")}`)];
  return fold(`${path}-${boring.from}`, summary, layers, draft.borings.length <= MOST_UNFOLDED);
}

function addBoring() {
  let number = draft.borings.length + 1;
  while (draft.borings.some(({ name }) => name === `B-${number}`)) number++;
  const at = draft.borings.push(blankBoring(`B-${number}`)) - 1;
  redrawInputs();
  const first = byId(`borings.${at}.layers.0.name`);
  first.closest("details")?.setAttribute("open", "");
  first.focus();
}

function sharedActions() {
  const toggle = () => {
    everyTest = !everyTest;
    redrawInputs();
  };
  return [
    button("Add a boring", addBoring, { id: "add-boring" }),
    button(everyTest ? "Fewer tests" : "More tests", toggle, { id: "more-tests" }),
    note("From the surface down. Thickness, LL and PL are enough. You can paste from a spreadsheet."),
  ];
}

export function drawBorings() {
  // A column that holds a value always shows.
  const used = ({ key }) => draft.borings.some(({ layers }) => layers.some((layer) => !isBlank(layer[key])));
  const columns = LAYER.filter((field) => everyTest || !field.rare || used(field));
  refill(
    byId("borings"),
    draft.borings.map((boring, at) => boringForm(boring, at, columns)),
    draft.borings.length !== 1 && element("div.buttons", sharedActions()),
  );
}
