// Warnings, gravest first. A critical one is never folded away from its verdict.

import { button, element, fold, formatCount, prose, symbols } from "../dom.js";
import { boxName, goTo } from "../inputs/errors.js";

const MOST_BOXES_NAMED = 3;

/** `locate` turns a field that would settle the warning into the path of its box. `more` adds to each warning. */
function item(warning, key, locate, more) {
  const { code, message, details = [], fields = [] } = warning;
  const paths = [...new Set(locate ? fields.map(locate) : [])].filter(boxName).slice(0, MOST_BOXES_NAMED);
  const links = paths.map((path) => button(symbols(boxName(path)), () => goTo(path), { class: "link" }));
  const unsaid = details.some((detail) => !message.includes(detail));
  return element(
    "li",
    { "data-code": code },
    element("span.message", prose(message)),
    links.length > 0 && element("span.settle", "Go to", links),
    unsaid && fold(`${key}-${code}`, "Each case in full", () => details.map((detail) => element("p", prose(detail)))),
    more?.(warning),
  );
}

/** `key` names the place on the page. Release 0.1.0's warnings have no severity, and count as cautions. */
export function warningList(key, warnings, locate, more) {
  const of = (severity) =>
    warnings.filter((warning) => (warning.accepted ? "accepted" : (warning.severity ?? "caution")) === severity);
  const list = (severity) =>
    element(
      `ul.warnings.${severity}`,
      of(severity).map((warning) => item(warning, key, locate, more)),
    );
  const folded = (severity, meaning) =>
    of(severity).length > 0 &&
    fold(`${key}-${severity}`, `${formatCount(of(severity).length, severity)}${meaning}`, list(severity));
  return [
    ["critical", "accepted"].map((severity) => of(severity).length > 0 && list(severity)),
    folded("caution", ": what was assumed"),
    folded("note", ""),
  ];
}
