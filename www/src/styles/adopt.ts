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

const { sans, mono, math } = typefaces;
addStyles(tokens, `.tempi { --sans: ${sans}; --mono: ${mono}; --math: ${math}; }`, controls, workspace, frame, editor);
