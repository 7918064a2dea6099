// A block of cells, copied from a spreadsheet into a grid.

import { complain, undoable } from "../dialogs.js";
import { formatCount } from "../dom.js";
import { draft } from "../draft.js";
import { findUnit } from "./controls.js";
import { makeEntry } from "./entries.js";

// A spreadsheet quotes a cell that holds a tab, a line break or a quotation mark.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g;
const NON_PLASTIC = /^n\.?p\.?$/i;
const TEST_NAME = /^(depth|thickness|ll|pl|pi|(liquid|plastic) limit|plasticity index)\s*(\(.*\)|,? ?(ft|m|%))?$/i;
const LIMITS = ["liquid_limit", "plastic_limit", "plasticity_index"];

function splitCells(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  // An empty row inside the block keeps its place, so that those below it stay with their layers.
  return rows.slice(0, rows.findLastIndex((cells) => cells.some(Boolean)) + 1);
}

/** A heading names a column only as the grid prints it, so that one in another unit is never taken for it. */
function columnNamed(heading, columns) {
  const spellings = (column) =>
    [column.label, `${column.label} (${findUnit(column)})`].map((each) => each.toLowerCase());
  return columns.find((column) => spellings(column).includes(heading.toLowerCase()));
}

const holdsHeadings = (cells) => {
  const filled = cells.filter(Boolean);
  const worded = filled.filter((cell) => /^\p{L}/u.test(cell) && !NON_PLASTIC.test(cell));
  // Beside a test's name, -200 or 200 is a sieve and no value.
  const isValue = (cell) => /^[-+.]?\d[\d.,]*$/.test(cell) && !filled.some((each) => TEST_NAME.test(each));
  return !filled.some(isValue) && worded.length > 1;
};

function enter(item, column, cell) {
  if (LIMITS.includes(column.key) && NON_PLASTIC.test(cell))
    Object.assign(item, { non_plastic: true, [column.key]: "" });
  else if (column.kind === "flag") item[column.key] = cell !== "" && !/^(no?|false|0|-)$/i.test(cell);
  else item[column.key] = makeEntry(column, column.kind === "choice" ? cell.toLowerCase() : cell, draft.units);
}

function fillRows({ field, items, row }, block, columns) {
  const bringsLimits = columns.some((column) => LIMITS.includes(column.key));
  undoable(`Pasted ${formatCount(block.length, field.noun)}: ${columns.map(({ label }) => label).join(", ")}.`, () => {
    for (const [down, cells] of block.entries()) {
      items[row + down] ??= {};
      // A tick left from what was there before would make the new clay non-plastic.
      if (bringsLimits) delete items[row + down].non_plastic;
      const pairs = columns.map((column, across) => [column, cells[across] ?? ""]);
      const ticksFirst = pairs.sort(([a], [b]) => (b.kind === "flag") - (a.kind === "flag"));
      for (const [column, cell] of ticksFirst) enter(items[row + down], column, cell);
    }
  });
}

/** `target` is the grid's `field` and `items`, the `row` of the box, and the `columns` from that box rightward. */
export function paste(event, target) {
  const text = event.clipboardData.getData("text/plain");
  const block = splitCells(text);
  if (block.flat().length < 2) return;
  event.preventDefault();
  // Text with commas between its values is a laboratory's, and its reader knows the separators.
  const isSeparated = block[0].length === 1 && holdsHeadings(block[0][0].split(/\s*[,;]\s*/));
  if (isSeparated && target.onHeadings && block[0][0].split(/[,;]/).some((cell) => TEST_NAME.test(cell.trim())))
    return target.onHeadings(text);
  const width = Math.max(...block.map((cells) => cells.findLastIndex(Boolean) + 1));
  if (block.length > 1 && holdsHeadings(block[0])) {
    const named = Array.from({ length: width }, (_, at) => columnNamed(block[0][at] ?? "", target.field.columns));
    if (named.every(Boolean) && new Set(named).size === width) fillRows(target, block.slice(1), named);
    else if (target.onHeadings) target.onHeadings(text);
    else complain("Nothing was pasted: the block's headings are not those of this table. Copy it without them.");
    return;
  }
  // A spreadsheet has no column of tick boxes.
  const columns = target.columns.filter(({ kind }) => kind !== "flag");
  if (width <= columns.length) fillRows(target, block, columns.slice(0, width));
  else complain(`Nothing was pasted: the block has ${width} columns, and the table has ${columns.length} from there.`);
}
