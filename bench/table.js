// Markdown tables, printed row by row as the figures come in.

/** @import { Figure } from "./measure.js" */

/** @param {...string} cells */
export function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

/**
 * @param {string} title
 * @param {string[]} columns
 */
export function heading(title, columns) {
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
}

/**
 * To two significant digits, which is all that a noisy machine gives.
 * @param {number} value
 */
export const rounded = (value) => value.toLocaleString("en", { maximumSignificantDigits: 2 });

/** @param {Figure} figure */
export function cell({ seconds, megabytes, unknown }) {
  const time = seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`;
  const memory = megabytes === undefined ? "" : `, ${Math.round(megabytes).toLocaleString("en")} MB`;
  return `${unknown ? "unknown after " : ""}${time}${memory}`;
}

/**
 * How many times as long the first run took.
 * @param {Figure | undefined} figure
 * @param {Figure | undefined} other
 */
export function ratio(figure, other) {
  if (!figure || !other || figure.unknown || other.unknown) return "";
  return `${rounded(figure.seconds / other.seconds)}×`;
}

/** @param {boolean} met */
export const status = (met) => (met ? "met" : "**missed**");
