// The quantities that can be typed. A test holds each factor equal to the service's.

const M_PER_FT = 0.3048;
const MM_PER_IN = 25.4;
const KN_PER_LB = 4.4482216152605e-3;

const quantity = (us, si = us, siPerUs = 1, usAtSiZero = 0) => ({ us, si, siPerUs, usAtSiZero });

export const FEET = quantity("ft", "m", M_PER_FT);
export const INCHES = quantity("in", "mm", MM_PER_IN);
export const SQUARE_INCHES = quantity("in²", "mm²", MM_PER_IN ** 2);
export const INCHES_PER_MONTH = quantity("in/month", "mm/month", MM_PER_IN);
export const FAHRENHEIT = quantity("°F", "°C", 5 / 9, 32);
export const POUNDS = quantity("lb", "kN", KN_PER_LB);
export const PLF = quantity("lb/ft", "kN/m", KN_PER_LB / M_PER_FT);
export const PSF = quantity("psf", "kPa", KN_PER_LB / M_PER_FT ** 2);
export const PSI = quantity("psi", "MPa", (1000 * KN_PER_LB) / MM_PER_IN ** 2);
export const PCF = quantity("pcf", "kN/m³", KN_PER_LB / M_PER_FT ** 3);
export const PCI = quantity("pci", "MN/m³", (1e6 * KN_PER_LB) / MM_PER_IN ** 3);
export const PER_CUBIC_YARD = quantity("per yd³", "per m³", 1 / (3 * M_PER_FT) ** 3);
export const PER_FOOT = quantity("per ft", "per m", 1 / M_PER_FT);
export const PER_POUND = quantity("per lb", "per kg", 1 / 0.45359237);
export const PF = quantity("pF");
export const PERCENT = quantity("%");
export const DEGREES = quantity("°");
export const MEQ_PER_100G = quantity("meq/100 g");
export const CM2_PER_SECOND = quantity("cm²/s");
export const NUMBER = quantity("");

export const converts = (quantity) => quantity !== undefined && quantity.us !== quantity.si;

export function convert(value, quantity, from, to) {
  if (from === to || !converts(quantity)) return value;
  const { siPerUs, usAtSiZero } = quantity;
  const exact = to === "si" ? (value - usAtSiZero) * siPerUs : value / siPerUs + usAtSiZero;
  // The last digits are conversion noise: 1.524 m must be exactly 5 ft.
  return Number(exact.toPrecision(14));
}
