// The pictures on the screen as files that stand alone. They are in the light theme, as a paper wants them.

import { download } from "../storage/files.ts";
import { faces, ruleOf, typefaces } from "../styles/fonts.ts";
import { LARGE } from "./maths.tsx";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 16;
const CAPTION = 28;
const INHERITED = `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin
  font-family font-size font-style font-weight`.split(/\s+/);

/** Copies a drawing with its computed styles as attributes, and without the parts that only take clicks. */
function styledCopy(element: Element, outer?: CSSStyleDeclaration): Element {
  const copy = element.cloneNode() as Element;
  const style = getComputedStyle(element);
  for (const name of copy.getAttributeNames()) {
    if (/^(class|style|role|tabindex|aria-|data-)/.test(name)) copy.removeAttribute(name);
  }
  for (const name of INHERITED) {
    const value = style.getPropertyValue(name);
    if (value !== outer?.getPropertyValue(name)) copy.setAttribute(name, value.replace(/(\d)px/g, "$1"));
  }
  if (style.textDecorationLine !== "none") copy.setAttribute("text-decoration", style.textDecorationLine);
  for (const child of element.childNodes) {
    if (!(child instanceof Element)) copy.append(child.cloneNode());
    else if (!child.classList.contains("handle")) copy.append(styledCopy(child, style));
  }
  return copy;
}

function lightCopy(drawing: SVGGElement): Element {
  drawing.style.colorScheme = "light";
  const copy = styledCopy(drawing);
  drawing.style.colorScheme = "";
  return copy;
}

function dataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror: reject });
    reader.readAsDataURL(blob);
  });
}

/** A font that cannot be fetched is left to the reader's machine. */
async function fontRules(markup: string): Promise<string> {
  const used = faces.filter(({ family }) => markup.includes(family));
  const rules = used.map(async (face) => ruleOf(face, await dataUrl(await (await fetch(face.url)).blob())));
  return (await Promise.allSettled(rules)).map((rule) => (rule.status === "fulfilled" ? rule.value : "")).join("");
}

function setAttributes(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
}

/** The name of the process that a drawing is of. */
function captionOf(drawing: Element, x: number, y: number): SVGTextElement {
  const caption = document.createElementNS(SVG, "text");
  caption.textContent =
    drawing.closest("figure")?.querySelector("figcaption > .maths")?.textContent?.slice(0, 30) ?? "";
  setAttributes(caption, { x, y, "font-family": typefaces.math, "font-size": LARGE, "font-style": "italic" });
  return caption;
}

/** All the drawings in `area`, side by side if they are so on the screen, and else one above the other. */
async function compose(area: Element): Promise<SVGSVGElement> {
  const drawings = [...area.querySelectorAll<SVGGElement>("g.drawing")];
  const inRow = new Set(drawings.map(({ ownerSVGElement }) => ownerSVGElement?.getBoundingClientRect().left)).size > 1;
  const svg = document.createElementNS(SVG, "svg");
  let [width, height] = [MARGIN, MARGIN];
  for (const drawing of drawings) {
    const box = drawing.getBBox();
    const [x, top] = inRow ? [width, MARGIN] : [MARGIN, height];
    const y = drawings.length > 1 ? top + CAPTION : top;
    if (drawings.length > 1) svg.append(captionOf(drawing, x, top + CAPTION / 2));
    svg.appendChild(lightCopy(drawing)).setAttribute("transform", `translate(${x - box.x} ${y - box.y})`);
    width = Math.ceil(Math.max(width, x + box.width + MARGIN));
    height = Math.ceil(Math.max(height, y + box.height + MARGIN));
  }
  setAttributes(svg, { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.prepend(Object.assign(document.createElementNS(SVG, "style"), { textContent: await fontRules(svg.innerHTML) }));
  return svg;
}

function fileOf(svg: SVGSVGElement): Blob {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

export async function saveSvg(area: Element, title: string): Promise<void> {
  download(title, "svg", fileOf(await compose(area)));
}

/** The longest side that every browser's canvas takes. */
const MOST_PIXELS = 4096;

export async function savePng(area: Element, title: string): Promise<void> {
  const image = Object.assign(new Image(), { src: await dataUrl(fileOf(await compose(area))) });
  await image.decode();
  const scale = Math.min(3, MOST_PIXELS / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot make a PNG. Save the SVG instead.");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(title, "png", await canvas.convertToBlob());
}
