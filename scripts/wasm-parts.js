// The parts that the page gets the module in. `wasm-split.js` writes them, and the page imports this file too.

import { headerOf } from "./header.js";

/** What each part adds to `base.wasm`, which reads links and what all calculi share. A part's file is `NAME.bin`. */
export const PARTS = /** @type {const} */ ([
  // The verdicts of dense time and of infinite data
  "dense",
  // The verdicts of `ccs`, `tpl` and finite `pcrl`
  "discrete",
  // Their graphs
  "pictures",
  "rest",
]);

/** The limits with which the page first asks a question. */
export const LIMITS = { timeout: 60, maxStates: 2_000_000 };

/** @typedef {(typeof PARTS)[number]} Part */

/**
 * The part that is likely to decide a text. A wrong guess costs only time.
 * @param {string} text
 * @returns {"dense" | "discrete"}
 */
export function engineFor(text) {
  const calculus = headerOf(text) || "ccs";
  if (calculus === "pcrl") return /:\s*(Nat|Int|Real|Time)\b|\bparam\b/.test(text) ? "dense" : "discrete";
  return calculus === "ccs" || calculus === "tpl" ? "discrete" : "dense";
}
