// `node www/tests/figures.js` prints, as JSON, the size and latency figures of the site in dist/.

import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { launch } from "./chromium.js";
import { dist, serve } from "./server.js";

/** @typedef {import("playwright-core").Page} Page */

const examples = new URL("../../examples/", import.meta.url);
const docs = new URL("../../docs/", import.meta.url);
const EDITS = 5;
/** Two counters that never end and never differ. Each question about them takes some seconds to reach a limit. */
export const ENDLESS_QUESTIONS = 8;
export const ENDLESS = `C = up.(C | down.0);
D(n) = up.D(n + 1) + if n > 0 then down.D(n - 1);
${"assert C ~ D(0);\n".repeat(ENDLESS_QUESTIONS)}`;

/** The manual's examples stand in for users' own texts: unlike the gallery, they have no say in how the core is cut. */
export const manualExamples = () =>
  readdirSync(docs)
    .filter((name) => name.endsWith(".md"))
    .flatMap((name) => [...readFileSync(new URL(name, docs), "utf8").matchAll(/^```tempi\n(.*?)^```/gms)])
    .map(([, source = ""]) => source)
    .filter((source) => source.includes("assert "));

/** @param {string} file */
export const gzippedSize = (file) => gzipSync(readFileSync(new URL(file, dist)), { level: 9 }).length;

/** @param {Page} page */
const settled = (page) =>
  page.waitForFunction(() => document.querySelector(".view") && !document.querySelector("[aria-busy=true]"));

/**
 * The gzipped bytes of the page and of all that it asks for before the first verdict is in the document.
 * @param {Page} page A new one. @param {string} url @param {string} [source] Opened by a link, if it is given.
 */
export async function bytesBeforeFirstVerdict(page, url, source) {
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector("[data-verdict]")) return;
      performance.mark("first verdict");
      observer.disconnect();
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true });
  });
  await page.goto(source ? `${url}#src=${encodeURIComponent(source)}` : url);
  await settled(page);
  const fetched = await page.evaluate(() => {
    const moment = performance.getEntriesByName("first verdict")[0]?.startTime ?? Infinity;
    return performance.getEntriesByType("resource").flatMap(({ name, startTime }) => (startTime <= moment ? name : []));
  });
  // A worker's script is not always among the page's own entries.
  const files = new Set([
    "index.html",
    ...[...fetched, ...page.workers().map((worker) => worker.url())].map((name) => name.slice(url.length)),
  ]);
  return [...files].reduce((sum, file) => sum + gzippedSize(file), 0);
}

/**
 * The median time from the end of a keystroke's debounce to all verdicts being in the document.
 * @param {Page} page
 */
async function verdictLatency(page) {
  await page.getByRole("textbox", { name: "Source" }).press("Control+End");
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await page.evaluate(() => performance.clearMeasures());
    await page.keyboard.type(" ");
    const measure = await page.waitForFunction(
      () => performance.getEntriesByName("tempi verdicts")[0]?.duration,
      null,
      { polling: 100, timeout: 120_000 },
    );
    times.push(Number(await measure.jsonValue()));
    await settled(page);
  }
  return times.sort((one, other) => one - other)[Math.floor(EDITS / 2)] ?? 0;
}

/**
 * The longest task of the main thread from the start of an endless question, while its first graphs are drawn and the
 * user types. Browsers report only tasks of over 50 ms, so 0 means that there was none.
 * @param {Page} page @param {string} url
 */
async function longestTask(page, url) {
  await page.goto(`${url}#src=${encodeURIComponent(`calculus ccs;\n${ENDLESS}`)}`);
  // Playwright's locators would run long tasks of their own.
  const tasks = await page.evaluateHandle(async () => {
    const until = async (/** @type {() => unknown} */ ready) => {
      while (!ready()) await new Promise((resolve) => setTimeout(resolve, 10));
    };
    await until(() => document.querySelector(".cm-content .token-keyword"));
    /** @type {number[]} */
    const durations = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: "longtask",
    });
    await until(() => document.querySelector(".state"));
    /** @type {HTMLElement} */ (document.querySelector(".cm-content")).focus();
    return durations;
  });
  await page.keyboard.press("Control+End");
  await page.keyboard.type("// typed while it runs", { delay: 120 });
  await page.waitForTimeout(2000);
  const longest = Math.max(0, ...(await tasks.jsonValue()));
  await page.getByRole("button", { name: "Stop", exact: true }).click();
  return longest;
}

export async function pageFigures() {
  const [browser, server] = await Promise.all([launch(), serve({ folder: "/" })]);
  try {
    /** @type {<T>(measure: (page: Page) => Promise<T>) => Promise<T>} */
    const onNewPage = async (measure) => {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      return measure(page).finally(() => page.close());
    };
    const firstVerdictBytes = await onNewPage((page) => bytesBeforeFirstVerdict(page, server.url));
    /** @type {Record<string, number>} */
    const linkVerdictBytes = {};
    /** @type {Record<string, number>} */
    const verdictMilliseconds = {};
    for (const file of readdirSync(examples).filter((name) => name.endsWith(".tpa"))) {
      await onNewPage(async (page) => {
        linkVerdictBytes[file] = await bytesBeforeFirstVerdict(
          page,
          server.url,
          readFileSync(new URL(file, examples), "utf8"),
        );
        verdictMilliseconds[file] = Math.round((await verdictLatency(page)) * 10) / 10;
      });
    }
    const manualVerdictBytes = [];
    for (const source of manualExamples()) {
      manualVerdictBytes.push(await onNewPage((page) => bytesBeforeFirstVerdict(page, server.url, source)));
    }
    const longestTaskMilliseconds = await onNewPage((page) => longestTask(page, server.url));
    const loaderBytes = gzippedSize("embed.js");
    return {
      firstVerdictBytes,
      linkVerdictBytes,
      manualVerdictBytes,
      loaderBytes,
      verdictMilliseconds,
      longestTaskMilliseconds,
    };
  } finally {
    server.close();
    await browser.close();
  }
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href)
  console.log(JSON.stringify(await pageFigures(), null, 2));
