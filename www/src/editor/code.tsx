import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { highlight } from "./highlighting.ts";

/** Longer texts are shown plain, since each token costs an element. */
const MOST_HIGHLIGHTED = 8000;

/** Source text outside the editor, in the editor's colours. */
export function Code({ source, calculus }: { source: string; calculus?: string }): JSX.Element {
  const pieces = useMemo(() => {
    if (source.length > MOST_HIGHLIGHTED) return source;
    return highlight(source, calculus).map(([text, classes], index) =>
      classes ? (
        <span key={index} class={classes}>
          {text}
        </span>
      ) : (
        text
      ),
    );
  }, [source, calculus]);
  return <code>{pieces}</code>;
}
