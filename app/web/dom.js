// Builds elements. Every string becomes a text node, so users' text is never read as markup.

import { helpFor } from "./help/terms.js";

/** element("td.number", {title: "…", onclick}, ...children). The attributes may be left out. */
export const element = (selector, ...rest) => build((tag) => document.createElement(tag), selector, rest);

/** The same, for a part of an SVG. */
export const shape = (selector, ...rest) =>
  build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, rest);

function build(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const node = create(tag);
  node.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (shown(value)) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, rest);
}

const shown = (value) => value !== null && value !== undefined && value !== false;

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(shown));
  return node;
}

/** Like `fill`, but the control that had the keyboard gets it back. */
export function refill(node, ...children) {
  const focused = node.contains(document.activeElement) ? document.activeElement.id : "";
  fill(node, children);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export const byId = (id) => document.getElementById(id);

export const button = (label, onclick, attributes = {}) =>
  element("button", { type: "button", onclick, ...attributes }, label);

export const note = (...children) => element("p.note", children);

export const progress = (words) => element("p.progress", element("progress", { "aria-label": words }), words);

/** A cell that is not already a `td` or `th` is wrapped in one. `numeric` is the first column to align right. */
export function table(caption, headings, rows, numeric = Infinity) {
  const cell = (tag) => (content, column) => {
    if (content instanceof HTMLTableCellElement) return content;
    const isTerm = tag === "th" && typeof content === "string";
    return element(column >= numeric ? `${tag}.number` : tag, [isTerm ? term(content) : content]);
  };
  const frame = element(
    "div.scrolls",
    element(
      "table",
      caption && element("caption", caption),
      headings && element("thead", element("tr", headings.map(cell("th")))),
      element(
        "tbody",
        rows.filter(Boolean).map((row) => element("tr", row.map(cell("td")))),
      ),
    ),
  );
  overflows.observe(frame);
  return frame;
}

// The keyboard must reach a table that scrolls, and need not stop at one that does not.
const overflows = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (!target.isConnected) overflows.unobserve(target);
    else if (target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});

const folds = new Map();

/** A fold that stays as the user left it when it is drawn again. `children` may be a function, called on opening. */
export function fold(key, summary, children, open = false) {
  const heading = element("summary", { id: `fold-${key}` }, summary);
  const details = element("details", { open: folds.get(key)?.open ?? open }, heading);
  const draw = () => details.append(element("div", [children()]));
  if (typeof children !== "function") fill(details, heading, children);
  else if (details.open) draw();
  else details.addEventListener("toggle", draw, { once: true });
  folds.set(key, details);
  return details;
}

export const forgetFolds = () => folds.clear();

/** Our own labels write a subscript as y_m. */
export const symbols = (label) =>
  label.split(/(?<=(?:^|[\s(])\p{L})_(\w+)/u).map((part, at) => (at % 2 ? element("sub", part) : part));

/** The service's sentences may hold users' names, so in them only these two are symbols. */
export const prose = (text) =>
  text.split(/(?<=\b[ey])_(m)\b/).map((part, at) => (at % 2 ? element("sub", part) : part));

/** One of our own labels, which shows its line of help when it is pointed at. */
export const term = (label) => element("span", { "data-term": helpFor(label) && label }, symbols(label));

export const inBrackets = (unit) => unit && element("span.unit", ` (${unit})`);

export const words = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");

export const formatCount = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
