import { useEffect, useState } from "preact/hooks";
import type { LawEntry } from "../../../pkg/tempi.js";
import { ask } from "../engine/queue.ts";

/** The laws of a calculus, or why they did not come. */
export function useLaws(calculus: string | undefined): LawEntry[] | Error {
  const [laws, setLaws] = useState<LawEntry[] | Error>([]);
  useEffect(() => {
    if (calculus) ask({ text: { source: `calculus ${calculus};` }, ask: (core) => core.laws() }).then(setLaws, setLaws);
  }, [calculus]);
  return laws;
}
