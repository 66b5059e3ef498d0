// The parts that the page gets the module in. `wasm-split.js` writes them, and the page imports this file too.

/** What each part adds to `base.wasm`, which reads links and what all calculi share. A part's file is `NAME.bin`. */
export const PARTS = /** @type {const} */ ([
  // The verdicts of dense time
  "dense",
  // The verdicts of `ccs` and `tpl`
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
export const engineFor = (text) => (/^\s*calculus\s+(?!\s|ccs|tpl)/m.test(text) ? "dense" : "discrete");
