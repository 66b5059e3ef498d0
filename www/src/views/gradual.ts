// Long lists are drawn a batch at a time, so that typing and Stop never wait for them.

import { useEffect, useState } from "preact/hooks";

/** Milliseconds that a batch and its frame may take before the next batch is made smaller. */
const TURN = 26;
const [SLOWEST, FASTEST] = [0.25, 2];

/** The lists that wait to grow. All that grow between two frames are laid out in one task, so they take turns. */
const growing = new Set<() => void>();
/** The factor on each batch. It follows the speed of the device, and what a question leaves of it. */
let pace = SLOWEST;
let running = false;

const afterFrame = (): Promise<void> => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

async function takeTurns(): Promise<void> {
  if (running) return;
  running = true;
  await afterFrame();
  for (const grow of growing) {
    const start = performance.now();
    growing.delete(grow);
    grow();
    await afterFrame();
    pace = performance.now() - start > TURN ? Math.max(SLOWEST, pace / 2) : Math.min(FASTEST, pace + SLOWEST);
  }
  running = false;
}

/**
 * A growing first part of a list. It starts with `first` items, or in place of another list with as many as that one
 * showed, up to `kept`.
 */
export function useGradually<T>(items: T[], batch: number, { first = batch, kept = batch } = {}): T[] {
  const [reached, setReached] = useState({ items, count: first });
  const count = reached.items === items ? reached.count : Math.min(reached.count, kept);
  useEffect(() => {
    if (count >= items.length) return;
    const grow = () => setReached({ items, count: count + Math.ceil(pace * batch) });
    growing.add(grow);
    void takeTurns();
    return () => growing.delete(grow);
  }, [items, count, batch]);
  return count < items.length ? items.slice(0, count) : items;
}
