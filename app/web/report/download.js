// Fetches a file from the service and hands it to the browser. A link could not carry the key.

import { send } from "../api.js";
import { button, byId, element, fill, note, progress } from "../dom.js";

const URL_LIFE = 60_000;
let current = new AbortController();

function readFilename(response) {
  const exact = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get("Content-Disposition"));
  return exact ? decodeURIComponent(exact[1]) : "";
}

export const downloadStatus = (...content) => fill(byId("download-status"), content);

/** Ends the download under way, if there is one, and says why. */
export function stopDownload(reason) {
  downloadStatus(byId("download-status").querySelector("progress") && note(reason));
  current.abort();
}

export function saveAs(blob, name) {
  const url = URL.createObjectURL(blob);
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFE);
  downloadStatus(note(`Downloaded ${name}`));
}

/** Resolves to the problem, if there is one. */
export async function download(route, payload) {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  downloadStatus(
    element(
      "div.buttons",
      progress("Writing the file"),
      button("Stop", () => stopDownload("Stopped.")),
    ),
  );
  try {
    const response = await send(route, { ...payload, signal });
    saveAs(await response.blob(), readFilename(response));
  } catch (error) {
    if (signal.aborted) return undefined;
    downloadStatus(element("p.alert", `No file was written. ${error.message}`));
    return error;
  }
  return undefined;
}
