// What the user typed, and how it becomes a request.
//
// An entry is kept as it was typed. One with a unit is {typed, units}: it is converted only to be shown or sent,
// so switching units back and forth never changes it. `typed` is a number where a file or the example supplied it.

import { convert, converts, FEET, INCHES } from "../units.js";
import { inchesIn } from "./lengths.js";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const SHOWN_DIGITS = 6;

class Unreadable extends Error {}

function parseNumber(typed) {
  const text = String(typed).trim().replace("−", "-");
  if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  if (text.includes(",")) throw new Unreadable(`“${text}”: use a point for decimals, and no comma for thousands.`);
  throw new Unreadable(`“${text}” is not a number.`);
}

/** A length with its marks, as 62'-6", means the same in either system of units. */
function parseQuantity(typed, quantity, from, to) {
  const inches = quantity === FEET || quantity === INCHES ? inchesIn(String(typed)) : null;
  if (inches === null) return convert(parseNumber(typed), quantity, from, to);
  return convert(quantity === FEET ? inches / 12 : inches, quantity, "us", to);
}

/** The numbers of an entry in `units`. In a series, a comma separates only where a space follows it. */
function parseQuantities(field, entry, units) {
  const typed = entry.typed ?? entry;
  const parts =
    field.kind === "series"
      ? String(typed)
          .trim()
          .split(/\s*;\s*|,?\s+/)
      : [typed];
  return parts.map((part) => parseQuantity(part, field.quantity, entry.units, units));
}

export const makeEntry = (field, typed, units) => (converts(field.quantity) ? { typed, units } : typed);

export function isBlank(entry) {
  if (entry === undefined || entry === null || entry === false) return true;
  if (Array.isArray(entry)) return entry.every(isBlank);
  if (typeof entry === "object") return "typed" in entry ? isBlank(entry.typed) : Object.values(entry).every(isBlank);
  return String(entry).trim() === "";
}

/** The text of a box. */
export function formatEntry(field, entry, units) {
  const typed = entry?.typed ?? entry ?? "";
  if (isBlank(entry) || (typeof typed === "string" && (entry.units ?? units) === units)) return typed;
  return parseQuantities(field, entry, units)
    .map((value) => Number(value.toPrecision(SHOWN_DIGITS)))
    .join(" ");
}

function convertToJson(field, entry, path, units, errors) {
  if (field.kind === "rows") {
    // Only blank rows at the end are dropped, so that a row has the same position here and in an error.
    const rows = entry.slice(0, entry.findLastIndex((row) => !isBlank(row)) + 1);
    return rows.map((row, at) => {
      const values = read(field.columns, row, `${path}.${at}`, units, errors);
      return field.pairs ? [values[0], values[1]] : values;
    });
  }
  if (field.kind === "flag") return structuredClone(field.sends);
  if (!field.quantity) return field.sends?.[entry] ?? entry;
  const numbers = parseQuantities(field, entry, units);
  return field.kind === "series" ? numbers : numbers[0];
}

/** The JSON of `entries` in `units`. What cannot be read is added to `errors`, and must stop the request. */
export function read(fields, entries, path, units, errors) {
  const values = {};
  for (const field of fields.filter(({ key }) => !isBlank(entries[key]))) {
    const at = `${path}.${field.key}`;
    try {
      put(values, field.key, convertToJson(field, entries[field.key], at, units, errors));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      errors.push({ field: at, message: error.message });
    }
  }
  return values;
}

/** The reverse of `read`: values of the API as entries. */
export function entriesFrom(fields, values, units) {
  const given = fields.map((field) => [field, valueAt(values, field.key) ?? false]);
  const entry = (field, value) =>
    field.kind === "rows"
      ? value.map((row) => entriesFrom(field.columns, row, units))
      : makeEntry(field, field.kind === "series" ? value.join(" ") : value, units);
  return Object.fromEntries(
    given.filter(([, value]) => !isBlank(value)).map(([field, value]) => [field.key, entry(field, value)]),
  );
}

export const valueAt = (values, path) => path.split(".").reduce((inner, key) => inner?.[key], values);

function put(values, path, value) {
  const keys = path.split(".");
  const ensureParent = (outer, key, at) => (outer[key] ??= /^\d+$/.test(keys[at + 1]) ? [] : {});
  keys.slice(0, -1).reduce(ensureParent, values)[keys.at(-1)] = value;
}
