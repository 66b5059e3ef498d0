// How much room text takes in a picture, and how to make it fit.

import { typefaces } from "../styles/fonts.ts";
import { piecesOf } from "./maths.tsx";

/** The sizes of the type scale that pictures use, as in tokens.css. */
export const [SMALL, BODY, LARGE] = [13, 15, 17];

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = font;
  return ruler.measureText(text).width;
}

/** Most labels recur. The fonts are in place before this file is used. */
const known = new Map<string, number>();
const MOST_KNOWN = 4000;

export function mathsWidth(text: string, size: number): number {
  const key = `${size} ${text}`;
  const width = known.get(key) ?? measured(text, size);
  if (known.size === MOST_KNOWN) known.clear();
  known.set(key, width);
  return width;
}

function measured(text: string, size: number): number {
  const widths = piecesOf(text).map(([part, look]) =>
    textWidth(part, `${look ? "italic " : ""}${size}px ${typefaces.math}`),
  );
  return widths.reduce((sum, width) => sum + width, 0);
}

export function proseWidth(text: string, size: number): number {
  return textWidth(text, `${size}px ${typefaces.sans}`);
}

/** Cuts mathematics short to fit a width. It is empty if nothing fits. */
export function fitted(text: string, size: number, width: number): string {
  if (mathsWidth(text, size) <= width) return text;
  let kept = text.slice(0, Math.max(0, Math.ceil((2.5 * width) / size)));
  while (kept && mathsWidth(`${kept}…`, size) > width) kept = kept.slice(0, -1);
  return kept && `${kept}…`;
}

/** Breaks prose into lines of at most this width. */
export function wrapped(text: string, size: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && proseWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A term that is too wide as two lines, broken before an operator near its middle. */
export function folded(term: string, size: number, width: number): string[] {
  if (mathsWidth(term, size) <= width) return [term];
  const count = (signs: RegExp, end: number) => term.slice(0, end).match(signs)?.length ?? 0;
  const depth = (at: number) => count(/[([{]/g, at) - count(/[)\]}]/g, at);
  const cost = (at: number) => Math.abs(at / term.length - 0.5) + depth(at) / 8;
  const places = [...term.matchAll(/ [|+.] /g)].map(({ index }) => index);
  // A `+` in brackets may be arithmetic.
  const sound = places.filter((at) => cost(at) < 0.45 && (term[at + 1] !== "+" || depth(at) === 0));
  const [at] = sound.sort((one, other) => cost(one) - cost(other));
  return at === undefined ? [term] : [term.slice(0, at), term.slice(at + 1)];
}
