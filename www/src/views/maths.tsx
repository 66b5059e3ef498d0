// Typesetting of the core's Unicode notation: names in italics, operators upright, and a bar over a co-name.

import type { JSX } from "preact";
import { typefaces } from "../styles/fonts.ts";

const UPRIGHT = new Set(
  "nil min max if then else and or not in rec sum par timeout tt ff done idles diverges forall exists true false inf by must iff".split(
    " ",
  ),
);
/** A name, perhaps a co-name, or the words of an axis label such as `the time of`. */
const NAME = /(the \w+ \w+(?= )|(?:(?<![\p{L}\p{N}'])')?\p{L}[\p{L}\p{M}\d_]*)/u;

type Piece = [text: string, look?: "name" | "name co"];

function piecesOf(text: string): Piece[] {
  const pieces = text
    .replaceAll(" == ", " = ")
    .split(NAME)
    .map((part, index): Piece => {
      if (index % 2 === 0 || UPRIGHT.has(part) || part.includes(" ") || /^[ΣΠΩ]$/.test(part)) return [part];
      return part.startsWith("'") ? [part.slice(1), "name co"] : [part, "name"];
    });
  return pieces.filter(([part]) => part);
}

export function Maths({ text }: { text: string }): JSX.Element {
  return (
    <span class="maths">
      {piecesOf(text).map(([part, look], index) =>
        look ? (
          <span key={index} class={look}>
            {look === "name co" && <span class="unseen">'</span>}
            {part}
          </span>
        ) : (
          part
        ),
      )}
    </span>
  );
}

export interface LabelProps {
  text: string;
  x: number;
  y: number;
  anchor?: "start" | "middle" | "end";
  look?: string;
}

/** Mathematics in a picture, with `y` at the middle of the line. */
export function Label({ text, x, y, anchor = "middle", look = "" }: LabelProps): JSX.Element {
  return (
    <text class={`maths ${look}`} x={x} y={y} dy="0.3em" text-anchor={anchor}>
      {piecesOf(text).map(([part, style], index) =>
        style ? (
          <tspan key={index} class={style}>
            {part}
          </tspan>
        ) : (
          part
        ),
      )}
    </text>
  );
}

/** The sizes of the type scale that pictures use, as in tokens.css. */
export const [SMALL, BODY, LARGE] = [13, 15, 17];

const ruler = document.createElement("canvas").getContext("2d");

function measure(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = font;
  return ruler.measureText(text).width;
}

export function mathsWidth(text: string, size: number): number {
  const widths = piecesOf(text).map(([part, look]) =>
    measure(part, `${look ? "italic " : ""}${size}px ${typefaces.math}`),
  );
  return widths.reduce((sum, width) => sum + width, 0);
}

export function proseWidth(text: string, size: number): number {
  return measure(text, `${size}px ${typefaces.sans}`);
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
