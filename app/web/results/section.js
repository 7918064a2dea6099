// The slab's section beside the plan, and the changes that would make a failing one pass.

import { undoable } from "../dialogs.js";
import { button, element, prose, table, term, words } from "../dom.js";
import { draft } from "../draft.js";
import { entriesFrom, makeEntry } from "../inputs/entries.js";
import { listFields } from "../inputs/field.js";
import { BARS, DESIGN, SIZED } from "../inputs/slab-fields.js";
import { editPlan, readPlan } from "../plan/model.js";
import { pinAllRibs } from "../plan/ribs.js";
import { sizedSlab } from "../plan/sized.js";
import { tasks } from "../study/tasks.js";
import { plain } from "./rounding.js";

/** Empties the section's boxes. Pinned ribs stay. */
export function sizeSlab() {
  const kind = tasks.whole.answer?.design.slab.form ?? draft.design["slab.form"];
  // Bars beside tendons are never sized, so they stay as given.
  const boxes = draft.design["slab.post_tensioned"] ? [...SIZED, ...BARS] : SIZED;
  undoable("The section's boxes were emptied, to be sized.", () => {
    for (const { key } of boxes) if (kind === "uniform" || key !== "slab.thickness") delete draft.design[key];
    // SOGAD takes a slab that says nothing of ribs as uniform.
    if (draft.design.method) draft.design["slab.form"] = kind;
  });
}

export function section(numbers, method) {
  const answer = numbers.answer.design;
  const { form, post_tensioned } = answer.slab;
  const sized = answer.sizing?.sized ?? [];
  const applies = ({ key }) =>
    (form !== "uniform" || !key.includes("rib")) && (post_tensioned || !key.includes("tendons"));
  const boxes = [...SIZED.filter(applies), ...BARS.filter(({ key }) => numbers.value(key))];
  const row = ({ key, label }) => {
    const value = numbers.value(key) ?? 0;
    const isSized = sized.includes(key.replace("slab.", "").replace(/\.(top|bottom)\..*/, ".$1_area"));
    const steps = numbers.steps(key).filter((step) => step.value === value);
    const format = (each) => (typeof each === "string" ? each : plain(each));
    return [
      element("th", { scope: "row" }, term(label)),
      element("td.number", steps.length ? numbers.number(key, { format, steps }) : format(value)),
      element("td.unit", numbers.unit(key)),
      isSized ? element("span.badge.derived", term("sized")) : "",
    ];
  };
  const keep = () =>
    undoable("The sized values are now given values.", () => {
      const [slab, { posts, walls, openings }] = [sizedSlab(), readPlan()];
      Object.assign(draft.design, entriesFrom(boxes, answer, answer.units));
      // Counted ribs are evenly spaced, so those that sizing moved for these would move back.
      if (posts.length || walls.length || openings.length) editPlan((plan) => pinAllRibs(plan, slab));
    });
  const width = { key: "slab.rib_width", label: "Rib width" };
  return element(
    "div",
    table(`${words(form)} slab, by ${method}`, null, [...boxes, ...[width].filter(applies)].map(row)),
    element("p", sized.length > 0 && button("Keep these values", keep)),
  );
}

/** A remedy as entries of the draft. Undefined where it changes what has no box here, such as the soil. */
function entriesFor({ field, value, settings = {} }, units) {
  const changes = Object.entries(Object.keys(settings).length ? settings : { [field]: value });
  const entries = changes.map(([key, given]) => {
    if (key === "slab.stirrups") return [`${key}.size`, given.size ?? (units === "si" ? "10mm" : "#3")];
    const box = listFields(DESIGN).find((each) => each.key === key);
    if (box?.sends?.yes) return [key, given ? "yes" : "no"];
    return box && !box.sends && [key, makeEntry(box, given, units)];
  });
  return entries.every(Boolean) ? Object.fromEntries(entries) : undefined;
}

export function remedies({ design: { sizing }, passing_slab: passing, units }) {
  const item = (remedy) => {
    const entries = entriesFor(remedy, units);
    const apply = () => undoable(`The slab now has ${remedy.advice}.`, () => Object.assign(draft.design, entries));
    return element(
      "li",
      prose(`A slab passes with ${remedy.advice}. `),
      entries && button("Apply", apply, { class: "link" }),
    );
  };
  const items = (sizing?.remedies ?? []).map(item);
  if (passing)
    items.push(element("li", "A slab of other sizes passes. ", button("Size it again", sizeSlab, { class: "link" })));
  return items.length > 0 && element("ul.remedies", items);
}
