// Undo and Redo. Each change to what the plan shows is a step, whether it was dragged or typed in a box.

import { byId } from "../dom.js";
import { draft, on, redrawInputs } from "../draft.js";
import { usesDrawing } from "../files/drawing.js";
import { noteKeystroke } from "../study/task.js";
import { areCrosswise } from "./axes.js";
import {
  DIRECTED_KEYS,
  differ,
  findLongAxis,
  hasPins,
  PARTS,
  readPlan,
  restorePinPlaces,
  swapLongAndShort,
} from "./model.js";

const MOST_UNDONE = 200;

export const history = { done: [], undone: [] };
/** The last state that was seen, its long axis, and the box that is being typed in. */
let known;
let longAxis;
let typedIn;
/** The plan before its corners were typed over. Half-typed ones may turn its axes any way. */
let pinnedPlan;

const snapshot = () =>
  structuredClone({
    plan: draft.plan,
    entries: PARTS.map(({ owner, key }) => draft[owner][key]),
    directed: DIRECTED_KEYS.map((key) => draft.design[key]),
  });

// Saving gives the drawing its hash, which is no edit.
const withoutHash = (state) => ({ ...state, plan: { ...state.plan, sha256: undefined } });

/** A pinned rib stays where it is when typing moves the first corner, or makes the slab longer the other way. */
function keepPinsInPlace() {
  const [axis, keepsPins] = [findLongAxis(), hasPins() && !differ(snapshot().directed, known.directed)];
  if (keepsPins && axis && longAxis && areCrosswise(axis, longAxis)) swapLongAndShort();
  if (axis && longAxis) longAxis = axis;
  if (keepsPins && pinnedPlan && !usesDrawing()) restorePinPlaces(pinnedPlan);
  else notePinnedPlan();
}

function notePinnedPlan() {
  pinnedPlan = usesDrawing() ? undefined : readPlan();
}

/** Keystrokes in one `box` are one step. */
function noteChange(box) {
  if (known && differ(withoutHash(snapshot()), withoutHash(known))) {
    keepPinsInPlace();
    if (!box || box !== typedIn) history.done = [...history.done.slice(-MOST_UNDONE), known];
    [history.undone, typedIn] = [[], box];
  }
  known = snapshot();
}

function restore(from, to) {
  if (!from.length) return;
  to.push(snapshot());
  const { plan, entries, directed } = from.pop();
  draft.plan = plan;
  for (const [at, { owner, key }] of PARTS.entries()) draft[owner][key] = entries[at];
  for (const [at, key] of DIRECTED_KEYS.entries()) draft.design[key] = directed[at];
  known = undefined;
  noteKeystroke();
  redrawInputs();
}

export const undo = () => restore(history.done, history.undone);
export const redo = () => restore(history.undone, history.done);

on("edit", () => noteChange(document.activeElement));
on("rebuild", () => {
  noteChange();
  longAxis = findLongAxis();
  notePinnedPlan();
});
// Nothing of the last work can be brought back by Undo.
on("begin", () => {
  Object.assign(history, { done: [], undone: [] });
  known = undefined;
});
// A first size is not known until it is typed in full: 60 begins as 6.
byId("design").addEventListener("change", () => (longAxis ??= findLongAxis()));
