// A name's definition: shown on hover, and reached by F12 or by a click with Ctrl or ⌘.

import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { h, render } from "preact";
import type { OutlineDeclaration } from "../../../pkg/tempi.js";
import { annotations } from "./annotations.ts";
import { Code } from "./code.tsx";

const MOST_SHOWN = 400;

/** The longest declared name that stands at an offset as a whole word. */
function declarationAt(state: EditorState, offset: number): OutlineDeclaration | undefined {
  const word = state.wordAt(offset);
  const declarations = state.field(annotations)?.outline.declarations;
  if (!word || !declarations) return undefined;
  const standsAt = (name: string, from: number) =>
    state.sliceDoc(from, from + name.length) === name && from + name.length >= word.to;
  // A name in CAAL's dialect may go on past the word, or begin before it.
  const starts = ({ name }: OutlineDeclaration) => [
    word.from,
    word.from - name.indexOf(state.sliceDoc(word.from, word.to)),
  ];
  return declarations
    .filter((each) => !each.locked && starts(each).some((from) => standsAt(each.name, from)))
    .filter(({ name, nameFrom, nameTo }) => state.sliceDoc(nameFrom, nameTo) === name)
    .sort((one, other) => other.name.length - one.name.length)[0];
}

function goToDefinition(view: EditorView, offset: number | null): boolean {
  const found = offset === null ? undefined : declarationAt(view.state, offset);
  if (!found) return false;
  view.dispatch({
    selection: { anchor: found.nameFrom, head: found.nameTo },
    scrollIntoView: true,
    userEvent: "select",
  });
  view.focus();
  return true;
}

function definitionHint({ state }: EditorView, pos: number): Tooltip | null {
  const found = declarationAt(state, pos);
  if (!found || (found.nameFrom <= pos && pos <= found.nameTo)) return null;
  const source = state.sliceDoc(found.from, Math.min(found.to, found.from + MOST_SHOWN));
  const calculus = state.field(annotations)?.outline.calculus.split(" ")[0];
  const content = [
    h(Code, { source: source.length < found.to - found.from ? `${source} …` : source, calculus }),
    h("p", { class: "muted" }, `Line ${found.line}. Ctrl-click or F12 goes there.`),
  ];
  const dom = Object.assign(document.createElement("div"), { className: "definition-hint" });
  render(content, dom);
  return { pos, above: true, create: () => ({ dom }) };
}

export const definitions: Extension = [
  hoverTooltip(definitionHint, { hideOnChange: true }),
  keymap.of([{ key: "F12", run: (view) => goToDefinition(view, view.state.selection.main.head) }]),
  EditorView.domEventHandlers({
    mousedown: (event, view) => (event.ctrlKey || event.metaKey) && goToDefinition(view, view.posAtCoords(event)),
  }),
];
