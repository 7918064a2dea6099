// Numbers as a reader sees them: rounded to what the method supports.

const DECIMALS = { ft: 1, m: 2, in: 2, mm: 1, "in/month": 2, "mm/month": 1, pF: 2, mi: 0, km: 0, "°": 4 };

// Half goes to even, from the exact binary value, as it does in the service.
const format = (value, options) =>
  new Intl.NumberFormat("en-US", { roundingMode: "halfEven", signDisplay: "negative", ...options })
    .format(value.toPrecision(40))
    .replace("-", "−");

export const fixed = (value, decimals) =>
  format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** No zeros are added: for a value that somebody chose, and for the working. */
export function plain(value, figures = 6) {
  const tiny = value !== 0 && Math.abs(value) < 1e-4;
  return format(value, { maximumSignificantDigits: figures, notation: tiny ? "scientific" : "standard" });
}

export function rounded(value, unit = "") {
  if (unit === "ft" && Math.abs(value) < 1) return fixed(value, 2);
  if (unit in DECIMALS) return fixed(value, DECIMALS[unit]);
  if (value === 0) return "0";
  const notation = Math.abs(value) < 1e-4 || Math.abs(value) >= 1e9 ? "scientific" : "standard";
  return format(value, { minimumSignificantDigits: 3, maximumSignificantDigits: 3, notation });
}

/** Whether it has few enough digits for somebody to have chosen it. */
export const looksTyped = (value) => Number(value.toPrecision(6)) === value;

/** A check that fails must never read as 1.00. */
export const ratio = (value) => fixed(value > 1 ? Math.max(value, 1.01) : value, 2);
