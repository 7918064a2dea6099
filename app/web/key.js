// The key that a service with keys asks for. It is kept for this tab only, and never put in a URL.

import { access } from "./api.js";
import { cancel, dialog } from "./dialogs.js";
import { element, note } from "./dom.js";

let asking = false;

/** True if a key was entered or cleared. */
export async function askForKey(refusal) {
  if (asking) return false;
  asking = true;
  const key = await dialog("Key", (answer) => {
    const box = element("input", {
      type: "password",
      id: "key-box",
      autocomplete: "off",
      pattern: "\\s*[!-~]*\\s*",
      title: "A key has no spaces or accents.",
    });
    box.value = access.key;
    const onsubmit = (event) => {
      event.preventDefault();
      answer(box.value.trim());
    };
    return element(
      "form",
      { onsubmit },
      refusal && element("p.alert", access.key ? refusal.message : "This service needs a key."),
      element("p.buttons", element("label", { for: box.id }, "Your team's key"), box),
      note("Whoever runs the service makes one with “claymound keys create”. It is kept until you close this tab."),
      element("p.buttons", element("button.primary", "Use this key"), cancel(answer)),
    );
  });
  asking = false;
  if (key !== undefined) access.key = key;
  return key !== undefined;
}
