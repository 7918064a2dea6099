// Lengths as builders write them. A test holds this equal to the reader of sheets, app/files/lengths.py.

const AMOUNT = String.raw`(?:\d+[ -]+)?\d+/(?:2|4|8|16)|\d+(?:\.\d+)?|\.\d+`;
const FOOT = String.raw`(?:'|ft\.?|feet|foot)`;
const INCH = String.raw`(?:"|''|in(?:ch(?:es)?)?\.?)`;
const FEET_AND_INCHES = new RegExp(`^(?:(${AMOUNT}) *${FOOT}(?:[ -]*(${AMOUNT}) *${INCH}?)?|(${AMOUNT}) *${INCH})$`);

const withPlainMarks = (text) =>
  text
    .replace(/[¼½¾⅛⅜⅝⅞]/g, (part) => ` ${part.normalize("NFKC")}`)
    .replace(/[′’‘]/g, "'")
    .replace(/[″”“]/g, '"')
    .replace(/[–—]/g, "-")
    .replaceAll("⁄", "/")
    .replaceAll("\u00a0", " ");

function parseAmount(text = "0") {
  const parts = text.split(/[ -]+/).map((part) => part.split("/"));
  return parts.reduce((sum, [over, under = 1]) => sum + over / under, 0);
}

/** The inches in 62'-6", 62 ft 6 1/2 in, 62' or 6". Null for other text, such as a bare number or 5'-14". */
export function inchesIn(text) {
  const found = FEET_AND_INCHES.exec(withPlainMarks(text).trim().toLowerCase());
  if (!found) return null;
  const [feet, inches, onlyInches] = found.slice(1).map((part) => parseAmount(part));
  if (inches >= 12 || (found[2] && !Number.isInteger(feet))) return null;
  return 12 * feet + inches + onlyInches;
}
