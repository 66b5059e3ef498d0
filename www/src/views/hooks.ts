import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "../layout/sketch.ts";

/** The size of an element, which is 0 by 0 until it is laid out. */
export function useSize<T extends Element>(): [RefObject<T | null>, Size] {
  const element = useRef<T>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: Math.floor(entry.contentRect.width), height: Math.floor(entry.contentRect.height) });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}

/** The lists that wait to grow. All that grow between two frames are laid out in one task, so they take turns. */
const growing = new Set<() => void>();
let frame = 0;

function nextTurn(): void {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() =>
    setTimeout(() => {
      const [grow] = growing;
      if (!grow) return;
      growing.delete(grow);
      grow();
      nextTurn();
    }),
  );
}

/**
 * A growing first part of a list, so that no single task draws all of a long one.
 * A list that replaces another starts with as many items as that one showed, up to `kept`.
 */
export function useGradually<T>(items: T[], batch: number, kept = batch): T[] {
  const [reached, setReached] = useState({ items, count: batch });
  const count = reached.items === items ? reached.count : Math.min(reached.count, kept);
  useEffect(() => {
    if (count >= items.length) return;
    const grow = () => setReached({ items, count: count + batch });
    growing.add(grow);
    nextTurn();
    return () => growing.delete(grow);
  }, [items, count, batch]);
  return count < items.length ? items.slice(0, count) : items;
}
