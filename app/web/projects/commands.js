// New, Load example, Open and Save.

import { pause } from "../api.js";
import { choose, complain, dismiss } from "../dialogs.js";
import { byId, forgetFolds } from "../dom.js";
import { announce, blankDraft, draft, on, redrawInputs } from "../draft.js";
import { exampleDraft } from "../example.js";
import { isBlank } from "../inputs/entries.js";
import { goTo } from "../inputs/errors.js";
import { tasks } from "../study/tasks.js";
import { pickProject } from "./picker.js";
import { drawRuns } from "./runs.js";
import { keepRuns, loadProject, saveDraft, setStoredProject, stored } from "./saving.js";
import { offerStoredBorings } from "./stored-borings.js";

let lastSaved = JSON.stringify(draft);
/** What a save or an opening is doing, in words; empty when there is none. */
let doing = "";

/** Errors of the project's own boxes, from a save or a report. */
export let projectErrors = [];
on("edit", () => (projectErrors = []));

export function showProjectErrors(errors) {
  projectErrors = errors;
  announce("progress");
  if (errors.length) goTo(errors[0].field);
}

export function isNamed() {
  const blank = isBlank(draft.project.name);
  showProjectErrors(blank ? [{ field: "project.name", message: "Name the project first." }] : []);
  return !blank;
}

export const hasChanges = () =>
  JSON.stringify({ ...draft, units: "" }) !== JSON.stringify({ ...JSON.parse(lastSaved), units: "" });

export function drawSaveState() {
  const name = draft.project.name?.trim();
  document.title = name ? `${name} · Claymound` : "Claymound";
  byId("title").textContent = name ?? "";
  byId("saved").textContent = doing || (hasChanges() ? "Not saved" : stored ? "Saved" : "");
  for (const id of ["example", "new", "open", "save"]) byId(id).ariaDisabled = Boolean(doing);
}

function nowDoing(words) {
  doing = words;
  drawSaveState();
}

function rememberInAddress() {
  history.replaceState(null, "", stored ? `?${new URLSearchParams({ project: stored.id })}` : location.pathname);
}

async function mayLeave() {
  if (doing) return false;
  return (
    !hasChanges() ||
    Boolean(await choose("Changes are not saved", "Going on discards them.", { discard: "Discard my changes" }))
  );
}

export function begin(next, project, ran = []) {
  setStoredProject(project);
  [lastSaved, projectErrors] = [JSON.stringify(next), []];
  for (const task of Object.values(tasks)) {
    task.hold("", { state: "empty" });
    task.startNext(ran.includes(task.name));
  }
  forgetFolds();
  announce("begin");
  dismiss();
  rememberInAddress();
  redrawInputs(next);
  drawRuns();
}

export const startBlank = async () => (await mayLeave()) && begin(blankDraft(draft.units));

export const loadExample = async () => (await mayLeave()) && begin(exampleDraft(draft.units));

export async function openProject(id) {
  const before = JSON.stringify(draft);
  nowDoing("Opening…");
  try {
    const { project, opened, ran } = await loadProject(id);
    nowDoing("");
    if (JSON.stringify(draft) !== before && !(await mayLeave())) return;
    begin(opened, project, ran);
  } catch (error) {
    nowDoing("");
    return complain(`The project was not opened. ${error.message}`);
  }
  await offerStoredBorings();
}

/** What is on the page outlives its deleted project, as work that is not saved. */
function forget(id) {
  if (stored?.id !== id) return;
  setStoredProject(undefined);
  lastSaved = JSON.stringify(blankDraft(draft.units));
  rememberInAddress();
  drawSaveState();
  drawRuns();
}

export async function chooseAndOpen() {
  const id = !doing && (await pickProject(forget));
  if (id && (await mayLeave())) await openProject(id);
}

/** True if the user has chosen where to save after all. */
async function settleConflict({ current }) {
  const choice = current
    ? await choose(
        "Somebody else has saved this project",
        `It was saved at ${new Date(current.updated_at).toLocaleString()}, after you opened it. Your changes are still on the page.`,
        { copy: "Save mine as a new project", overwrite: "Replace theirs with mine" },
      )
    : await choose("This project is no longer stored", "What you entered is still on the page.", {
        copy: "Save mine as a new project",
      });
  if (choice) setStoredProject(choice === "overwrite" ? current : undefined);
  return Boolean(choice);
}

async function saveSomewhere() {
  for (;;) {
    try {
      return await saveDraft();
    } catch (error) {
      if (!stored || (error.status !== 412 && error.status !== 404)) throw error;
      if (!(await settleConflict(error))) return undefined;
    }
  }
}

export async function save() {
  if (doing || !isNamed()) return;
  let saved;
  dismiss();
  nowDoing("Saving…");
  try {
    saved = await saveSomewhere();
    if (!saved) return;
    lastSaved = saved;
    nowDoing("Keeping the results…");
    while (Object.values(tasks).some(({ state }) => state === "running" || state === "waiting")) await pause(100);
    await keepRuns();
  } catch (error) {
    complain(`${saved ? "Your entries are saved, but not every result." : "Not saved."} ${error.message}`);
    const ofBoxes = (error.errors ?? []).filter(({ field }) => !saved && byId(`project.${field}`));
    showProjectErrors(ofBoxes.map(({ field, message }) => ({ field: `project.${field}`, message })));
  } finally {
    rememberInAddress();
    await drawRuns();
    nowDoing("");
  }
}
