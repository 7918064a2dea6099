// The live plan: puts its parts together, and draws it again whenever the draft, a result or the view changes.

import { button, byId, element, fill, fold, refill, table, words } from "../dom.js";
import { draft, on } from "../draft.js";
import { MODES } from "../results/evidence.js";
import { fixed } from "../results/rounding.js";
import { tasks } from "../study/tasks.js";
import { FEET } from "../units.js";
import { buildField, FIELDS } from "./fields.js";
import { signedArea } from "./geometry.js";
import { history, redo } from "./history.js";
import { inspectorView } from "./inspector.js";
import { listItems } from "./items.js";
import { followKeys, KEYS, undoLast } from "./keyboard.js";
import { readPlan } from "./model.js";
import { paintCursor, paintPlan } from "./paint.js";
import { followPointer } from "./pointer.js";
import { sizedSlab } from "./sized.js";
import { chooseTool, pendingShape, TOOLS } from "./tools.js";
import { candidateShapes, underlay } from "./underlay.js";
import { fit, isInSight, lengthInWords, show, view, zoom } from "./view.js";

const svg = byId("plan-svg");
const AT_REST = {
  fits: true,
  tool: "select",
  sketch: [],
  selected: undefined,
  cursor: undefined,
  pointedAt: undefined,
};
let scene;

const built = new WeakMap();

function fieldOnShow(analysis) {
  if (!view.field || !analysis?.[view.mode] || view.preview) return undefined;
  if (!built.has(analysis)) built.set(analysis, {});
  built.get(analysis)[view.mode + view.field] ??= buildField(analysis, view.mode, view.field);
  return built.get(analysis)[view.mode + view.field];
}

function readScene() {
  const [plan, slab, analysis] = [view.preview ?? readPlan(), sizedSlab(), tasks.whole.answer?.analysis];
  if (analysis && !analysis[view.mode]) view.mode = MODES.find((mode) => analysis[mode]);
  // A rib in mid-drag has left its sized place, and the others may yet move.
  const items = listItems(plan, view.preview ? undefined : slab);
  return {
    plan,
    slab,
    items,
    analysis,
    field: fieldOnShow(analysis),
    underlay: underlay(),
    candidates: candidateShapes(),
  };
}

const shown = new Map();

/** Fills a part only when `key` has changed, so that a box keeps what is being typed in it. */
function update(id, key, content) {
  if (shown.get(id) === JSON.stringify(key)) return;
  shown.set(id, JSON.stringify(key));
  refill(byId(id), content());
}

function drawCursor() {
  fill(byId("plan-cursor"), paintCursor(pendingShape()));
  const { cursor } = view;
  const place = cursor && `x ${lengthInWords(cursor[0])}, y ${lengthInWords(cursor[1])}`;
  byId("plan-readout").textContent = [cursor && scene.field?.read(cursor), place].filter(Boolean).join(" at ");
  // A screen reader is told of the keyboard's cursor, but not of every move of the mouse.
  byId("plan-readout").ariaLive = svg.matches(":hover") ? "off" : "polite";
}

function legend({ title, bands }) {
  const swatch = ({ colour, label }) => {
    const node = element("li", label);
    node.style.borderTopColor = colour;
    return node;
  };
  return [element("p", `${words(view.mode)}: ${title}`), element("ul", bands.map(swatch))];
}

function caption({ plan: { outline }, slab, candidates }) {
  if (outline.length < 3 && view.tool !== "select") return "";
  if (outline.length < 3 && draft.plan)
    return `${candidates.length ? "Pick the slab's shape, or trace" : "Trace"} it with Outline.`;
  if (outline.length < 3) return "Choose Outline to draw the slab, type its length and width, or drop a DXF here.";
  const area = `${fixed(Math.abs(signedArea(outline)), draft.units === "si" ? 1 : 0)} ${FEET[draft.units]}²`;
  return slab?.isProvisional ? `${area}. Provisional: sized by the equations, and not checked by the plate.` : area;
}

