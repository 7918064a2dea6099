// The service names fields as a program does. In an error, the page gives them the names on their boxes.

import { words } from "../dom.js";
import { listFields } from "./field.js";
import { ANALYSIS, DESIGN, DRAWING, ON_PLAN, PLACED_LOADS } from "./slab-fields.js";
import { CLIMATE, IMPORT_OPTIONS, LAYER, SEASONAL, SITE } from "./soil-fields.js";

const FIELDS = [
  ...listFields([...DESIGN, ...ON_PLAN, ...PLACED_LOADS, ...ANALYSIS, ...SITE, ...SEASONAL, ...CLIMATE]),
  ...LAYER,
  ...IMPORT_OPTIONS,
  ...DRAWING,
];
// Parts of a request that have no box of their own. A file or a slab needs no naming where its error stands.
const PARTS = {
  bounds: "Limits for sizing",
  soil: "Soil",
  mapping: "Your own columns",
  corrections: "Your own cells",
  accepted: "Accepted warnings",
  ...Object.fromEntries(["file", "content", "slab", "candidate", "plate", "request"].map((name) => [name, ""])),
};

const fieldNamed = (name) =>
  FIELDS.find(({ key }) => key === name) ?? FIELDS.find(({ key }) => key.endsWith(`.${name}`));

/** A path in the draft that has no box, such as design.slab.regions.0.drop, as "Drop 1". */
export function placeInWords(path) {
  const keys = path
    .replace(/^imports\.\d+|^\w+/, "")
    .split(".")
    .filter(Boolean);
  const at = keys.findIndex((key) => /^\d+$/.test(key));
  const list = at > 0 && fieldNamed(keys.slice(0, at).join("."));
  if (list?.noun) return `${words(list.noun)} ${Number(keys[at]) + 1}`;
  const name = keys.findLast((key) => !/^\d+$/.test(key)) ?? "";
  return fieldNamed(keys.join("."))?.label ?? PARTS[name] ?? PARTS[keys[0]] ?? words(name);
}

/** What stands in quotation marks is the user's own text, and stays as it is. */
export const inPageWords = (message) =>
  message.replace(
    /(?<!\w)'[^']*'|"[^"]*"|“[^”]*”|`([\w.]+)`|\b([a-z]+(?:[._][a-z\d]+)+|bounds)\b/g,
    (text, quoted, bare) => {
      const name = quoted ?? bare;
      if (name === "bounds") return "limits for sizing";
      const label = name && !/^[ey]_m$/.test(name) && (fieldNamed(name)?.label || PARTS[name]);
      return label ? `“${label}”` : text;
    },
  );
