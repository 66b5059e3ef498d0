// The host page and Tempi are on two origins throughout.

import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { Playground, packed, Site } from "./browser.ts";
import type { Server, Setup } from "./server.js";

const site = new Site();

const SOURCE = "calculus tccs;\nP = a[1, 4].b.nil;\nQ = a[1, 5].b.nil;\nassert P ~ P + P;\nassert P ~ Q;\n";
const CORS = { "Access-Control-Allow-Origin": "*" };

const element = (attributes = "", source = SOURCE) =>
  `<tempi-playground ${attributes}><script type="text/tempi">${source}</script></tempi-playground>`;

interface Hosting {
  tempi?: Setup;
  host?: (tempiUrl: string) => Setup;
}

/** Opens a lecturer's page with this body. The playground is the first in it. */
async function host(body: string, hosting: Hosting = {}): Promise<[Playground, Page, Server]> {
  const tempi = await site.serve({ folder: "/tools/tempi/", headers: CORS, ...hosting.tempi });
  const setup = hosting.host?.(tempi.url);
  const head = `<!doctype html><meta charset="utf-8"><title>Lesson</title><script src="${tempi.url}embed.js"></script>`;
  const lecturer = await site.serve({ ...setup, files: { "/index.html": head + body, ...setup?.files } });
  const [, page] = await site.visit(lecturer.url);
  return [new Playground(page.locator("tempi-playground").first()), page, tempi];
}

async function expectWorking(tempi: Playground): Promise<void> {
  await tempi.expectVerdicts("holds", "fails");
  await tempi.expectText(".edge-label", "a @ [1, 4]");
}

test.each<[string, Setup]>([
  ["sends CORS headers", {}],
  ["sends none", { headers: {} }],
  ["sends .wasm with the wrong type", { wasmType: "text/plain" }],
])("it works from a sub-folder of another origin that %s", async (_, tempi) => {
  await expectWorking((await host(element(), { tempi }))[0]);
});

