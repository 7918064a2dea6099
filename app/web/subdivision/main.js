// The subdivision's page: sends the files, follows the work, and shows what comes of it.

import { access, ask, listAll, pause, randomId } from "../api.js";
import { complain } from "../dialogs.js";
import { button, byId, element, fill, fold, formatCount, progress, table } from "../dom.js";
import { draft } from "../draft.js";
import { read } from "../inputs/entries.js";
import { choice, folded, group, listFields, number, text } from "../inputs/field.js";
import { form } from "../inputs/forms.js";
import { buildLocation } from "../inputs/location.js";
import { DESIGN, DRAWING } from "../inputs/slab-fields.js";
import { EDITION, SITE } from "../inputs/soil-fields.js";
import { askForKey } from "../key.js";
import { NUMBER, PER_CUBIC_YARD } from "../units.js";
import { chosenOptions, forgetChoices, listChoices, offerChoices, offerShapes } from "./choices.js";
import { showResults } from "./results.js";

const LOOK_AGAIN = 700;
const STALLED = ["no_worker", "worker_fault"];

/** Boxes of the page for one house, at their place in this request. */
const borrow = (groups, part, ...keys) =>
  listFields(groups)
    .filter(({ key }) => keys.includes(key))
    .map((field) => ({ ...field, key: `${part}.${field.key}` }));

const OPTIONS = [
  group("", [
    text("project.name", "Project name"),
    choice("units", "Units", null, Object.entries({ us: "US", si: "SI" })),
    EDITION,
    text("place", "Town or ZIP code", "the sheet's"),
    number("types", "Most types for a plan", NUMBER, 4),
    ...borrow(DESIGN, "design", "loads.perimeter", "allowable_bearing", "superstructure"),
  ]),
  folded("Soil and fill", [
    ...borrow(SITE, "site", "active_depth", "suction_case", "potential_vertical_rise", "heave_limit"),
    ...listFields(SITE).filter(({ key }) => key === "fill.depth"),
  ]),
  folded("Prices", [
    ...borrow(DESIGN, "design", "prices.concrete", "prices.strand"),
    number("fill_price", "Price of fill", PER_CUBIC_YARD, "not weighed"),
  ]),
  folded("Reading the files", [
    text("ignore", "Columns to leave out", "none"),
    ...DRAWING.filter(({ key }) => key === "drawing_units"),
  ]),
];

const entries = { units: "us", edition: "pti-2008" };
let following = new AbortController();

const drawOptions = () => fill(byId("options"), form(OPTIONS, entries, "tract"));
const showState = (...content) => fill(byId("state"), content);

const plansChosen = () => [...byId("plan").files];

/** The file that a field of the request is about, as `choices.js` names it. */
function findFile(field = "") {
  const [part, number] = field.split(".");
  return part === "plans" ? plansChosen()[number]?.name : part === "lab" ? "lab" : "file";
}

/** `retry` sends the files again, once the user has chosen a way past the refusal. */
function showErrors(errors, candidates = [], retry = undefined) {
  const item = ({ field, message }) => {
    const place = /^plans\.\d+$/.test(field) ? findFile(field) : field?.replace(/^tract\./, "");
    return element("li", message, place && ` (${place})`);
  };
  const isNoShape = ({ option }) => option !== "candidate";
  const offers = retry && [
    offerShapes(findFile(errors[0].field), candidates, retry),
    errors.map(({ field, choices = [] }) => offerChoices(findFile(field), choices.filter(isNoShape), retry)),
  ];
  showState(element("ul.alert", errors.map(item)), offers);
}

function drawChoices() {
  const findFileName = (file) => (["file", "lab"].includes(file) ? byId(file).files[0]?.name : file);
  const offer = (file) => button(`Shapes in ${file.name}`, () => attempt(() => showShapes(file)), { class: "link" });
  fill(byId("choices"), element("p.buttons", plansChosen().map(offer)), listChoices(findFileName, drawChoices));
}

/** A drawing that is not refused may still hold a better shape than the one that is taken. */
async function showShapes(file) {
  const query = new URLSearchParams({ units: draft.units });
  if (entries.drawing_units) query.set("drawing_units", entries.drawing_units);
  showState(progress("Reading the drawing"));
  const { candidates } = await ask(`slab/outline?${query}`, { body: file }).catch((error) => {
    if (!error.candidates?.length) throw error;
    return error;
  });
  const done = () => {
    // Any results are of another shape.
    byId("results").hidden = true;
    showState();
    drawChoices();
  };
  showState(offerShapes(file.name, candidates, done));
}

function forgetFile(box) {
  forgetChoices((file) => file === box || (box === "plan" && !["file", "lab"].includes(file)));
  // A refusal's offers are about the old file. Progress is not.
  if (!byId("state").querySelector("progress")) showState();
  drawChoices();
}

/** Runs something that talks to the service, and shows its refusal. */
async function attempt(work, retry) {
  try {
    await work();
  } catch (error) {
    if (error.name !== "AbortError") showErrors(error.errors ?? [{ message: error.message }], error.candidates, retry);
  }
}

