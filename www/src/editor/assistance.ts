// The parts of the editor that can wait until the first verdict is shown.

import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { keymap, ViewPlugin } from "@codemirror/view";
import { h, render } from "preact";
import type { Problem } from "../../../pkg/tempi.js";
import { findingsOf, ProblemText } from "../shell/problems.tsx";
import { type Annotations, annotations } from "./annotations.ts";
import { completion } from "./completion.ts";
import { definitions } from "./definitions.ts";

function message(problem: Problem): Node {
  const holder = document.createElement("div");
  render(h(ProblemText, { problem }), holder);
  return holder;
}

function underlines({ outline, outcomes }: Annotations, length: number): Diagnostic[] {
  return findingsOf(outline, outcomes).flatMap(({ problem, severity }) => {
    if (problem.locked || problem.line === 0) return [];
    const to = Math.min(Math.max(problem.to, problem.from + 1), length);
    const from = Math.max(0, Math.min(problem.from, to - 1));
    return { from, to, severity, message: problem.message, renderMessage: () => message(problem) };
  });
}

const underlining = ViewPlugin.define((view) => {
  let shown: Annotations | undefined;
  const refresh = () => {
    const latest = view.state.field(annotations);
    if (!latest || latest === shown) return;
    shown = latest;
    view.dispatch(setDiagnostics(view.state, underlines(latest, view.state.doc.length)));
  };
  queueMicrotask(refresh);
  return { update: () => queueMicrotask(refresh) };
});

export const assistance: Extension = [
  underlining,
  completion,
  definitions,
  keymap.of([...searchKeymap, ...lintKeymap]),
];
