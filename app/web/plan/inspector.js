// The strip under the plan: the selected item's values, or the next side of an outline.

import { tell } from "../dialogs.js";
import { button, element, note } from "../dom.js";
import { draft } from "../draft.js";
import { makeEntry, read } from "../inputs/entries.js";
import { number } from "../inputs/field.js";
import { FEET } from "../units.js";
import { plus, times } from "./geometry.js";
import { ARROWS } from "./keyboard.js";
import { changeItem, closeOutline, placePoint, removeItem, TOOLS } from "./tools.js";
import { isInSight, show, view } from "./view.js";

const WAYS = { ArrowRight: "→ Right", ArrowUp: "↑ Up", ArrowLeft: "← Left", ArrowDown: "↓ Down" };

/** The `value` in a box, or else a `refusal` that says why there is none. */
function readBox(box, quantity, mustBePositive) {
  const [field, errors] = [number("value", "", quantity), []];
  const { value } = read([field], { value: makeEntry(field, box.value, draft.units) }, "", draft.units, errors);
  const isSound = value !== undefined && (value > 0 || !mustBePositive);
  return isSound ? { value } : { refusal: errors[0]?.message ?? `Type a number${mustBePositive ? " above 0" : ""}.` };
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
    const { value: length, refusal = "" } = readBox(box, FEET, true);
    box.setCustomValidity(refusal);
    if (!box.reportValidity()) return;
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
    note("Type a length and press an arrow, or pick corners on the plan. Enter closes it."),
  ];
}

/** The form outlives changes to the rest of the plan, so it acts on the item as `findItem` gives it then. */
function itemForm(item, findItem) {
  const withItem = (act) => findItem(item.id) && act(findItem(item.id));
  const box = ({ label, quantity, value, isSigned }, at) => {
    const shown = value === undefined ? "" : Number(value.toFixed(4));
    const onchange = ({ target }) => {
      const { value: typed, refusal } = readBox(target, quantity, !isSigned);
      // After Tab has moved on, so that the box which it reached gets the keyboard back.
      setTimeout(() => {
        // A value that is not taken must not stand beside a verdict that rests on another.
        target.value = shown;
        if (refusal) tell(`${item.name}, ${label}: ${refusal} It was not changed.`);
        else withItem((now) => changeItem(now, (plan) => now.boxes[at].set(plan, typed)));
      });
    };
    return labelled(label, quantity, {
      id: `item-${label}`,
      value: shown,
      onchange,
      onfocus: ({ target }) => target.select(),
    });
  };
  const action = (words, at) =>
    button(words, () => withItem((now) => changeItem(now, now.actions[words])), { id: `item-action-${at}` });
  return [
    item.boxes.map(box),
    Object.keys(item.actions ?? {}).map(action),
    item.remove && button("Remove", () => withItem(removeItem), { "aria-label": `Remove ${item.name} from the plan` }),
  ];
}

export function inspectorView(item, findItem) {
  if (view.tool === "outline") return nextSide();
  return item ? itemForm(item, findItem) : note(TOOLS[view.tool].hint);
}