const findItem = (id) => scene.items.find((item) => item.id === id);

function drawControls() {
  const { items, analysis, field } = scene;
  const [item, isIdle] = [findItem(view.selected), view.tool === "select" && !items.length];
  for (const each of byId("plan-tools").children) each.ariaPressed = each.value === view.tool;
  byId("plan-undo").ariaDisabled = !history.done.length && !view.sketch.length;
  byId("plan-redo").ariaDisabled = !history.undone.length;
  const options = [["", "Nothing selected"], ...items.map(({ id, name }) => [id, name])];
  update("plan-selected", options, () => options.map(([value, name]) => element("option", { value }, name)));
  Object.assign(byId("plan-selected"), { value: item?.id ?? "", hidden: view.tool !== "select" || !items.length });
  update("plan-item", [view.tool, draft.units, item, Object.keys(item?.actions ?? {}), isIdle], () =>
    isIdle ? null : inspectorView(item, findItem),
  );
  Object.assign(byId("plan-field"), { value: view.field, disabled: !analysis });
  Object.assign(byId("plan-mode"), { value: view.mode, disabled: !analysis, hidden: !view.field });
  for (const option of byId("plan-mode").options) option.disabled = !analysis?.[option.value];
  fill(byId("plan-legend"), field && legend(field));
  update(
    "plan-said",
    item ?? "",
    () => item && [item.name, ...item.boxes.map(({ label, value }) => `${label} ${value ?? "empty"}`)].join(", "),
  );
  byId("plan-caption").textContent = caption(scene);
}

export function drawPlan() {
  if (view.marked?.signal.aborted) view.marked = undefined;
  scene = readScene();
  drawControls();
  const { width, height } = svg.getBoundingClientRect();
  view.size = [width, height];
  if (view.fits) fit(pointsToFit());
  svg.dataset.tool = view.tool;
  svg.classList.toggle("coloured", Boolean(scene.field));
  fill(byId("plan-drawn"), paintPlan(scene));
  drawCursor();
}

/** While an outline is picked out, the view holds still unless a typed side leaves it. */
function pointsToFit() {
  const { plan, underlay } = scene;
  const base =
    plan.outline.length > 2 && !(view.tool === "outline" && underlay.points.length) ? plan.outline : underlay.points;
  if (view.sketch.every(isInSight)) return base;
  view.fits = false;
  return [...base, ...view.sketch];
}

export function setUpPlan() {
  const options = (entries) => entries.map(([value, label]) => element("option", { value }, label));
  fill(
    byId("plan-tools"),
    Object.entries(TOOLS).map(([name, { label }]) => button(label, () => chooseTool(name), { value: name })),
  );
  fill(byId("plan-field"), options([["", "Ribs and tendons"], ...Object.entries(FIELDS)]));
  fill(byId("plan-mode"), options(MODES.map((mode) => [mode, words(mode)])));
  fill(
    byId("plan-keys"),
    fold("plan-keys", "Keys", () => table("", null, KEYS)),
  );
  byId("plan-undo").onclick = undoLast;
  byId("plan-redo").onclick = redo;
  byId("plan-in").onclick = () => zoom(1.4);
  byId("plan-out").onclick = () => zoom(1 / 1.4);
  byId("plan-fit").onclick = () => show({ fits: true });
  for (const name of ["selected", "field", "mode"])
    byId(`plan-${name}`).onchange = ({ target }) => show({ [name]: target.value, marked: undefined });
  followPointer(svg, () => scene);
  followKeys(svg, () => scene);
  on("view", drawPlan);
  on("cursor", drawCursor);
  on("begin", () => Object.assign(view, { ...AT_REST, field: "" }));
  for (const name of ["units", "drawing"]) on(name, () => Object.assign(view, AT_REST));
  // A size typed in a box may put the slab out of sight.
  on("edit", () => (view.fits ||= !readPlan().outline.every(isInSight)));
  new ResizeObserver(drawPlan).observe(svg);
}
