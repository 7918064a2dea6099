// The DXF drawing. It gives the slab its outline or, once that is `traced`, only lies under the plan.

import { ask } from "../api.js";
import { tell, undoable } from "../dialogs.js";
import { button, byId, element, fill, fold, formatCount, note, progress } from "../dom.js";
import { announce, draft, redrawInputs } from "../draft.js";
import { errorList, goTo } from "../inputs/errors.js";
import { line } from "../inputs/forms.js";
import { DRAWING, OUTLINE_KEYS } from "../inputs/slab-fields.js";
import { changePlanDraft } from "../plan/model.js";
import { show } from "../plan/view.js";
import { rounded } from "../results/rounding.js";
import { warningList } from "../results/warnings.js";
import { Task } from "../study/task.js";
import { FEET } from "../units.js";
import { keepFileCopy, loadContent } from "./contents.js";

const readDrawing = async ({ id, route }, signal) => ask(route, { body: loadContent(id), signal });

/** The study reads the drawing for itself. These show how. */
export const drawingReader = new Task("drawing", readDrawing);
export const lineworkReader = new Task("linework", readDrawing);

export const usesDrawing = () => Boolean(draft.plan) && !draft.plan.traced;

/** The outline and openings, where the drawing is to give them. */
export const drawnSlab = () =>
  usesDrawing() ? (drawingReader.answer?.slab ?? { outline: [], openings: [] }) : undefined;

export const isDrawingInDoubt = () =>
  usesDrawing() && Boolean(drawingReader.answer?.warnings.some(({ severity }) => severity === "critical"));

export const drawingCandidates = () => drawingReader.answer?.candidates ?? drawingReader.candidates ?? [];

/** The units that the drawing is read in, or else the likeliest. Undefined where nothing tells. */
export function drawingUnits() {
  const { candidate, drawing_units: given } = draft.plan?.options ?? {};
  const read =
    drawingReader.answer?.drawing_units ?? (candidate && drawingReader.state === "running" && candidate.split("-")[0]);
  return read || given || drawingCandidates()[0]?.drawing_units || lineworkReader.answer?.drawing_units || undefined;
}

/** A tracing is only as right as the drawing's units, so they go in their box first. False if they are unknown. */
export function fixDrawingUnits() {
  if (!draft.plan || !lineworkReader.answer || draft.plan.options.drawing_units) return true;
  const units = drawingUnits();
  if (!units) {
    goTo("plan.drawing_units");
    tell("Say what units the drawing is in, and then trace it.");
  } else if (units !== lineworkReader.answer.drawing_units && !drawingReader.answer) {
    draft.plan.options.drawing_units = units;
    redrawInputs();
    tell(`The drawing is taken to be in ${units}. Check a length that you know.`);
  }
  return Boolean(units);
}

/** The `plan` of a study's request, less the file itself. */
export function drawingOptions() {
  const { layers = "", drawing_units, candidate } = draft.plan.options;
  const names = layers.split(",").flatMap((name) => name.trim() || []);
  return {
    name: draft.plan.name,
    layers: names.length ? names : undefined,
    drawing_units: drawing_units || undefined,
    candidate,
  };
}

export function planDrawing() {
  if (!draft.plan) {
    for (const reader of [drawingReader, lineworkReader]) reader.hold("", { state: "empty" });
    return;
  }
  const { name, layers = [], ...options } = drawingOptions();
  const query = new URLSearchParams(Object.entries({ units: draft.units, ...options }).filter(([, value]) => value));
  for (const layer of layers) query.append("layer", layer);
  const locate = (field) => `plan.${field.replace(/^layer\b.*/, "layers")}`;
  lineworkReader.want({ id: draft.plan.id, route: "slab/outline/linework", locate });
  drawingReader.want({ id: draft.plan.id, route: `slab/outline?${query}`, locate });
}

/** The outline is to be the drawing's, so what belonged to another goes. */
function clearOutline() {
  const keys = [...OUTLINE_KEYS, "slab.openings", "slab.pinned_ribs_long", "slab.pinned_ribs_short"];
  for (const key of keys) delete draft.design[key];
  announce("drawing");
}

