// Keeps the draft in a stored project, with its files and a run of its study.

import { ask, listAll, Problem, randomId, send } from "../api.js";
import { blankDraft, draft, FORMAT } from "../draft.js";
import { contents, embedFiles } from "../files/contents.js";
import { isBlank } from "../inputs/entries.js";
import { listFields } from "../inputs/field.js";
import { PROJECT } from "../inputs/slab-fields.js";
import { getVerdictTask, tasks } from "../study/tasks.js";
import { fingerprint, toCanonicalJson } from "./fingerprint.js";
import { upgradeDraft } from "./upgrade.js";

const DETAILS = listFields(PROJECT).map(({ key }) => key);

/** The stored project that the draft belongs to, as last read or written; undefined before the first save. */
export let stored;
// A creation that got no answer may have happened. Sent again with its key, it cannot happen twice.
let unanswered;

export function setStoredProject(project) {
  [stored, unanswered] = [project, undefined];
}

const pickDetails = (project) =>
  Object.fromEntries(DETAILS.filter((key) => !isBlank(project[key] ?? "")).map((key) => [key, project[key]]));

export const projectDetails = () => pickDetails(draft.project);

export const firmDetails = () => Object.fromEntries(Object.entries(draft.firm).filter(([, value]) => !isBlank(value)));

/** What other programs keep in `inputs` stays. `ran` names the results to bring back on opening. */
function projectBody() {
  const { project, ...page } = structuredClone(draft);
  const ran = Object.values(tasks).filter((task) => task.job?.manual && ["done", "running"].includes(task.state));
  return {
    ...pickDetails(project),
    inputs: { ...stored?.inputs, page: { ...page, ran: ran.map(({ name }) => name) } },
  };
}

const matchesProject = (project, body) =>
  toCanonicalJson({ ...pickDetails(project), inputs: project.inputs }) === toCanonicalJson(body);

async function create(body) {
  unanswered ??= { json: body, headers: { "Idempotency-Key": randomId() } };
  try {
    setStoredProject(await ask("projects", unanswered));
  } catch (error) {
    if (error.status >= 400 && error.status < 500) unanswered = undefined;
    throw error;
  }
}

async function replace(body) {
  const route = `projects/${stored.id}`;
  try {
    setStoredProject(await ask(route, { method: "PUT", json: body, headers: { "If-Match": `"${stored.revision}"` } }));
  } catch (error) {
    // Our own save whose answer was lost looks like somebody else's.
    const current = error.status === 412 && (await ask(route));
    if (!current || !matchesProject(current, body)) throw Object.assign(error, { current });
    setStoredProject(current);
  }
}

const listFiles = ({ imports, plan }) => (plan ? [...imports, plan] : imports);

/** A file is found again by its hash, since an exported and imported project gives it a new id. */
async function keepFiles() {
  const kept = listFiles(draft).length ? await listAll(`projects/${stored.id}/files`) : [];
  for (const record of listFiles(draft).filter(
    ({ id, sha256 }) => contents.has(id) && !kept.some((file) => file.sha256 === sha256),
  )) {
    const headers = { "Idempotency-Key": `${stored.id}-${record.id}-${kept.length}` };
    const route = `projects/${stored.id}/files?${new URLSearchParams({ name: record.name.slice(-200) })}`;
    record.sha256 = (await ask(route, { body: contents.get(record.id), headers })).sha256;
  }
}

/** Resolves to the draft as it was saved, in JSON. Rejects with 412, and the `current` project, if another has saved. */
export async function saveDraft() {
  if (!stored) await create(projectBody());
  await keepFiles();
  const [body, saved] = [projectBody(), JSON.stringify(draft)];
  // Even with nothing new to write, the stored project may no longer be what was read.
  const current = matchesProject(stored, body) && (await ask(`projects/${stored.id}`));
  if (current && matchesProject(current, body)) setStoredProject(current);
  else await replace(body);
  return saved;
}

/** The key names the request and the versions that answered it, so a result that has not changed is kept once. */
export async function keepRuns() {
  const { id } = stored;
  const done = [getVerdictTask(), tasks.comparison].filter(({ state }) => state === "done");
  for (const { job, versions } of done.map(({ job, answer }) => ({ job, versions: answer.versions }))) {
    const [kind, request] = [job.kind, await embedFiles(job)];
    const headers = { "Idempotency-Key": `${id}-${fingerprint([kind, request, versions])}` };
    await send(`projects/${id}/runs`, { json: { kind, request, name: "Saved from the page" }, headers });
  }
}

/** A stored project, its draft, and the manual tasks that had been run. */
export async function loadProject(id) {
  const route = `projects/${encodeURIComponent(id)}`;
  const project = await ask(route);
  const saved = structuredClone(project.inputs.page ?? {});
  const { ran = [], ...page } = upgradeDraft(saved);
  if (project.inputs.page !== undefined && page.format !== FORMAT) {
    throw new Problem(422, "It was saved by a later release, or by another program.");
  }
  const opened = { ...blankDraft(draft.units), ...page, project: pickDetails(project) };
  const files = listFiles(opened).length ? await listAll(`${route}/files`) : [];
  for (const record of listFiles(opened)) {
    const file = files.find(({ sha256 }) => sha256 === record.sha256);
    if (file) contents.set(record.id, await (await send(`${route}/files/${file.id}/content`)).blob());
  }
  return { project, opened, ran };
}
