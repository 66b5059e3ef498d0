import mono from "@fontsource-variable/source-code-pro/files/source-code-pro-latin-wght-normal.woff2";
import sans from "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2";
import greekItalic from "@fontsource-variable/stix-two-text/files/stix-two-text-greek-wght-italic.woff2";
import italic from "@fontsource-variable/stix-two-text/files/stix-two-text-latin-wght-italic.woff2";
import roman from "@fontsource-variable/stix-two-text/files/stix-two-text-latin-wght-normal.woff2";

export const typefaces = {
  sans: '"Tempi Sans", system-ui, sans-serif',
  mono: '"Tempi Mono", ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace',
  math: '"Tempi Math", "STIX Two Math", "Cambria Math", "Latin Modern Math", "Times New Roman", serif',
};

interface Face {
  family: string;
  url: string;
  style: "normal" | "italic";
}

/** The bar of a co-name is drawn at the ascent, which in this font touches the tall letters. */
export const ascentOf = (family: string) => (family === "Tempi Math" ? "88%" : "normal");

export const faces: Face[] = [
  { family: "Tempi Sans", url: sans, style: "normal" },
  { family: "Tempi Mono", url: mono, style: "normal" },
  { family: "Tempi Math", url: roman, style: "normal" },
  { family: "Tempi Math", url: italic, style: "italic" },
  { family: "Tempi Math", url: greekItalic, style: "italic" },
];

/** Settles when each font is in use or has failed; the reader's own fonts stand in for one that fails. */
export async function loadFonts(): Promise<void> {
  const fonts = faces.map(
    ({ family, url, style }) =>
      new FontFace(family, `url("${url}")`, { style, weight: "400 700", ascentOverride: ascentOf(family) }),
  );
  for (const font of await Promise.allSettled(fonts.map((font) => font.load()))) {
    if (font.status === "fulfilled") document.fonts.add(font.value);
  }
}
