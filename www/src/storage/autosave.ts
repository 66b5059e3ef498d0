import { effect } from "@preact/signals";
import type { Link } from "../../../pkg/tempi.js";
import type { Workbench } from "../bench/workbench.ts";

/** Calls `save` after each pause in typing, each change of scene, and when the page is left. Returns how to stop. */
export function autosave(bench: Workbench, save: (work: Link) => void): () => void {
  const saveNow = () => save(bench.link());
  const listening = new AbortController();
  // A history entry no longer takes changes at `pagehide`, and phones send no `beforeunload`.
  for (const event of ["beforeunload", "pagehide"]) addEventListener(event, saveNow, { signal: listening.signal });
  const stop = effect(() => {
    bench.source.value;
    bench.scene.value;
    // Storage and history keep the page waiting for another process, so they get a task of their own.
    const timer = setTimeout(saveNow);
    return () => clearTimeout(timer);
  });
  return () => {
    listening.abort();
    stop();
  };
}