test("it works under the content security policy of the manual, and breaks it nowhere", async () => {
  const manual = readFileSync(new URL("../../docs/embedding.md", import.meta.url), "utf8");
  const policy = /^Content-Security-Policy:([^`]+)/m.exec(manual)?.[1]?.replace(/\s+/g, " ") ?? "";
  const headers = (url: string) => ({
    "Content-Security-Policy": policy.replaceAll("https://example.org", new URL(url).origin),
  });
  expect(policy).toContain("default-src 'none'");
  const [tempi, page] = await host(`<div></div>${element()}`, { host: (url) => ({ headers: headers(url) }) });
  const breaches: string[] = [];
  page.on("console", (message) => message.text().includes("Content Security Policy") && breaches.push(message.text()));
  await page.reload();
  await expectWorking(tempi);
  expect((await tempi.exported("PNG")).length).toBeGreaterThan(1000);
  await tempi.type("P = a.0;\nassert P ~ Missing;");
  await tempi.expectText(".cm-lintRange-error", "Missing");
  expect(breaches).toEqual([]);
});

test("the source can be a file, and a missing one is named", async () => {
  const files = { "/models/p.tpa": Buffer.from(`\ufeff${SOURCE}`, "utf16le") };
  const body =
    '<tempi-playground src="models/p.tpa" height="400"></tempi-playground><tempi-playground src="lost.tpa"></tempi-playground>';
  const [tempi, page] = await host(body, { host: () => ({ files }) });
  await expectWorking(tempi);
  await new Playground(page).expectText(".hint", /lost\.tpa.*404/);
});

test("attributes choose the view, the process, the height, the theme and read-only", async () => {
  const [tempi, page] = await host(element('view="timeline" process="Q" height="480" theme="dark" readonly'));
  const embedded = page.locator("tempi-playground");
  await tempi.expectText(".side-name", /^Q/);
  await tempi.expectText(".moves", "[1, 5]");
  expect((await embedded.boundingBox())?.height).toBe(480);
  expect(await embedded.locator(".tempi").evaluate((root) => getComputedStyle(root).colorScheme)).toBe("dark");
  await tempi.type("x");
  expect(await tempi.source()).toBe(SOURCE);

  await embedded.evaluate((each) => each.setAttribute("view", "graph"));
  await tempi.expectText(".edge-label", "a @ [1, 5]");
});

test("it fires an event with the verdicts, links to the full playground, and resets", async () => {
  const listener =
    "<script>addEventListener('tempi-verdicts', (e) => { document.title = e.detail.results.map((r) => r.verdict); })</script>";
  const [tempi, page] = await host(listener + element());
  await expect.poll(() => page.title()).toBe("holds,fails");
  await tempi.paste("P = a.0;\nassert not P ~ P;");
  await expect.poll(() => page.title()).toBe("fails");
  await tempi.settle();

  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Open in Tempi" }).click(),
  ]);
  await new Playground(tab).expectVerdicts("fails");
  await tempi.button("Reset").click();
  await expect.poll(() => page.title()).toBe("holds,fails");
  expect(await tempi.source()).toBe(SOURCE);
});

test("twenty share one worker and one download, and each starts only when it is in sight", {
  timeout: 180_000,
}, async () => {
  const [, page, server] = await host(`<div style="height: 2000px"></div>${element().repeat(20)}`);
  await page.waitForLoadState("networkidle");
  expect(server.requests).toEqual(["/tools/tempi/embed.js"]);
  const all = await page.locator("tempi-playground").all();
  for (const [index, each] of all.entries()) {
    if (index === 10) expect(await all[19]?.locator(".tempi").count()).toBe(0);
    await each.scrollIntoViewIfNeeded();
    await expectWorking(new Playground(each));
  }
  await expect.poll(() => page.workers().length).toBe(1);
  const downloads = server.requests.filter((path) => !/worker|lay-out/.test(path));
  expect(downloads).toEqual([...new Set(downloads)]);
});

test("styles leak neither in nor out", async () => {
  const rude =
    "<style>html { font-size: 40px } * { color: rgb(1, 2, 3) !important; letter-spacing: 9px } button { display: none }</style>";
  const [tempi, page] = await host(`${rude}<h2 class="badge">Host</h2>${element()}`);
  await expectWorking(tempi);
  const look = (each: Element) =>
    ["color", "letter-spacing", "font-size"].map((name) => getComputedStyle(each).getPropertyValue(name));
  expect(await tempi.button("Reset").evaluate(look)).toEqual(["rgb(29, 34, 48)", "normal", "15px"]);
  expect(await page.getByText("Host", { exact: true }).evaluate(look)).toEqual(["rgb(1, 2, 3)", "9px", "60px"]);
  expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(1);
});

test("it takes no keys, focus or scrolling from the host, and leaves its address alone", async () => {
  const listener = "<script>heard = ''; addEventListener('keydown', (e) => { heard += e.key; })</script>";
  const [tempi, page] = await host(
    `${listener}<input autofocus><div style="height: 300px"></div>${element()}<div style="height: 3000px"></div>`,
  );
  const [address, entries] = [page.url(), await page.evaluate("history.length")];
  await expectWorking(tempi);
  await page.keyboard.type("ab");
  expect(await page.locator("body > input").inputValue()).toBe("ab");
  expect(await page.evaluate("scrollY")).toBe(0);

  await page.locator(".canvas").first().hover();
  await page.mouse.wheel(0, 120);
  await expect.poll(() => page.evaluate("scrollY")).toBeGreaterThan(0);
  await tempi.editor.click();
  await page.keyboard.type("// s");
  await page.keyboard.press("Tab");
  await tempi.settle();
  await tempi.expectCount(".cm-focused", 0);
  expect(await page.evaluate("[heard, history.state, history.length]")).toEqual(["abTab", null, entries]);
  expect(page.url()).toBe(address);
});

test.each(["", 'sandbox="allow-scripts"'])("an iframe does the same, with %j", async (sandbox) => {
  const src = `${site.url}embed.html?theme=dark${packed({ source: SOURCE })}`;
  const listener = "<script>onmessage = (e) => { document.title = e.data.results.map((r) => r.verdict); }</script>";
  const [, page] = await host(`${listener}<iframe ${sandbox} src="${src}" width="1100" height="600"></iframe>`);
  const tempi = new Playground(page.frameLocator("iframe"));
  await expectWorking(tempi);
  await expect.poll(() => page.title()).toBe("holds,fails");
  await tempi.paste("calculus tccs;\nassert a[1, 2].nil ~ a[1, 3].nil;");
  await tempi.expectVerdicts("fails");
  await tempi.tab("Timeline").click();
  await tempi.within.getByRole("textbox", { name: "Time of a" }).fill("3/2");
  await page.keyboard.press("Enter");
  await tempi.expectText(".trail", "a at 3/2");
  await tempi.expectText(".alerts", sandbox ? "cannot store" : /^$/);
  await tempi.button("Reset").click();
  await tempi.expectVerdicts("holds", "fails");
});

test.each([
  ["plain", SOURCE],
  ["awkward", `// </script><!-- <b>"a" &amp; 'b' \\ %20 \${c}\n${SOURCE}`],
])("the Share dialog's element and iframe are ready to paste, for a %s text", async (_, source) => {
  const [sharing, page] = await site.show(source);
  await sharing.button("Share").click();
  const snippets = await Promise.all(
    ["Element", "Iframe"].map((name) => page.getByRole("textbox", { name }).inputValue()),
  );
  const lecturer = await site.serve({
    files: { "/index.html": `<!doctype html><meta charset="utf-8">${snippets.join("")}` },
  });
  const [, lesson] = await site.visit(lecturer.url);
  for (const within of [lesson.locator("tempi-playground"), lesson.frameLocator("iframe")]) {
    const tempi = new Playground(within);
    await tempi.expectVerdicts("holds", "fails");
    expect(await tempi.source()).toBe(source);
  }
});
