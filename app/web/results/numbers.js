// Reads an answer by dotted path: each number comes with its unit, and opens its working.

import { element, inBrackets, term } from "../dom.js";
import { valueAt } from "../inputs/entries.js";
import { looksTyped, plain, rounded } from "./rounding.js";
import { openWorking } from "./working.js";

export class Numbers {
  constructor({ answer, job, signal }, prefix = "") {
    Object.assign(this, { answer, job, signal, prefix });
  }

  /** The same, for a part of the answer. */
  at = (path) => new Numbers(this, `${this.prefix}${path}.`);

  value = (path) => valueAt(this.answer, this.prefix + path);

  /** A nested answer has its own legend. */
  unit(path) {
    let [inner, legend, names] = [this.answer, {}, []];
    for (const key of (this.prefix + path).split(".")) {
      if (inner?.legend) [legend, names] = [inner.legend, []];
      if (!/^\d+$/.test(key)) names.push(key);
      inner = inner?.[key];
    }
    return legend[names.join(".")] ?? "";
  }

  /** A field's own steps, latest first, with the unnamed ones that lead up to it. A looked-up index is the location's. */
  steps(path) {
    const { steps } = this.answer;
    const last = steps.findLastIndex(({ field }) => field === this.prefix + path);
    if (last < 0)
      return path === "thornthwaite_index" ? steps.filter(({ field }) => field === "site.location.index") : [];
    // A study files a part's unnamed steps under the part's own name.
    const isNamed = (field) => field && !valueAt(this.answer, field)?.legend;
    const first = steps.findLastIndex(({ field }, at) => at < last && isNamed(field)) + 1;
    return steps.slice(Math.max(first, last - 3), last + 1).reverse();
  }

  /** A number that has no working of its own. */
  text = (path) => element("span", { "data-field": this.prefix + path }, rounded(this.value(path), this.unit(path)));

  /** `steps` explain it in place of its own. A value that no step names opens the whole working. */
  number(path, { format = rounded, unit = this.unit(path), steps = this.steps(path), basis = steps[0]?.basis } = {}) {
    const value = this.value(path);
    if (value === null || value === undefined) return "–";
    // A given value keeps its digits: rounded, it would look misread.
    const asTyped = typeof value === "number" && basis === "given" && looksTyped(value);
    const text = typeof value === "string" ? value : asTyped ? plain(value) : format(value, unit);
    const own = steps.length > 0;
    const onclick = ({ currentTarget }) => openWorking(currentTarget, own ? steps : this.answer.steps, this);
    const title = own ? `${steps[0].name} (${basis})` : "The whole working";
    const node = element(
      "button.explained",
      { type: "button", "data-field": this.prefix + path, title, onclick },
      text,
    );
    node.classList.toggle("unverified", basis === "unverified");
    return node;
  }

  /** A row of a table of facts: label, number, unit and basis. Null where the answer has no such value. */
  fact = (label, path, options = {}) => {
    if ((this.value(path) ?? null) === null) return null;
    const basis = (options.steps ?? this.steps(path))[0]?.basis;
    return [
      element("th", { scope: "row" }, term(label)),
      element("td.number", this.number(path, options)),
      element("td.unit", this.unit(path)),
      basis ? element(`span.badge.${basis}`, term(basis)) : "",
    ];
  };

  heading = (label, path) => [term(label), inBrackets(this.unit(path))];
}
