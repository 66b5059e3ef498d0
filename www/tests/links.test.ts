import { expect, test } from "vitest";
import { example, packed, Site } from "./browser.ts";

const site = new Site();

/** Made by the first version. It must open, run included, in every later one. */
const FIRST_VERSION =
  "#v1=Hc1NCsMgEAbQq8i3lrShfzChd8g-cWHtBKRGg6PpIqRnL-3-wdsgqWbHIDgbXA1VVHFOujH26q7s0Gp1Ns2jiT50Y7QinIvq1Uf13RihsXp-g1D8zMFHhsaSk2MREHpoCAd2xacIGtqLbq9GI9cI2jCnlQU0bHj5-ARBCi_QSNPEGXTUsAWE2-H0e2yof212s-9f";

test("a link of the first version opens with its view, selection and run", async () => {
  const [tempi] = await site.visit(FIRST_VERSION);
  await tempi.expectVerdicts("holds");
  await tempi.expectText(".trail", /a at 7\/3/);
});

test("a link can be written by hand", async () => {
  const [tempi] = await site.visit("#src=P%20=%20a.0%20+%20b.0;%0Aassert%20P%20~%20a.0;");
  await tempi.expectVerdicts("fails");
  expect(await tempi.source()).toBe("P = a.0 + b.0;\nassert P ~ a.0;");
});

test("a link restores the view, the selection and the simulator's run", async () => {
  const [tempi, page] = await site.show(example("01-two-windows"), "timeline");
  await page.locator(".cm-line", { hasText: "Seq =" }).getByText("Seq").dblclick();
  await tempi.expectText(".side-name", /^Seq/);
  await page.getByRole("textbox", { name: "Time of b" }).fill("7/3");
  await page.keyboard.press("Enter");
  await tempi.expectText(".trail", "b at 7/3");
  await tempi.button("Share").click();

  const [elsewhere, other] = await site.visit(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await elsewhere.expectText(".trail", "b at 7/3");
  await elsewhere.expectText(".side-name", /^Seq/);
  await elsewhere.editor.focus();
  await expect.poll(() => other.evaluate(() => String(getSelection()))).toBe("Seq");
});

test("a link that is cut short says so, and the page still works", async () => {
  const [tempi] = await site.visit(packed({ source: example("05-fischer") }).slice(0, 200));
  await tempi.expectText("[role=alert]", "cut short");
  await tempi.expectVerdicts("holds", "holds");
});

test("a link that unpacks past the source limit is refused", async () => {
  const [tempi] = await site.visit(packed({ source: " ".repeat(100 << 20) }));
  await tempi.expectText("[role=alert]", "16 MB");
});

test("what is not understood in a link is left out", async () => {
  const run = { moves: [{ kind: "leap" }], params: [null], limit: -1, side: 7, assertion: 99 };
  const [tempi] = await site.visit(
    packed({ source: "P = a.0;\nassert P ~ P;", view: "constructor", selection: [900, 901], run }),
  );
  await tempi.expectVerdicts("holds");
  await tempi.expectCount(".canvas .state", 4);
});
