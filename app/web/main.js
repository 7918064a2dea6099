// Wires the page together: an edit replans the calculations, and everything is drawn from the sheet and the tasks.

import { access, listAll } from "./api.js";
import { calculationErrors, plan, readSheet, tasks } from "./calculations.js";
import { complain, dismiss, dismissPassing, tell, undoable } from "./dialogs.js";
import { button, byId, element, refill } from "./dom.js";
import { stopDownload } from "./download.js";
import { drawBorings } from "./inputs/borings.js";
import { control } from "./inputs/controls.js";
import { goTo, markErrors } from "./inputs/errors.js";
import { form } from "./inputs/forms.js";
import { ANALYSIS, COMPARISON, DESIGN, FIRM, PROJECT, SIZED } from "./inputs/slab-fields.js";
import { CHARTS, CLIMATE, REGION, SEASONAL, SITE } from "./inputs/soil-fields.js";
import { askForKey } from "./key.js";
import { addFiles, importErrors, planImports, readerOf } from "./lab/imports.js";
import { drawImports, drawImportStatus } from "./lab/view.js";
import * as projects from "./projects/commands.js";
import { stored } from "./projects/saving.js";
import { drawReportState, logoLine } from "./report.js";
import { drawResults } from "./results/draw.js";
import { drawSummary } from "./results/summary.js";
import { closeWorking } from "./results/working.js";
import { on, rebuilt, sheet } from "./sheet.js";
import { typing } from "./task.js";

function sizeSlab() {
  const kind = tasks.design.answer?.slab.form ?? sheet.design["slab.form"];
  const emptied = SIZED.filter(({ key }) => kind === "uniform" || key !== "slab.thickness");
  undoable("The section's boxes were emptied, to be sized.", () => {
    for (const { key } of emptied) delete sheet.design[key];
    // SOGAD takes a slab that says nothing of ribs as uniform.
    if (sheet.design.method) sheet.design["slab.form"] = kind;
  });
}

function drawInputs() {
  const draw = (name, ...content) => refill(byId(name).querySelector(".inputs"), content);
  const [outline, section, ...folds] = form(DESIGN, sheet.design, "design");
  section.append(element("p", button("Size the slab", sizeSlab, { id: "size" })));
  draw("climate", form(CLIMATE, sheet.climate, "climate"));
  draw("site", form(SITE, sheet.site, "site"));
  draw("seasonal", form(SEASONAL, sheet.seasonal, "seasonal"));
  draw("design", outline, section, folds);
  draw("comparison", form(COMPARISON, sheet.comparison, "comparison"));
  draw("analysis", form(ANALYSIS, sheet.analysis, "analysis"));
  draw("project", form(PROJECT, sheet.project, "project"), element("div", form(FIRM, sheet.firm, "firm"), logoLine()));
  drawBorings();
  drawImports();
  byId("made-up").hidden = !sheet.madeUp;
  byId("units").querySelector(`[value=${sheet.units}]`).checked = true;
}

function refresh() {
  if (planImports()) {
    drawBorings();
    drawImports();
  }
  plan();
  markErrors([...calculationErrors(), ...importErrors(), ...projects.projectErrors]);
  drawImportStatus();
  drawResults();
  drawSummary();
  drawReportState();
  projects.drawSaveState();
}

function changed() {
  dismissPassing();
  stopDownload("The sheet changed, so the file was not written.");
  refresh();
}

function switchUnits({ target }) {
  const unread = [
    ...Object.values(readSheet()),
    ...sheet.imports.map(readerOf).filter(({ state }) => state === "held"),
  ];
  const [error] = unread.flatMap(({ errors }) => errors);
  if (error) {
    // What cannot be read cannot be converted, and must not stand beside another unit.
    byId("units").querySelector(`[value=${sheet.units}]`).checked = true;
    goTo(error.field);
    tell(`The units were not changed. ${error.message}`);
    return;
  }
  for (const task of Object.values(tasks)) task.startNext(task.state === "done" || task.state === "running");
  sheet.units = target.value;
  rebuilt();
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
  for (const field of [CHARTS, REGION]) byId(`site.${field.key}`).replaceWith(control(field, sheet.site, "site"));
  refresh();
}

async function connect() {
  const id = new URLSearchParams(location.search).get("project");
  await Promise.all([loadLibrary(), id && !stored && !projects.hasChanges() && projects.openProject(id)]);
}

async function takeKey(refusal) {
  if (!(await askForKey(refusal))) return;
  dismiss();
  for (const task of [...Object.values(tasks), ...sheet.imports.map(readerOf)])
    if (task.state === "failed") task.start();
  await connect();
}

const readFiles = (files) =>
  files.length && addFiles([...files]).catch((error) => complain(`The file could not be opened. ${error.message}`));

function takeDroppedFiles() {
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files") && event.target.type !== "file";
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", name === "dragover");
      if (name === "drop") readFiles(event.dataTransfer.files);
    });
  }
}

on("progress", refresh);
on("edit", () => {
  typing();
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
byId("replaced").onclick = () => rebuilt({ ...sheet, madeUp: false });
byId("key").onclick = () => takeKey();
byId("units").onchange = switchUnits;
byId("choose-file").onclick = () => byId("lab-file").click();
byId("lab-file").onchange = ({ target }) => {
  readFiles(target.files);
  target.value = "";
};
access.onRefused = takeKey;
takeDroppedFiles();

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeWorking();
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (!document.querySelector("dialog")) projects.save();
  }
});
window.addEventListener("beforeunload", (event) => projects.hasChanges() && event.preventDefault());

rebuilt();
connect();
