import controls from "./controls.css?inline";
import editor from "./editor.css?inline";
import { typefaces } from "./fonts.ts";
import frame from "./frame.css?inline";
import tokens from "./tokens.css?inline";
import workspace from "./workspace.css?inline";

/** Constructed sheets need no `style-src` in a content security policy, and all playgrounds share them. */
const sheet = new CSSStyleSheet();
const rules: string[] = [];

/** Adds rules to every playground, as a part that loads later does. */
export function addStyles(...styles: string[]): void {
  rules.push(...styles);
  sheet.replaceSync(rules.join("\n"));
}

export function adoptStyles(root: Document | ShadowRoot): void {
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/**
 * Outside a shadow root CodeMirror keeps its rules in a style element, which a strict content security policy blocks.
 * This keeps a constructed copy of such an element.
 */
export function adoptBlockedStyles(): void {
  const blocked = [...document.querySelectorAll("style")].find((element) => !element.sheet);
  if (!blocked) return;
  const copy = new CSSStyleSheet();
  const update = () => copy.replaceSync(blocked.textContent);
  new MutationObserver(update).observe(blocked, { childList: true });
  update();
  document.adoptedStyleSheets = [copy, ...document.adoptedStyleSheets];
}

const { sans, mono, math } = typefaces;
addStyles(tokens, `.tempi { --sans: ${sans}; --mono: ${mono}; --math: ${math}; }`, controls, workspace, frame, editor);
