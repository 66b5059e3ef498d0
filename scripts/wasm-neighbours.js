// No sample calls everything that a user's text will: a longer list is sorted another way, a fuller table grows, a slip
// needs its message. Such code is next to code that the samples do run, and most of it is small.

/**
 * The functions in `used`, with as many neighbours as fit: their callees, and functions that are called only through
 * pointers. A neighbour comes with all that it may call, and those that add the fewest bytes come first.
 * @param {Set<number>} used
 * @param {{ sizes: number[], calls: number[][] }} module The bytes of each body, and the bodies that it calls.
 * @param {number} room The most bytes that all of them may have.
 */
export function withNeighbours(used, { sizes, calls }, room) {
  const chosen = new Set(used);
  const bytes = (/** @type {Set<number>} */ functions) => [...functions].reduce((sum, f) => sum + (sizes[f] ?? 0), 0);
  const lacking = (/** @type {number} */ first) => {
    const found = new Set(chosen.has(first) ? [] : [first]);
    for (const caller of found) for (const callee of calls[caller] ?? []) if (!chosen.has(callee)) found.add(callee);
    return found;
  };
  const called = new Set(calls.flat());
  const pointedTo = [...calls.keys()].filter((each) => !called.has(each));
  const neighbours = new Set([...[...used].flatMap((caller) => calls[caller] ?? []), ...pointedTo]);
  let left = room - bytes(used);
  // What one neighbour brings makes others cheaper, so the bound rises slowly and each is priced again.
  for (let bound = 64; bound < 2 * left; bound *= 1.25) {
    for (const neighbour of neighbours) {
      const more = lacking(neighbour);
      const cost = bytes(more);
      if (cost > Math.min(bound, left)) continue;
      for (const each of more) chosen.add(each);
      neighbours.delete(neighbour);
      left -= cost;
    }
  }
  return chosen;
}
