import type { Link } from "../../../pkg/tempi.js";
import { headerOf } from "../editor/highlighting.ts";
import { titleOf } from "../shell/wording.ts";

export interface Example {
  title: string;
  /** What to notice. */
  notes: string;
  calculus: string;
  link: Link;
}

const OPENS_IN = /(?:^\/\/\n)?^\/\/ Opens in: (\w+)(?: of (.+))?\n/m;

/** Reads the comment that heads each file in examples/: a title, notes, and the view to open. */
export function exampleOf(file: string): Example {
  const [, view, process] = OPENS_IN.exec(file) ?? [];
  const source = file.replace(OPENS_IN, "");
  const comment = /^(\/\/.*\n)*/.exec(source)?.[0].split("\n") ?? [];
  const notes = comment
    .slice(1)
    .map((line) => line.slice(2))
    .join("")
    .trim();
  return { title: titleOf(source), notes, calculus: headerOf(source) ?? "ccs", link: { source, view, process } };
}
