// The strip under the plan: the selected item's values, or the next side of an outline.

import { button, element, note } from "../dom.js";
import { draft } from "../draft.js";
import { entryOf, read } from "../inputs/entries.js";
import { number } from "../inputs/field.js";
import { FEET } from "../units.js";
import { plus, times } from "./geometry.js";
import { ARROWS } from "./keyboard.js";
import { changeItem, closeOutline, placePoint, removeItem, TOOLS } from "./tools.js";
import { isInSight, show, view } from "./view.js";

const WAYS = { ArrowRight: "→ Right", ArrowUp: "↑ Up", ArrowLeft: "← Left", ArrowDown: "↓ Down" };

/** The number in a box. Where there is none, the box says why. */
function numberIn(box, quantity, mustBePositive) {
  const [field, errors] = [number("value", "", quantity), []];
  const { value } = read([field], { value: entryOf(field, box.value, draft.units) }, "", draft.units, errors);
  const isSound = value !== undefined && (value > 0 || !mustBePositive);
  box.setCustomValidity(isSound ? "" : (errors[0]?.message ?? `Type a number${mustBePositive ? " above 0" : ""}.`));
  return box.reportValidity() ? value : undefined;
}

const labelled = (words, quantity, attributes) =>
  element(
    "label",
    words,
    element("input.number", {
      autocomplete: "off",
      oninput: ({ target }) => target.setCustomValidity(""),
      ...attributes,
    }),
    element("span.unit", quantity[draft.units]),
  );

function nextSide() {
  const add = (key) => {
    const length = numberIn(box, FEET, true);
    if (length === undefined) return;
    if (!view.sketch.length) view.sketch = [[0, 0]];
    const corner = plus(view.sketch.at(-1), times(ARROWS[key], length));
    box.value = "";
    Object.assign(view, { cursor: undefined, fits: view.fits || !isInSight(corner) });
    placePoint(corner, 0);
  };
  const onkeydown = (event) => {
    if (event.key in ARROWS && box.value.trim()) add(event.key);
    else if (event.key === "Enter" && !box.value.trim()) closeOutline();
    else if (event.key === "Backspace" && !box.value && !event.repeat) show({ sketch: view.sketch.slice(0, -1) });
    else return;
    event.preventDefault();
  };
  const line = labelled("Next side", FEET, { id: "next-side", onkeydown });
  const box = line.querySelector("input");
  return [
    line,
    Object.entries(WAYS).map(([key, words]) => button(words, () => add(key), { id: `side-${key}` })),
    button("Close the outline", () => closeOutline()),
    note("Type a length and press an arrow key, or pick corners on the plan. Enter closes it."),
  ];
}

function itemForm(item) {
  const box = ({ label, quantity, value, set }) => {
    const onchange = ({ target }) => {
      const typed = numberIn(target, quantity, label !== "x" && label !== "y");
      // After Tab has moved on, so that the box which it reached gets the keyboard back.
      if (typed !== undefined) setTimeout(() => changeItem(item, (plan) => set(plan, typed)));
    };
    const shown = value === undefined ? "" : Number(value.toFixed(4));
    return labelled(label, quantity, {
      id: `item-${label}`,
      value: shown,
      onchange,
      onfocus: ({ target }) => target.select(),
    });
  };
  const action = ([words, change], at) => button(words, () => changeItem(item, change), { id: `item-action-${at}` });
  return [
    item.boxes.map(box),
    Object.entries(item.actions ?? {}).map(action),
    item.remove && button("Remove", () => removeItem(item), { "aria-label": `Remove ${item.name} from the plan` }),
  ];
}

export function inspectorView(item) {
  if (view.tool === "outline") return nextSide();
  return item ? itemForm(item) : note(TOOLS[view.tool].hint);
}
