// The choice of a site's borings among those of a file.

import { cancel, complain, dialog } from "../dialogs.js";
import { button, element, formatCount, inBrackets, note, table, term } from "../dom.js";
import { draft } from "../draft.js";
import { plain } from "../results/rounding.js";
import { convert, FEET } from "../units.js";
import { fetchWholeReading, listFileBorings, useBorings } from "./lab.js";

function facts({ layers }, units) {
  if (!layers.length) return ["No limits", "", ""];
  const depth = layers.reduce((sum, { thickness }) => sum + thickness, 0);
  const plastic = layers.filter(({ liquid_limit, plastic_limit }) => liquid_limit && plastic_limit);
  const indices = plastic.map((layer) => layer.liquid_limit - layer.plastic_limit);
  return [layers.length, plain(convert(depth, FEET, units, draft.units), 3), plain(Math.max(0, ...indices), 3)];
}

const byName = (a, b) => a.borehole.localeCompare(b.borehole, "en", { numeric: true });

function chooser({ profiles: asRead, units }, inUse, answer) {
  const profiles = asRead.toSorted(byName);
  const boxes = profiles.map(({ borehole }) =>
    element("input", { type: "checkbox", value: borehole, checked: inUse.includes(borehole), onchange: count }),
  );
  const rows = profiles.map((profile, at) => [element("label", boxes[at], profile.borehole), ...facts(profile, units)]);
  const chosen = () => boxes.filter(({ checked }) => checked).map(({ value }) => value);
  const use = button("", () => answer(chosen()), { class: "primary" });
  function count() {
    Object.assign(use, { textContent: `Use ${formatCount(chosen().length, "boring")}`, disabled: !chosen().length });
  }
  function find({ target }) {
    const sought = target.value.trim().toLowerCase();
    for (const box of boxes) box.closest("tr").hidden = !box.value.toLowerCase().includes(sought);
  }
  function tick(test) {
    for (const [at, box] of boxes.entries()) box.checked = test(box, profiles[at]);
    count();
  }
  const tickShown = () => tick((box, { layers }) => box.checked || (layers.length > 0 && !box.closest("tr").hidden));
  count();
  return [
    note("Tick the borings on this site. The one that moves most governs."),
    element("input", { type: "search", "aria-label": "Find a boring", placeholder: "Part of a name", oninput: find }),
    element(
      "div.listing",
      table("", ["Boring", "Layers", [term("Depth"), inBrackets(FEET[draft.units])], "Highest PI"], rows, 1),
    ),
    element(
      "p.buttons",
      use,
      button("Tick all shown", tickShown),
      button("Untick all", () => tick(() => false)),
      cancel(answer),
    ),
  ];
}

export async function chooseBorings(record) {
  try {
    const [reading, inUse] = [await fetchWholeReading(record), listFileBorings(record).map(({ name }) => name)];
    const names = await dialog(`Borings of ${record.name}`, (answer) => chooser(reading, inUse, answer));
    if (names && draft.imports.includes(record)) useBorings(record, reading, names);
  } catch (error) {
    complain(`The file's borings could not be listed. ${error.message}`);
  }
}
