// The bytes of the draft's files, and requests that carry one.

import { Problem, randomId } from "../api.js";

/** By the id of the file's record in the draft. */
export const contents = new Map();

/** Keeps a copy, since the file on disk may change or go, and resolves to the start of its record. */
export async function kept(file) {
  const id = randomId();
  contents.set(id, new Blob([await file.arrayBuffer()]));
  return { id, name: file.name };
}

export function contentOf(id) {
  if (contents.has(id)) return contents.get(id);
  throw new Problem(422, "The project no longer holds this file. Read it again from your own copy.");
}

/** The files of a task's request, as [the request's part, the file's id]. */
const filesOf = ({ files = {} }) => Object.entries(files).filter(([, id]) => id);

/** What `send` takes for a task's request, with `more` added: JSON, or a form if it has files. */
export function payload(job, more) {
  const json = { ...job.request, ...more };
  if (!filesOf(job).length) return { json };
  const body = new FormData();
  body.append("request", JSON.stringify(json));
  for (const [part, id] of filesOf(job)) body.append(part, contentOf(id), json[part].name);
  return { body };
}

export const asDataUrl = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });

/** A task's request with its files inside it, as a stored run needs it. */
export async function selfContained(job) {
  const request = { ...job.request };
  for (const [part, id] of filesOf(job))
    request[part] = { ...request[part], content: (await asDataUrl(contentOf(id))).split(",").at(-1) };
  return request;
}
