import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { Outline } from "../../../pkg/tempi.js";
import { annotations } from "./annotations.ts";
import { calculi, claimWords, relations, vocabularyOf } from "./vocabulary.ts";

const labelled = (labels: string[], detail?: string): Completion[] => labels.map((label) => ({ label, detail }));

function names(outline: Outline | undefined): Completion[] {
  const { keywords, constants } = vocabularyOf(outline?.calculus.split(" ")[0]);
  const declared = (outline?.declarations ?? []).map(({ name, kind, parameters }) => ({
    label: name,
    detail: parameters.length > 0 ? `${kind} of ${parameters.join(", ")}` : kind,
    boost: 1,
  }));
  const words = new Set(["calculus", "assert", ...keywords, ...constants, ...claimWords]);
  return [...declared, ...labelled(outline?.actions ?? [], "action"), ...labelled([...words])];
}

function complete(context: CompletionContext): CompletionResult | null {
  if (syntaxTree(context.state).resolveInner(context.pos, -1).name === "comment") return null;
  const [, lead, hyphenated = ""] = context.matchBefore(/\b(calculus|by) +[a-z-]*/)?.text.match(/(\w+) +(.*)/) ?? [];
  const typed = lead ? hyphenated : (context.matchBefore(/[A-Za-z]\w*'*/)?.text ?? "");
  // Most actions and variables are one letter long, and a list after each would be in the way.
  if (!lead && !context.explicit && !/^[A-Z]|../.test(typed)) return null;
  const options = lead
    ? labelled(lead === "by" ? relations : Object.keys(calculi))
    : names(context.state.field(annotations)?.outline);
  // The word being typed is in the outline too, after a pause.
  const others = options.filter(({ label, detail }) => label !== typed || detail !== "action");
  const finished = !context.explicit && others.some(({ label }) => label === typed);
  const begun = others.filter(({ label }) => label.toLowerCase().startsWith(typed.toLowerCase()));
  return finished ? null : { from: context.pos - typed.length, options: begun };
}

export const completion: Extension = [
  autocompletion({ override: [complete], icons: false }),
  keymap.of([{ key: "Tab", run: acceptCompletion }]),
];
