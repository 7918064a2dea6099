// Wires the page together: an edit replans the calculations, and everything is drawn from the draft and the tasks.

import { access, listAll } from "./api.js";
import { dismiss, dismissPassing, tell } from "./dialogs.js";
import { button, byId, element, refill } from "./dom.js";
import { announce, draft, on, redrawInputs } from "./draft.js";
import {
  drawDrawingStatus,
  drawingForm,
  drawingReader,
  lineworkReader,
  planDrawing,
  usesDrawing,
} from "./files/drawing.js";
import { takeFiles } from "./files/drop.js";
import { getFileReader, importErrors, planImports } from "./files/lab.js";
import { drawImportStatus, drawImports } from "./files/lab-view.js";
import { offerHelp } from "./help/bar.js";
import { drawBorings } from "./inputs/borings.js";
import { control } from "./inputs/controls.js";
import { isBlank } from "./inputs/entries.js";
import { goTo, markErrors } from "./inputs/errors.js";
import { form, line } from "./inputs/forms.js";
import { ANALYSIS, COMPARISON, DESIGN, FIRM, OUTLINE_KEYS, PLACED_LOADS, PROJECT } from "./inputs/slab-fields.js";
import { CHARTS, CLIMATE, EDITION, REGION, REPORTED, SEASONAL, SITE } from "./inputs/soil-fields.js";
import { askForKey } from "./key.js";
import { drawPlan, setUpPlan } from "./plan/plan.js";
import * as projects from "./projects/commands.js";
import { stored } from "./projects/saving.js";
import { stopDownload } from "./report/download.js";
import { drawReportState } from "./report/downloads.js";
import { logoLine } from "./report/logo.js";
import { drawResults } from "./results/draw.js";
import { drawLogs } from "./results/logs.js";
import { sizeSlab } from "./results/section.js";
import { drawStanding } from "./results/standing.js";
import { closeWorking } from "./results/working.js";
import { hasSlab, readDraft } from "./study/request.js";
import { noteKeystroke } from "./study/task.js";
import { calculationErrors, plan, tasks } from "./study/tasks.js";
import { openLot } from "./subdivision/lot.js";

function slabForm() {
  const wanted = ({ key }) => !usesDrawing() || !OUTLINE_KEYS.includes(key);
  const groups = DESIGN.map((group) => ({ ...group, fields: group.fields.filter(wanted) }));
  const [house, section, ...folds] = form(
    groups.filter(({ fields }) => fields.length),
    draft.design,
    "design",
  );
  section.append(element("p", button("Size the slab", sizeSlab, { id: "size" })));
  return [drawingForm(), house, section, form(PLACED_LOADS, draft.analysis, "analysis"), folds];
}

function drawWayIn() {
  byId("way-in").querySelector(`[value=${draft.start}]`).checked = true;
  for (const section of document.querySelectorAll("[data-way]")) section.hidden = section.dataset.way !== draft.start;
  byId("borings-unused").hidden = draft.borings.every(({ layers }) => isBlank(layers));
  refill(byId("edition"), line(EDITION, draft.climate, "climate"));
}

function drawInputs() {
  const draw = (name, ...content) => refill(byId(name).querySelector(".inputs"), content);
  drawWayIn();
  draw("climate", form(CLIMATE, draft.climate, "climate"));
  draw("site", form(SITE, draft.site, "site"));
  draw("seasonal", form(SEASONAL, draft.seasonal, "seasonal"));
  draw("reported", form(REPORTED, draft.reported, "reported"));
  draw("design", slabForm());
  draw("comparison", form(COMPARISON, draft.comparison, "comparison"));
  draw("analysis", form(ANALYSIS, draft.analysis, "analysis"));
  draw("project", form(PROJECT, draft.project, "project"), element("div", form(FIRM, draft.firm, "firm"), logoLine()));
  drawBorings();
  drawImports();
  byId("made-up").hidden = !draft.madeUp;
  byId("units").querySelector(`[value=${draft.units}]`).checked = true;
}

