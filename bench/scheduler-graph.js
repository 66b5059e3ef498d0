// The transition system of Milner's scheduler, as the lines of an .aut file. Written directly, so that the input of a
// reduction owes nothing to the tool that reduces it.

import { upTo } from "./families.js";

// What a cycler has still to do. A state is one of these for each cycler, as a number in base 5.
const [IDLE, START, FINISH_AND_PASS, PASS, FINISH] = [0, 1, 2, 3, 4];

/**
 * @param {number} size
 * @param {{ hidden: boolean }} variant whether finishing a task is silent
 */
export function schedulerGraph(size, { hidden }) {
  const numbers = new Map([[START, 0]]);
  const lines = [];
  for (const [state, source] of numbers) {
    for (const [label, target] of upTo(size).flatMap((cycler) => steps(state, cycler, size, hidden))) {
      if (!numbers.has(target)) numbers.set(target, numbers.size);
      lines.push(`(${source},"${label}",${numbers.get(target)})`);
    }
  }
  return [`des (0,${lines.length},${numbers.size})`].concat(lines);
}

/**
 * @param {number} state
 * @param {number} cycler
 * @param {number} size
 * @param {boolean} hidden
 */
function steps(state, cycler, size, hidden) {
  const [own, next] = [5 ** cycler, 5 ** ((cycler + 1) % size)];
  const phase = Math.floor(state / own) % 5;
  /** @param {number} later */
  const becoming = (later) => state + (later - phase) * own;
  const both = phase === FINISH_AND_PASS;
  /** @type {[string, number][]} */
  const found = [];
  if (phase === START) found.push([`a${cycler}`, becoming(FINISH_AND_PASS)]);
  if (both || phase === FINISH) found.push([hidden ? "i" : `b${cycler}`, becoming(both ? PASS : IDLE)]);
  if ((both || phase === PASS) && Math.floor(state / next) % 5 === IDLE) {
    found.push(["i", becoming(both ? FINISH : IDLE) + START * next]);
  }
  return found;
}
