import mono from "@fontsource-variable/source-code-pro/files/source-code-pro-latin-wght-normal.woff2";
import sans from "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2";
import greekItalic from "@fontsource-variable/stix-two-text/files/stix-two-text-greek-wght-italic.woff2";
import italic from "@fontsource-variable/stix-two-text/files/stix-two-text-latin-wght-italic.woff2";
import roman from "@fontsource-variable/stix-two-text/files/stix-two-text-latin-wght-normal.woff2";

export const typefaces = {
  sans: '"Tempi Sans", system-ui, sans-serif',
  mono: '"Tempi Mono", ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace',
  math: '"Tempi Math", "Tempi Greek", "STIX Two Math", "Cambria Math", "Latin Modern Math", "Times New Roman", serif',
};

interface Face {
  family: string;
  url: string;
  descriptors: FontFaceDescriptors;
}

const variable: FontFaceDescriptors = { weight: "400 700", display: "swap" };
/** The bar of a co-name is drawn at the ascent, which in this font would touch the tall letters. */
const math: FontFaceDescriptors = { ...variable, ascentOverride: "88%" };

export const faces: Face[] = [
  { family: "Tempi Sans", url: sans, descriptors: variable },
  { family: "Tempi Mono", url: mono, descriptors: variable },
  { family: "Tempi Math", url: roman, descriptors: math },
  { family: "Tempi Math", url: italic, descriptors: { ...math, style: "italic" } },
  // In a PNG export, Chromium would not wait for a second italic face of the same family.
  { family: "Tempi Greek", url: greekItalic, descriptors: { ...math, style: "italic", unicodeRange: "U+3B1-3C9" } },
];

/** The `@font-face` rule for a face whose file is at this address. */
export function ruleOf({ family, descriptors }: Face, url: string): string {
  const { weight, display, style = "normal", ascentOverride = "normal", unicodeRange = "U+0-10FFFF" } = descriptors;
  const look = `font-style:${style};font-weight:${weight};font-display:${display};ascent-override:${ascentOverride}`;
  return `@font-face{font-family:"${family}";${look};unicode-range:${unicodeRange};src:url(${url})}`;
}

/** The fonts that could be loaded. The reader's own stand in for the others. */
export async function loadFonts(): Promise<FontFace[]> {
  const fonts = faces.map(({ family, url, descriptors }) => new FontFace(family, `url("${url}")`, descriptors));
  const results = await Promise.allSettled(fonts.map((font) => font.load()));
  return results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}
