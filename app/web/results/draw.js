// Draws each task's state in its section. A result is in the page only while its task is done.

import { tasks } from "../calculations.js";
import { button, byId, counted, element, fill, note, progress } from "../dom.js";
import { errorList } from "../inputs/errors.js";
import { climateView } from "./climate.js";
import { Numbers } from "./numbers.js";
import { analysisView } from "./plate.js";
import { comparisonView, designView } from "./slab.js";
import { leftOutAlert, seasonalView, siteView } from "./soil.js";
import { warningList } from "./warnings.js";
import { openWorking } from "./working.js";

/** A view gives `lead` and its `side`, which stand above the warnings, and `rest`. `after` is the task it builds on. */
const SECTIONS = {
  climate: { view: climateView },
  site: { view: siteView, after: "climate" },
  seasonal: { view: seasonalView },
  design: { view: designView, after: "site" },
  comparison: { view: comparisonView, after: "design", start: "Compare with the other methods" },
  analysis: { view: analysisView, after: "design", start: "Run the plate analysis" },
};
const drawn = new Map();

/** An answer repeats the warnings of the one that it builds on, which already show above it. */
function ownWarnings({ name, answer }) {
  const above = tasks[SECTIONS[name].after]?.answer?.warnings ?? [];
  return answer.warnings.filter(({ message }) => !above.some((other) => other.message === message));
}

function result(task) {
  const { name, answer, signal } = task;
  const { lead, side, rest } = SECTIONS[name].view(task, new Numbers(task));
  const warnings = ownWarnings(task);
  const repeated = answer.warnings.length - warnings.length;
  const everyStep = ({ currentTarget }) => openWorking(currentTarget, answer.steps, { answer, signal });
  return [
    !["climate", "site"].includes(name) && leftOutAlert(tasks.site.answer),
    side ? element("div.pair.with-figure", lead, side) : lead,
    warningList(warnings),
    repeated > 0 && note(`Also in force: ${counted(repeated, "warning")} shown further up.`),
    rest,
    element("p", button(`All ${answer.steps.length} steps`, everyStep, { class: "link" })),
  ];
}

function running(task) {
  const [clock, began] = [element("span.note"), performance.now()];
  const timer = setInterval(() => (clock.textContent = `${Math.round((performance.now() - began) / 1000)} s`), 1000);
  task.signal.addEventListener("abort", () => clearInterval(timer), { once: true });
  return element("div.buttons", progress("Calculating"), clock, task.manual && button("Stop", () => task.stop()));
}

function content(task) {
  if (task.state === "done") return result(task);
  if (task.state === "running") return running(task);
  if (task.state === "waiting") return progress("Waiting for the results above");
  if (task.state === "ready")
    return button(SECTIONS[task.name].start, () => task.start(), { class: task.name === "analysis" && "primary" });
  if (!task.errors.length) return note(task.note);
  return [
    errorList(task.errors),
    task.state === "failed" && task.status !== 422 && button("Try again", () => task.start()),
  ];
}

export function drawResults() {
  for (const task of Object.values(tasks).filter((each) => drawn.get(each) !== each.version)) {
    const box = byId(task.name).querySelector(".result");
    const hadFocus = box.contains(document.activeElement);
    // The space is kept for the result to come, so that the page does not jump under the user's hands.
    const comesBack = task.state !== "done" && task.state !== "empty" && task.state !== "ready";
    box.style.minHeight = comesBack ? `${box.offsetHeight}px` : "";
    Object.assign(box, { tabIndex: -1, ariaBusy: task.state === "running" || task.state === "waiting" });
    fill(box, content(task)).dataset.state = task.state;
    if (hadFocus) box.focus({ preventScroll: true });
    drawn.set(task, task.version);
  }
}
