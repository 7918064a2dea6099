// Warnings are never folded away.

import { element } from "../dom.js";
import { withLabels } from "../inputs/labels.js";

export const warningList = (warnings) =>
  warnings.length > 0 &&
  element(
    "ul.warnings",
    { "aria-label": "Warnings" },
    warnings.map(({ code, message }) => element("li", { "data-code": code }, withLabels(message))),
  );
