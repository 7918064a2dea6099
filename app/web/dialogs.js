// Questions, and the notice at the top of the page.

import { button, byId, element, fill } from "./dom.js";
import { draft, redrawInputs } from "./draft.js";

/** Shows `content(answer)` until it calls `answer(value)`. Escape and Cancel answer undefined. */
export function dialog(title, content) {
  return new Promise((resolve) => {
    const box = element("dialog", { "aria-label": title, onclose: () => answer() });
    const answer = (value) => {
      box.close();
      box.remove();
      resolve(value);
    };
    document.body.append(fill(box, element("h2", title), content(answer)));
    box.showModal();
  });
}

export const cancel = (answer, attributes) => button("Cancel", () => answer(), attributes);

/** `options` is {value: label}. Cancel has the keyboard, so that Enter destroys nothing. */
export const choose = (title, question, options) =>
  dialog(title, (answer) => [
    element("p", question),
    element(
      "p.buttons",
      Object.entries(options).map(([value, label]) => button(label, () => answer(value))),
      cancel(answer, { autofocus: true }),
    ),
  ]);

function show(kind, message, actions) {
  fill(byId("notice"), element(`p.${kind}`, element("span", message), actions, button("Dismiss", dismiss)));
}

export const dismiss = () => fill(byId("notice"));

/** It goes with the next edit. */
export const tell = (message, ...actions) => show("passing", message, actions);

/** It stays until it is dismissed. */
export const complain = (message, ...actions) => show("lasting", message, actions);

export function dismissPassing() {
  if (byId("notice").querySelector(".passing")) dismiss();
}

/** Makes a change that takes entries away, and offers to take it back. */
export function undoable(message, change) {
  const before = structuredClone(draft);
  change();
  redrawInputs();
  tell(
    message,
    button("Undo", () => redrawInputs(before)),
  );
}