export async function addDrawing(file) {
  const record = { ...(await keepFileCopy(file)), options: {} };
  const add = () => {
    draft.plan = record;
    // As the study and the command line do with a drawing, so that the same files give the same slab.
    draft.design.verify_by_plate = true;
    clearOutline();
  };
  undoable(`The slab's outline now comes from ${file.name}.`, () => changePlanDraft(add));
  byId("desk").scrollIntoView();
}

export const pickCandidate = (candidate) =>
  changePlanDraft(() => {
    Object.assign(draft.plan, { traced: false, options: { ...draft.plan.options, candidate } });
    clearOutline();
  });

export function drawingForm() {
  if (!draft.plan) {
    const choose = button("Read a DXF plan", () => byId("plan-file").click(), { id: "choose-plan" });
    return element("p.drop", choose, " or drop one.");
  }
  const remove = () => undoable(`${draft.plan.name} was removed.`, () => changePlanDraft(() => delete draft.plan));
  const boxes = element(
    "div",
    DRAWING.map((field) => line(field, draft.plan.options, "plan")),
  );
  // A chosen shape would win over both boxes, and they would seem to do nothing.
  boxes.addEventListener("input", () => delete draft.plan.options.candidate, { capture: true });
  return element(
    "div.drawing",
    element("div.buttons", element("h3", draft.plan.name), button("Remove this drawing", remove)),
    element("div", { id: "drawing-status" }),
    boxes,
  );
}

function candidateList(isOpen) {
  const item = ({ id, label }) => {
    const [point, leave] = [id, undefined].map((pointedAt) => () => show({ pointedAt }));
    const events = { onpointerenter: point, onfocus: point, onpointerleave: leave, onblur: leave };
    const isInUse = usesDrawing() && id === drawingReader.answer?.candidate;
    return element(
      "li",
      button(label, () => pickCandidate(id), { ...events, id: `shape-${id}`, "aria-pressed": String(isInUse) }),
    );
  };
  const list = element("ul.candidates", drawingCandidates().map(item));
  if (!drawingCandidates().length) return null;
  return isOpen ? list : fold("candidates", `${formatCount(drawingCandidates().length, "shape")} to choose from`, list);
}

function status({ answer, errors, status: code }) {
  const leftOut = lineworkReader.answer?.left_out ?? [];
  const unseen = leftOut.length > 0 && note(`Too much is drawn on ${leftOut.join(", ")} to show.`);
  if (draft.plan.traced)
    return [note("The outline is your own, and the drawing lies under it."), unseen, candidateList(false)];
  if (drawingCandidates().length && !answer && errors.every(({ cause }) => cause === "units_not_declared"))
    return [
      element("p.caution", "The drawing does not say its units. Pick the slab by its size, likeliest first."),
      candidateList(true),
    ];
  if (errors.length)
    return [
      errorList(errors),
      code !== 422 && button("Try again", () => drawingReader.start()),
      unseen,
      candidateList(true),
    ];
  if (!answer) return progress("Reading the drawing");
  const { slab, layers, drawing_units, units, warnings } = answer;
  const extent = (axis) => {
    const places = slab.outline.map((corner) => corner[axis]);
    return rounded(Math.max(...places) - Math.min(...places), FEET[units]);
  };
  const parts = `${formatCount(slab.outline.length, "corner")} and ${formatCount(slab.openings.length, "opening")}`;
  const source = `Layer: ${layers.join(", ")}. Units: ${drawing_units.replaceAll("_", " ")}.`;
  const isDoubted = isDrawingInDoubt();
  return [
    note(`${extent(0)} by ${extent(1)} ${FEET[units]}, with ${parts}. ${source}`),
    warningList("plan", warnings),
    unseen,
    (isDoubted || answer.candidates.length > 1) && candidateList(isDoubted),
  ];
}

export function drawDrawingStatus() {
  const [box, shown] = [byId("drawing-status"), `${drawingReader.version} ${lineworkReader.version}`];
  if (!box || box.dataset.shown === shown) return;
  fill(box, status(drawingReader)).dataset.shown = shown;
}
