// The service's messages name fields as the API does. Here a field is known by the label of its box.

import { fieldsOf } from "./field.js";
import { IMPORT_OPTIONS, LAYER, SITE } from "./soil-fields.js";

const LABELS = new Map([
  ...[...LAYER, ...IMPORT_OPTIONS, ...fieldsOf(SITE)].map(({ key, label }) => [key, label]),
  ["mapping", "Read as"],
  ["left_out", "Left out"],
  ["pairings", "Pairings"],
]);

export const withLabels = (message) =>
  message.replace(/`(\w+)`/g, (quoted, key) => (LABELS.has(key) ? `“${LABELS.get(key)}”` : quoted));
