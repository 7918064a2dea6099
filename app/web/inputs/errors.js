// Puts each error at its field.

import { button, byId, element, symbols } from "../dom.js";
import { inPageWords, placeInWords } from "./wording.js";

// Beyond this many errors, a fold only shows that it holds one.
const MOST_UNFOLDED = 5;

export const errorSlot = () => element("div.errors");

/** The name of the box at exactly this path, if it is on the page. */
export const boxName = (path) => (byId(path)?.closest("[hidden]") === null ? byId(path).ariaLabel : undefined);

/** The box, row or table that a path names, or the nearest that holds it. */
function findErrorPlace(path) {
  for (const keys = path.split("."); keys.length > 1; keys.pop()) {
    const place = byId(keys.join("."));
    if (place) return place;
  }
  return null;
}

function unfold(place) {
  for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

export function goTo(path) {
  const place = findErrorPlace(path);
  if (!place) return;
  unfold(place);
  place.focus();
}

/** Replaces every error on show. `errors` are {field, message}, each field a path in the draft. */
export function markErrors(errors) {
  for (const old of document.querySelectorAll(".errors > *")) old.remove();
  for (const old of document.querySelectorAll("[aria-invalid]")) {
    old.removeAttribute("aria-invalid");
    old.removeAttribute("aria-describedby");
  }
  const distinct = new Map(errors.map((error) => [error.field + error.message, error]));
  [...distinct.values()].forEach(({ field, message }, at) => {
    const place = findErrorPlace(field);
    if (!place) return;
    const slot = [...place.closest(".holds-errors").querySelectorAll(".errors")].at(-1);
    const column = place.matches("td > *") ? `${place.ariaLabel.split(", ").at(-1)}: ` : "";
    slot.append(element("p", { id: `error-${at}` }, column, inPageWords(message)));
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", `error-${at}`);
    if (distinct.size <= MOST_UNFOLDED) unfold(place);
  });
}

/** The same errors where the result would be, each leading to its field. One that has no field shows only here. */
export function errorList(errors) {
  const item = ({ field, message }) => {
    const name = findErrorPlace(field)?.ariaLabel;
    const where = name ? button(symbols(name), () => goTo(field), { class: "link" }) : placeInWords(field);
    return element("li", where && [where, ": "], inPageWords(message));
  };
  return element("div.alert", { role: "alert" }, element("ul.plain", errors.map(item)));
}