function start(accepted = []) {
  drawChoices();
  return attempt(
    () => sendFiles(accepted),
    () => start(accepted),
  );
}

async function sendFiles(accepted) {
  const errors = byId("file").files.length ? [] : [{ message: "Choose the sheet of lots." }];
  if (!byId("plan").files.length) errors.push({ message: "Choose a drawing of each house plan." });
  const { place, drawing_units, ...request } = read(listFields(OPTIONS), entries, "tract", draft.units, errors);
  if (errors.length) return showErrors(errors);
  if (place) request.site = { ...request.site, location: buildLocation({ place }) };
  if (draft.units === "si") request.design = { ...request.design, round_millimetres: true };
  const plans = plansChosen().map(({ name }) => ({ name, drawing_units, ...chosenOptions(name) }));
  const { ignore, ...reading } = chosenOptions("file");
  if (ignore) request.ignore = [request.ignore, ignore].filter(Boolean).join(",");
  if (byId("lab").files.length) request.lab = chosenOptions("lab");
  request.project_id = byId("project").value || undefined;
  const body = new FormData();
  body.append("request", JSON.stringify({ ...request, plans, reading, accepted }));
  for (const name of ["file", "plan", "lab"]) for (const file of byId(name).files) body.append(name, file);
  following.abort();
  byId("results").hidden = true;
  showState("Reading the files");
  const { id } = await ask("subdivisions", { body, headers: { "Idempotency-Key": randomId() } });
  await follow(id, (more) => start([...accepted, more]));
}

/** `accept` runs it again with a warning accepted. It needs the files, so a stored subdivision has none. */
async function follow(id, accept) {
  following.abort();
  following = new AbortController();
  const [{ signal }, route] = [following, `subdivisions/${encodeURIComponent(id)}`];
  const command = (label, name) =>
    button(label, () => attempt(() => ask(`${route}/${name}`, { method: "POST" }).then(() => follow(id, accept))));
  history.replaceState(null, "", `?${new URLSearchParams({ id })}`);
  byId("results").hidden = true;
  const doing = element("p.progress");
  showState(doing, command("Cancel", "cancel"));
  let state = await ask(route, { signal });
  for (; !state.finished_at; state = await ask(route, { signal })) {
    const words = `Stage ${state.stage} of ${state.stages}. ${state.doing}: ${state.done} of ${state.steps}.`;
    const stalled = state.warnings.filter(({ code }) => STALLED.includes(code)).map(({ message }) => ` ${message}`);
    fill(
      doing,
      element("progress", { value: state.done, max: state.steps, "aria-label": state.doing }),
      words,
      stalled,
    );
    await pause(LOOK_AGAIN, signal);
  }
  if (state.status === "cancelled")
    showState(element("p", "Cancelled. What was done is kept."), command("Resume", "resume"));
  else {
    showResults(id, state.name, await ask(`${route}/results`, { signal }), accept);
    showState();
  }
  await listStored();
}

async function listStored() {
  const row = ({ id, name, created_at, lots, status }) => [
    button(name ?? "Unnamed", () => attempt(() => follow(id)), { class: "link" }),
    new Date(created_at).toLocaleString(),
    formatCount(lots, "lot"),
    status,
  ];
  const rows = (await listAll("subdivisions")).map(row);
  const [projects, box] = [await listAll("projects"), byId("project")];
  const option = ({ id, name }) => element("option", { value: id, selected: id === box.value }, name);
  fill(box, [{ id: "", name: "None" }, ...projects].map(option)).parentElement.hidden = !projects.length;
  fill(byId("stored"), rows.length > 0 && fold("stored", "Stored subdivisions", table("", null, rows)));
}

function takeDrop(event) {
  if (!event.dataTransfer.types.includes("Files") || event.target.type === "file") return;
  event.preventDefault();
  if (event.type !== "drop") return;
  const dropped = { plan: new DataTransfer(), file: new DataTransfer() };
  for (const file of event.dataTransfer.files)
    dropped[/\.d(xf|wg)$/i.test(file.name) ? "plan" : "file"].items.add(file);
  if (dropped.file.files.length > 1)
    return complain("Drop one sheet of lots. Choose a laboratory file in its own box.");
  for (const [name, { files }] of Object.entries(dropped).filter(([, { files }]) => files.length)) {
    byId(name).files = files;
    forgetFile(name);
  }
}

function connect() {
  const id = new URLSearchParams(location.search).get("id");
  return attempt(() => (id ? follow(id) : listStored()));
}

const takeKey = async (refusal) => (await askForKey(refusal)) && connect();

byId("options").addEventListener("change", () => {
  if (draft.units === entries.units) return;
  draft.units = entries.units;
  drawOptions();
});
byId("start").onclick = () => start();
for (const box of ["file", "plan", "lab"]) byId(box).onchange = () => forgetFile(box);
// A chosen shape has units of its own, which would win over the box.
byId("options").addEventListener("change", ({ target }) => target.id === "tract.drawing_units" && forgetFile("plan"));
byId("key").onclick = () => takeKey();
access.onRefused = takeKey;
for (const name of ["dragover", "drop"]) document.addEventListener(name, takeDrop);
drawOptions();
connect();