/** Corners take the place of a length and a width. One that is still typed stays in sight, to be cleared. */
function hideUnusedSizes() {
  for (const key of ["slab.length", "slab.width"]) {
    const sizeLine = byId(`design.${key}`)?.closest(".line");
    if (sizeLine) sizeLine.hidden = isBlank(draft.design[key]) && !isBlank(draft.design["slab.outline"]);
  }
}

function refresh() {
  if (planImports()) {
    drawBorings();
    drawImports();
  }
  hideUnusedSizes();
  planDrawing();
  plan();
  markErrors([
    ...calculationErrors(),
    ...importErrors(),
    ...(usesDrawing() ? drawingReader.errors : []),
    ...projects.projectErrors,
  ]);
  drawImportStatus();
  drawDrawingStatus();
  byId("detail").hidden = !hasSlab();
  byId("analysis").hidden = !hasSlab() || (!draft.design.verify_by_plate && isBlank(draft.analysis));
  byId("comparison").hidden = !hasSlab();
  drawResults();
  drawPlan();
  drawLogs();
  drawStanding();
  drawReportState();
  projects.drawSaveState();
}

function changed() {
  dismissPassing();
  stopDownload("An input changed, so the file was not written.");
  refresh();
}

function switchUnits({ target }) {
  const unread = [
    ...Object.values(readDraft()),
    ...draft.imports.map(getFileReader).filter(({ state }) => state === "held"),
  ];
  const [error] = unread.flatMap(({ errors }) => errors);
  if (error) {
    // What cannot be read cannot be converted, and must not stand beside another unit.
    byId("units").querySelector(`[value=${draft.units}]`).checked = true;
    goTo(error.field);
    tell(`The units were not changed. ${error.message}`);
    return;
  }
  for (const task of Object.values(tasks)) task.startNext(task.state === "done" || task.state === "running");
  draft.units = target.value;
  announce("units");
  redrawInputs();
}

async function loadLibrary() {
  const options = async (route) =>
    (await listAll(route)).map(({ reference, kind }) => [
      reference,
      kind === "region" ? reference : `${reference} (${kind.replaceAll("_", " ")})`,
    ]);
  try {
    [CHARTS.options, REGION.options] = [await options("charts"), await options("regions")];
    CHARTS.blank = "None are stored.";
  } catch (error) {
    CHARTS.blank = `Not listed. ${error.message}`;
  }
  for (const field of [CHARTS, REGION]) byId(`site.${field.key}`).replaceWith(control(field, draft.site, "site"));
  refresh();
}

async function connect() {
  const query = new URLSearchParams(location.search);
  const id = query.get("project");
  if (query.has("subdivision") && !projects.hasChanges()) await openLot(query, projects.begin);
  await Promise.all([loadLibrary(), id && !stored && !projects.hasChanges() && projects.openProject(id)]);
}

async function takeKey(refusal) {
  if (!(await askForKey(refusal))) return;
  dismiss();
  for (const task of [...Object.values(tasks), drawingReader, lineworkReader, ...draft.imports.map(getFileReader)])
    if (task.state === "failed") task.start();
  await connect();
}

on("progress", refresh);
on("edit", () => {
  noteKeystroke();
  changed();
});
on("rebuild", () => {
  drawInputs();
  changed();
});

byId("example").onclick = projects.loadExample;
byId("new").onclick = projects.startBlank;
byId("open").onclick = projects.chooseAndOpen;
byId("save").onclick = projects.save;
byId("replaced").onclick = () => redrawInputs({ ...draft, madeUp: false });
byId("key").onclick = () => takeKey();
byId("units").onchange = switchUnits;
byId("choose-file").onclick = () => byId("lab-file").click();
byId("way-in").onchange = ({ target }) => redrawInputs({ ...draft, start: target.value });
access.onRefused = takeKey;
takeFiles();
setUpPlan();
offerHelp();

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeWorking();
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (!document.querySelector("dialog")) projects.save();
  }
});
window.addEventListener("beforeunload", (event) => projects.hasChanges() && event.preventDefault());

redrawInputs();
connect();
