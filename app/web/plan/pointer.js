// The mouse, the pen and the fingers on the plan.

import { announce } from "../draft.js";
import { pickCandidate } from "../files/drawing.js";
import { findRibAxes } from "./axes.js";
import { between, distance, minus, plus } from "./geometry.js";
import { changeItem, placePoint } from "./tools.js";
import { show, snap, toPlan, view, zoom } from "./view.js";

// In pixels: a press that moves less than `tremor` is a click, and a point within `reach` of a drawn one goes to it.
const MOUSE = { tremor: 4, reach: 9 };
const FINGER = { tremor: 9, reach: 16 };
const precisionFor = ({ pointerType }) => (pointerType === "touch" ? FINGER : MOUSE);

/** Two fingers have gone from one pair of pixels to another. What lay between them goes along, and is zoomed. */
function pinch(before, after) {
  const held = toPlan(between(...before));
  view.center = plus(view.center, minus(held, toPlan(between(...after))));
  zoom(distance(...after) / distance(...before) || 1, held);
}

/** `scene` gives what is on the plan now. */
export function followPointer(svg, scene) {
  let press;
  /** The pixel of each pointer that is down, by its id. */
  const down = new Map();
  const findPixel = ({ clientX, clientY }) => {
    const { left, top } = svg.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const snapped = (point, event, own = []) => {
    const { outline } = press?.plan ?? scene().plan;
    const guides = [...view.sketch, ...outline].filter((corner) => own.every((each) => distance(each, corner)));
    // A rib or an edge has no one point to put on a drawn one.
    const targets = own.length === 2 ? [] : [...scene().underlay.points, ...guides];
    const axes = findRibAxes(view.tool === "outline" ? [] : outline);
    return event.altKey ? point : snap(point, targets, guides, precisionFor(event).reach, axes);
  };
  const measureStep = (event) => {
    const { item, from } = press;
    const carried = plus(item.points[0], minus(toPlan(findPixel(event)), toPlan(from)));
    return minus(snapped(carried, event, item.points), item.points[0]);
  };
  const end = () => {
    press = undefined;
    show({ preview: undefined });
  };
  const click = (event, { item, candidate }) => {
    const point = toPlan(findPixel(event));
    if (view.tool !== "select") {
      view.cursor = snapped(point, event);
      placePoint(view.cursor, precisionFor(event).reach);
    } else if (candidate) pickCandidate(candidate);
    else show({ selected: item?.id, marked: undefined, cursor: point });
  };

  svg.onpointerdown = (event) => {
    if (event.button > 1) return;
    if (event.isPrimary) down.clear();
    down.set(event.pointerId, findPixel(event));
    svg.setPointerCapture(event.pointerId);
    // A second finger makes a pinch, and what the first had begun to drag goes back.
    if (down.size > 1) return end();
    const [id, candidate] = ["item", "candidate"].map((name) => event.target.closest(`[data-${name}]`)?.dataset[name]);
    const item = view.tool === "select" && !event.button ? scene().items.find((each) => each.id === id) : undefined;
    press = { from: findPixel(event), center: view.center, item, candidate, plan: scene().plan };
    svg.focus({ preventScroll: true });
  };
  svg.onpointermove = (event) => {
    const [pixel, before] = [findPixel(event), [...down.values()]];
    if (down.has(event.pointerId)) down.set(event.pointerId, pixel);
    if (down.size === 2) return pinch(before, [...down.values()]);
    if (!press) {
      view.cursor = view.tool === "select" ? toPlan(pixel) : snapped(toPlan(pixel), event);
      return announce("cursor");
    }
    press.hasMoved ||= distance(pixel, press.from) > precisionFor(event).tremor;
    if (!press.hasMoved) return;
    if (!press.item) return show({ center: plus(press.center, minus(toPlan(press.from), toPlan(pixel))), fits: false });
    const preview = structuredClone(press.plan);
    const selected = press.item.move(preview, measureStep(event), event.shiftKey) ?? press.item.id;
    show({ preview, selected, cursor: undefined, fits: false });
  };
  svg.onpointerup = (event) => {
    down.delete(event.pointerId);
    if (!press) return;
    const { item, hasMoved, candidate } = press;
    const step = hasMoved && item && measureStep(event);
    end();
    if (step) changeItem(item, (plan) => item.move(plan, step, event.shiftKey));
    else if (!hasMoved && !event.button) click(event, { item, candidate });
  };
  svg.onpointercancel = ({ pointerId }) => {
    down.delete(pointerId);
    end();
  };
  svg.onpointerleave = ({ pointerType }) => {
    if (pointerType !== "touch") view.cursor = undefined;
    announce("cursor");
  };
  svg.addEventListener("keydown", ({ key }) => key === "Escape" && press && end());
  // The click that a browser makes of a tap would take the keyboard back from a new item's box.
  svg.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  const onWheel = (event) => {
    // Until the plan is in use, the wheel scrolls the page.
    if (!event.ctrlKey && document.activeElement !== svg) return;
    event.preventDefault();
    zoom(Math.exp(-Math.max(Math.min(event.deltaY, 120), -120) / 500), toPlan(findPixel(event)));
  };
  svg.addEventListener("wheel", onWheel, { passive: false });
}
