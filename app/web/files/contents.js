// The bytes of the draft's files, and requests that carry one.

import { Problem, randomId } from "../api.js";

/** By the id of the file's record in the draft. */
export const contents = new Map();

/** Keeps a copy, since the file on disk may change or go, and resolves to the start of its record. */
export async function keepFileCopy(file) {
  const id = randomId();
  contents.set(id, new Blob([await file.arrayBuffer()]));
  return { id, name: file.name };
}

export function loadContent(id) {
  if (contents.has(id)) return contents.get(id);
  throw new Problem(422, "The project no longer holds this file. Read it again from your own copy.");
}

/** The files of a task's request, as [the request's part, the file's id]. */
const listFiles = ({ files = {} }) => Object.entries(files).filter(([, id]) => id);

/** What `send` takes for a task's request, with `more` added: JSON, or a form if it has files. */
export function payload(job, more) {
  const json = { ...job.request, ...more };
  if (!listFiles(job).length) return { json };
  const body = new FormData();
  body.append("request", JSON.stringify(json));
  for (const [part, id] of listFiles(job)) body.append(part, loadContent(id), json[part].name);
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
export async function embedFiles(job) {
  const request = { ...job.request };
  for (const [part, id] of listFiles(job))
    request[part] = { ...request[part], content: (await asDataUrl(loadContent(id))).split(",").at(-1) };
  return request;
}
