// The mouse, the pen and the finger on the plan.

import { announce } from "../draft.js";
import { pickCandidate } from "../files/drawing.js";
import { distance, minus, plus } from "./geometry.js";
import { changeItem, placePoint } from "./tools.js";
import { show, snap, toPlan, view, zoom } from "./view.js";

// In pixels: a press that moves less is a click.
const TREMOR = 4;

/** `scene` gives what is on the plan now. */
export function followPointer(svg, scene) {
  let press;
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = svg.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const snapped = (point, event, own = []) => {
    const { plan, underlay } = scene();
    const guides = [...view.sketch, ...plan.outline].filter((corner) => own.every((each) => distance(each, corner)));
    // A rib or an edge has no one point to put on a drawn one.
    const targets = own.length === 2 ? [] : [...underlay.points, ...guides];
    return event.altKey ? point : snap(point, targets, guides);
  };
  const stepOf = (event) => {
    const { item, from } = press;
    const carried = plus(item.points[0], minus(toPlan(pixelOf(event)), toPlan(from)));
    return minus(snapped(carried, event, item.points), item.points[0]);
  };
  const end = () => {
    press = undefined;
    show({ preview: undefined });
  };

  svg.onpointerdown = (event) => {
    if (press || event.button > 1) return;
    const [id, candidate] = ["item", "candidate"].map((name) => event.target.closest(`[data-${name}]`)?.dataset[name]);
    const item = view.tool === "select" && !event.button ? scene().items.find((each) => each.id === id) : undefined;
    press = { from: pixelOf(event), center: view.center, item, candidate, plan: scene().plan };
    svg.setPointerCapture(event.pointerId);
    svg.focus({ preventScroll: true });
  };
  svg.onpointermove = (event) => {
    const pixel = pixelOf(event);
    if (!press) {
      view.cursor = view.tool === "select" ? toPlan(pixel) : snapped(toPlan(pixel), event);
      return announce("cursor");
    }
    press.hasMoved ||= distance(pixel, press.from) > TREMOR;
    if (!press.hasMoved) return;
    if (!press.item) return show({ center: plus(press.center, minus(toPlan(press.from), toPlan(pixel))), fits: false });
    const preview = structuredClone(press.plan);
    const selected = press.item.move(preview, stepOf(event), event.shiftKey) ?? press.item.id;
    show({ preview, selected, cursor: undefined, fits: false });
  };
  svg.onpointerup = (event) => {
    if (!press) return;
    const { item, hasMoved, candidate } = press;
    const step = hasMoved && item && stepOf(event);
    end();
    if (step) changeItem(item, (plan) => item.move(plan, step, event.shiftKey));
    if (hasMoved || event.button) return;
    if (view.tool !== "select") placePoint(snapped(toPlan(pixelOf(event)), event));
    else if (candidate) pickCandidate(candidate);
    else show({ selected: item?.id, marked: undefined, cursor: toPlan(pixelOf(event)) });
  };
  svg.onpointercancel = end;
  svg.onpointerleave = ({ pointerType }) => {
    if (pointerType !== "touch") view.cursor = undefined;
    announce("cursor");
  };
  svg.addEventListener("keydown", ({ key }) => key === "Escape" && press && end());
  // A finger on an item drags it. Anywhere else, it may scroll the page.
  svg.addEventListener("touchstart", (event) => press?.item && event.preventDefault(), { passive: false });
  const onWheel = (event) => {
    // Until the plan is in use, the wheel scrolls the page.
    if (!event.ctrlKey && document.activeElement !== svg) return;
    event.preventDefault();
    zoom(Math.exp(-Math.max(Math.min(event.deltaY, 120), -120) / 500), toPlan(pixelOf(event)));
  };
  svg.addEventListener("wheel", onWheel, { passive: false });
}
