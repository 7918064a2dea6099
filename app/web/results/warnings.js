// Warnings are never folded away.

import { element } from "../dom.js";

export const warningList = (warnings) =>
  warnings.length > 0 &&
  element(
    "ul.warnings",
    { "aria-label": "Warnings" },
    warnings.map(({ code, message }) => element("li", { "data-code": code }, message)),
  );
