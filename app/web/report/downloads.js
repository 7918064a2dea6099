// The reports and the foundation plan. Each is sent the very request whose verdict is on show.

import { button, byId, element, fill, fold, term } from "../dom.js";
import { draft } from "../draft.js";
import { embedFiles, payload } from "../files/contents.js";
import { isNamed, showProjectErrors } from "../projects/commands.js";
import { firmDetails, projectDetails } from "../projects/saving.js";
import { getVerdictTask } from "../study/tasks.js";
import { download, saveAs } from "./download.js";

const SECTIONS = {
  climate: "Climate",
  laboratory: "Laboratory",
  soil: "Soil",
  "ym-tables": "Tables of movement",
  seasonal: "Seasonal model",
  slab: "Slab",
  "foundation-plan": "Foundation plan",
  plate: "Plate",
  working: "Working",
};
const MADE_UP = "The laboratory values began as those of the example, which are made up.";

/** Why a report cannot be written now. */
function findReportObstacle() {
  const { state, errors } = getVerdictTask();
  if (errors.length) return "First mend the errors.";
  if (state === "running" || state === "waiting") return "Waiting for the calculations.";
  return state === "done" ? "" : "A report needs a verdict, and there is none yet.";
}

function names() {
  const notes = [draft.project.notes, draft.madeUp && MADE_UP].filter(Boolean).join("\n") || undefined;
  return { project: { ...projectDetails(), notes }, firm: firmDetails() };
}

/** What the command takes as `--request`, and /v1/study as its body. */
async function writeRequest() {
  if (findReportObstacle() || !isNamed()) return;
  const request = { ...(await embedFiles(getVerdictTask().job)), ...names() };
  saveAs(new Blob([JSON.stringify(request, null, 2)], { type: "application/json" }), "request.json");
}

async function write(route) {
  if (findReportObstacle() || !isNamed()) return;
  const problem = await download(route, payload(getVerdictTask().job, names()));
  showProjectErrors(problem?.errors?.filter(({ field }) => /^(project|firm)\./.test(field)) ?? []);
}

const sectionBoxes = Object.keys(SECTIONS).map((value) => element("input", { type: "checkbox", value, checked: true }));

function fullReport(format) {
  const chosen = sectionBoxes.filter(({ checked }) => checked);
  const sections = chosen.length < sectionBoxes.length ? chosen.map(({ value }) => `&sections=${value}`) : [];
  return `reports?format=${format}&detail=full${sections.join("")}`;
}

/** `routes` is {label: a function that gives the route}. */
function offer(title, routes) {
  const one = ([label, route]) => button(label, () => write(route()), { "aria-label": `${title} as ${label}` });
  return element("p.buttons", element("span.offer", term(title)), Object.entries(routes).map(one));
}

const summary = offer("Summary", {
  PDF: () => "reports?format=pdf&detail=summary",
  Word: () => "reports?format=docx&detail=summary",
});
const full = offer("Full report", {
  PDF: () => fullReport("pdf"),
  Word: () => fullReport("docx"),
  Excel: () => fullReport("xlsx"),
});
const foundation = offer("Foundation plan", {
  PDF: () => "reports?format=pdf&sections=foundation-plan",
  DXF: () => "drawings/plan",
});
const request = element(
  "p.buttons",
  element("span.offer", term("Request")),
  button("JSON", writeRequest, { "aria-label": "Request as JSON" }),
);
summary.querySelector("button").classList.add("primary");
const sectionChoices = element(
  "div.choices",
  sectionBoxes.map((box) => element("label", box, SECTIONS[box.value])),
);
fill(
  byId("downloads"),
  summary,
  full,
  foundation,
  request,
  fold("sections", "Sections of the full report", sectionChoices),
);

export function drawReportState() {
  const [blocked, { answer }] = [findReportObstacle(), getVerdictTask()];
  byId("report-holds").textContent = blocked || `Each says what the page says: ${answer.verdict.headline}.`;
  for (const each of byId("downloads").querySelectorAll("button")) {
    each.disabled = Boolean(blocked) || (foundation.contains(each) && !answer.design);
  }
}
