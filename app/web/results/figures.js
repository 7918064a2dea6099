// The service's figures, as images. Each is fetched when it comes into view, and dropped with its result.

import { send } from "../api.js";
import { button, element, fill, note, progress } from "../dom.js";
import { payload } from "../files/contents.js";

// One at a time, so that drawing never keeps a calculation waiting for long.
let queue = Promise.resolve();

async function fetchImage(route, title, { job, signal }) {
  const response = await send(`figures/${route}`, {
    ...payload({ ...job, request: job.figureRequest ?? job.request }),
    signal,
  });
  const url = URL.createObjectURL(await response.blob());
  if (signal.aborted) URL.revokeObjectURL(url);
  signal.addEventListener("abort", () => URL.revokeObjectURL(url), { once: true });
  return element("img", { src: url, alt: title });
}

/** `route` is the figure's name, with its query if it has one. */
export function figure(route, title, { job, signal }) {
  const frame = element("figure", { "data-figure": route }, progress(title));
  let inView = false;
  const draw = async () => {
    if (!inView || signal.aborted || !frame.querySelector("progress")) return;
    try {
      fill(frame, await fetchImage(route, title, { job, signal }));
    } catch (error) {
      const again = () => fill(frame, progress(title)) && enqueue();
      const reason = error.errors?.map(({ message }) => message).join(" ") ?? error.message;
      fill(frame, note(`${title} is not drawn. ${reason} `, error.status !== 422 && button("Try again", again)));
    }
  };
  const enqueue = () => (queue = queue.then(draw));
  const watcher = new IntersectionObserver((changes) => {
    inView = changes.at(-1).isIntersecting;
    enqueue();
  });
  watcher.observe(frame);
  signal.addEventListener("abort", () => watcher.disconnect(), { once: true });
  return frame;
}

const chosen = new Map();

/** One frame, and a button for each figure that it can show. `titles` is {route: title}; `key` names the place. */
export function figures(key, { job, signal }, titles) {
  const [frames, stage] = [{}, element("div")];
  const show = (route) => {
    for (const each of buttons) each.ariaPressed = each.value === route;
    frames[route] ??= figure(route, titles[route], { job, signal });
    fill(stage, frames[route]);
  };
  const pick = (route) => {
    chosen.set(key, route);
    show(route);
  };
  const buttons = Object.entries(titles).map(([route, title]) => button(title, () => pick(route), { value: route }));
  show(chosen.get(key) in titles ? chosen.get(key) : Object.keys(titles)[0]);
  return element("div.figures", element("div.tabs", { role: "group", "aria-label": "Figures" }, buttons), stage);
}
