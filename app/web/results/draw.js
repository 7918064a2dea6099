// Draws each section from its task. A result is in the page only while its task is done.

import { button, byId, element, fill, note, progress } from "../dom.js";
import { draft } from "../draft.js";
import { isBlank } from "../inputs/entries.js";
import { errorList } from "../inputs/errors.js";
import { getVerdictTask, tasks } from "../study/tasks.js";
import { climateView } from "./climate.js";
import { Numbers } from "./numbers.js";
import { analysisView } from "./plate.js";
import { comparisonView, designView, detailView, provisionalView } from "./slab.js";
import { seasonalView, siteView } from "./soil.js";
import { openWorking } from "./working.js";

/** A section with a `part` shows that part of a study if there is one, and leaves errors to the study's own section. */
const SECTIONS = {
  climate: { task: tasks.climate, view: climateView },
  site: { task: tasks.soil, view: siteView },
  seasonal: { task: tasks.soil, view: seasonalView, part: "seasonal" },
  design: { task: tasks.whole, view: designView },
  detail: { task: tasks.whole, view: detailView, part: "design" },
  analysis: { task: tasks.whole, view: analysisView, part: "analysis" },
  comparison: { task: tasks.comparison, view: comparisonView, start: "Compare with the other methods" },
};
const drawn = new Map();

function result(task, view) {
  const { answer, signal } = task;
  const everyStep = ({ currentTarget }) => openWorking(currentTarget, answer.steps, { answer, signal });
  return [
    view(task, new Numbers(task)),
    element("p", button(`All ${answer.steps.length} steps`, everyStep, { class: "link" })),
  ];
}

function running(task) {
  const [clock, began] = [element("span.note"), performance.now()];
  const timer = setInterval(() => (clock.textContent = `${Math.round((performance.now() - began) / 1000)} s`), 1000);
  task.signal.addEventListener("abort", () => clearInterval(timer), { once: true });
  return element(
    "div.buttons",
    progress(task.job.request.design?.verify_by_plate ? "Checking with the plate" : "Calculating"),
    clock,
    task.job.manual && button("Stop", () => task.stop()),
  );
}

const lacksSoil = () => (draft.start === "report" ? isBlank(draft.reported) : tasks.soil.state !== "done");

/** The soil is entered below the plan, and perhaps out of sight. */
function wayToTheSoil() {
  const link = (href, words) => element("a", { href }, words);
  if (draft.start === "report") return element("p", link("#reported", "Go to the report's soil values"));
  return element("p", "Below, ", link("#start", "enter the site and its borings"), ", or a report's values.");
}

function content({ task, view, part, start }) {
  if (part) return task.answer?.[part] ? view(task, new Numbers(task).at(part)) : null;
  if (task.state === "done") return result(task, view);
  if (task.state === "running") return [running(task), task === tasks.whole && provisionalView(tasks.provisional)];
  if (task.state === "waiting") return progress("Calculating");
  if (task.state === "ready") return button(start, () => task.start());
  if (!task.errors.length) return [note(task.note), task === tasks.whole && lacksSoil() && wayToTheSoil()];
  return [
    errorList(task.errors),
    task.state === "failed" && task.status !== 422 && button("Try again", () => task.start()),
  ];
}

export function drawResults() {
  for (const [name, section] of Object.entries(SECTIONS)) {
    const { task } = section;
    // The soil's section holds the verdict until there is a slab.
    const shown = `${task.version} ${task === getVerdictTask()} ${name === "design" && [lacksSoil(), draft.start]}`;
    if (drawn.get(name) === shown) continue;
    const box = byId(name).querySelector(".result");
    const hadFocus = box.contains(document.activeElement);
    // The space is kept for the result to come, so that the page does not jump under the user's hands.
    const comesBack = task.state !== "done" && task.state !== "empty";
    box.style.minHeight = comesBack && getComputedStyle(box).overflowY === "visible" ? `${box.offsetHeight}px` : "";
    Object.assign(box, {
      tabIndex: name === "design" ? 0 : -1,
      ariaBusy: task.state === "running" || task.state === "waiting",
    });
    fill(box, content(section)).dataset.state = task.state;
    if (hadFocus) box.focus({ preventScroll: true });
    drawn.set(name, shown);
  }
}
