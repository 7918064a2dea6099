// What the page asks of the service, and when.
//
// `whole` is the study that gives the verdict and the reports. `soil` is the same study less its slab, so that y_m
// stays on show while the slab is typed. `provisional` is the same study less its plate check, which the plan shows
// meanwhile. `climate` shows the index before there are layers. None feeds another.

import { draft } from "../draft.js";
import { drawingOptions, drawingReader, usesDrawing } from "../files/drawing.js";
import { fileToSend, noteRelease, whatFilesNeed } from "../files/lab.js";
import { isBlank } from "../inputs/entries.js";
import { buildLocation } from "../inputs/location.js";
import { tieAcceptances } from "./acceptances.js";
import {
  findBoxPath,
  hasSlab,
  provisionalRequest,
  readDraft,
  soilRequest,
  unitsAndEdition,
  wholeRequest,
  withAccepted,
} from "./request.js";
import { Task } from "./task.js";

export const tasks = {
  climate: new Task("climate"),
  soil: new Task("soil"),
  provisional: new Task("provisional"),
  whole: new Task("whole"),
  comparison: new Task("comparison"),
};

/** The study of all that has been entered. */
export const getVerdictTask = () => (hasSlab() || draft.start === "report" ? tasks.whole : tasks.soil);

const EMPTY = { state: "empty" };
const SOGAD_HAS_NO_PLATE =
  "SOGAD has no plate check, which posts, walls, openings and drops need. Choose the edition's method, or remove them.";
const hasPlacedItems = ({ slab, loads }) => !isBlank([slab?.openings, slab?.regions, loads?.points, loads?.lines]);
const refuse = (task, errors) => task.hold("", { errors });
const collectErrors = (...parts) => parts.flatMap(({ errors }) => errors);

function studyJob(request) {
  const files = { lab: request.lab && fileToSend().id, plan: request.plan && draft.plan.id };
  return { kind: "study", request, files, locate: findBoxPath };
}

function waitFor(task, earlier, what) {
  if (earlier.state === "running" || earlier.state === "waiting") task.hold("", { state: "waiting" });
  else task.hold(`This needs ${what}.`);
}

function planClimate({ values, errors }) {
  const [task, location, { monthly }] = [tasks.climate, buildLocation(values), values];
  const common = unitsAndEdition();
  if (draft.start === "report") return task.hold("", EMPTY);
  if (errors.length) return refuse(task, errors);
  if ("thornthwaite_index" in values) {
    return monthly
      ? refuse(task, [{ field: "climate.thornthwaite_index", message: "Give an index or monthly weather, not both." }])
      : task.hold("The index that you gave is used, and the map is not read.", EMPTY);
  }
  if (!monthly && !location) return task.hold("Name the site's town, ZIP code or address, or load the example.", EMPTY);
  const [kind, part] = monthly ? ["climate/thornthwaite", "climate"] : ["climate/lookup", "site.location"];
  return task.want({
    kind,
    request: { ...common, ...(monthly ?? location) },
    figureRequest: { ...common, ...(monthly ? { climate: monthly } : { site: { location } }) },
    locate: (field) => findBoxPath(field ? `${part}.${field}` : part),
  });
}

function planSoil(parts) {
  const { soil: task, climate } = tasks;
  const { site, borings, seasonal } = parts;
  const errors = collectErrors(site, borings, seasonal);
  if (draft.start === "report") return task.hold("", EMPTY);
  if (errors.length) return refuse(task, errors);
  if (whatFilesNeed()) return task.hold(whatFilesNeed());
  if (!borings.values.some(({ layers }) => layers.length) && !site.values.center_lift && !site.values.edge_lift) {
    return task.hold("Type or paste the layers above, or read a laboratory file. Their limits are enough.", EMPTY);
  }
  if (climate.state !== "done" && climate.state !== "empty") return waitFor(task, climate, "the site's climate");
  const request = soilRequest(parts);
  return task.want(studyJob(task === getVerdictTask() ? withAccepted(request) : request));
}

/** The slab's job. Where it cannot be done yet, there is none, and the task says why. */
function slabJob(parts) {
  const [{ whole: task, soil }, fromReport] = [tasks, draft.start === "report"];
  const errors = collectErrors(parts.design, parts.analysis, ...(fromReport ? [parts.reported] : []));
  if (errors.length) return refuse(task, errors);
  if (!hasSlab()) return task.hold("Draw the slab or type its size, and give its perimeter load.", EMPTY);
  if (usesDrawing() && drawingReader.state !== "done")
    return waitFor(task, drawingReader, "the slab's shape, from the drawing");
  if (fromReport && isBlank(draft.reported)) return task.hold("This needs the report's soil values.");
  if (!fromReport && soil.state !== "done") return waitFor(task, soil, "the soil's movement");
  const request = wholeRequest(parts, usesDrawing() ? drawingOptions() : undefined);
  // The service would ask for the plate check, whose box SOGAD does not heed.
  if (request.design.method === "sogad" && hasPlacedItems(request.design))
    return refuse(task, [{ field: "design.method", message: SOGAD_HAS_NO_PLATE }]);
  return studyJob(request);
}

function planWhole(parts) {
  const [{ whole, provisional }, job] = [tasks, slabJob(parts)];
  if (!job?.request.design.verify_by_plate) provisional.hold("", EMPTY);
  else provisional.want({ ...job, request: provisionalRequest(job.request), isProvisional: true });
  // The plate starts once the equations have answered, so that a run of quick edits never waits for it.
  if (provisional.state === "running") whole.hold("", { state: "waiting" });
  else if (job) whole.want({ ...job, request: withAccepted(job.request) });
}

/** The study's own slab and soil, by the other methods. It is for interest, and has no part in the verdict. */
function planComparison({ values, errors }) {
  const { comparison: task, whole } = tasks;
  if (errors.length) return refuse(task, errors);
  if (whole.state !== "done") return waitFor(task, whole, "a slab");
  const { verify_by_plate, plate, round_millimetres, size_rib_tendons, ...given } = whole.job.request.design;
  const { points, lines, ...loads } = given.loads ?? {};
  const { design, design_soil: soil } = whole.answer;
  const { openings, regions, edge_rib, ribs, tendons, grid_angle, ...slab } = design.slab;
  if (grid_angle || design.warnings.some(({ code }) => code === "outline_squared"))
    return task.hold("The other methods need every edge to run along x or y.");
  return task.want({
    kind: "slab/comparison",
    request: { ...unitsAndEdition(), ...given, ...values, loads, slab, soil },
    manual: true,
    locate: (field) => `${field.startsWith("older_methods") ? "comparison" : "design"}.${field}`,
  });
}

/** Brings every task into line with the draft. */
export function plan() {
  const parts = readDraft();
  if (tasks.soil.answer) noteRelease(tasks.soil.answer);
  if (getVerdictTask().answer) tieAcceptances(getVerdictTask().answer);
  planClimate(parts.climate);
  planSoil(parts);
  planWhole(parts);
  planComparison(parts.comparison);
}

/** Every error of the tasks, with those of the borings that the site's answer left out. */
export function calculationErrors() {
  // The equations alone refuse a sloping edge that the plate takes.
  const { provisional, ...shown } = tasks;
  const leftOut = (tasks.soil.answer?.site.borings ?? []).flatMap(({ error }, at) =>
    error ? [{ field: `borings.${at}.${error.field}`, message: error.message }] : [],
  );
  return [...Object.values(shown).flatMap((task) => task.errors), ...leftOut];
}
