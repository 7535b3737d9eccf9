// @ts-check

const mostDecimals = 10;

/** @type {Map<number, Intl.NumberFormat>} */
const formats = new Map();

/**
 * @param {string | number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  const format = formats.get(decimals) ?? new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" });
  formats.set(decimals, format);
  return format.format(Number(value));
}

/**
 * The decimals that show all these numbers in full, so that a column lines up.
 * @param {string[]} values
 */
export function decimalsOf(values) {
  return Math.min(mostDecimals, Math.max(0, ...values.map(value => (value.split(".")[1] ?? "").replace(/0+$/, "").length)));
}

/**
 * The decimals that give a price six significant figures.
 * @param {string | number} price
 */
export function decimalsFor(price) {
  return Math.min(mostDecimals, Math.max(0, 5 - Math.floor(Math.log10(Number(price)))));
}

/** @param {string} price */
export function rounded(price) {
  return fixed(price, decimalsFor(price));
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export function signed(value, decimals) {
  return (value > 0 ? "+" : "") + fixed(value, decimals);
}

/** @param {number} time */
export function clock(time) {
  return new Date(time).toISOString().slice(11, 19);
}

/** @param {string} id */
export function shortened(id) {
  return id.length > 16 ? `${id.slice(0, 8)}…${id.slice(-6)}` : id;
}
