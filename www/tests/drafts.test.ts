import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { type Playground, Site } from "./browser.ts";

const site = new Site();

const draft = (title: string) => `// ${title}\nP = a.0;\nassert P ~ P;`;

async function write(tempi: Playground, title: string): Promise<void> {
  await tempi.settle();
  await tempi.paste(draft(title));
  await tempi.expectText(".bar .title", title);
}

async function expectOpen(tempi: Playground, title: string): Promise<void> {
  await expect.poll(() => tempi.source()).toBe(draft(title));
}

async function draftTitles(tempi: Playground, page: Page): Promise<string[]> {
  await tempi.button("Drafts").click();
  await page.getByRole("dialog").waitFor();
  const titles = await page.locator(".draft strong").allTextContents();
  await page.keyboard.press("Escape");
  return titles.sort();
}

test("a draft survives a reload straight after the last key, and a later visit", async () => {
  const [tempi, page] = await site.visit();
  await tempi.settle();
  await tempi.paste(draft("Mine"));
  await page.reload();
  await expectOpen(tempi, "Mine");
  await page.close();
  const [later] = await site.visit("", page.context());
  await expectOpen(later, "Mine");
});

test("two tabs that edit the same draft each keep their own text", async () => {
  const [one, first] = await site.visit();
  await write(one, "First tab");
  const [other, second] = await site.visit("", first.context());
  await expectOpen(other, "First tab");
  await write(other, "Second tab");
  await Promise.all([first.reload(), second.reload()]);
  await expectOpen(one, "First tab");
  await expectOpen(other, "Second tab");
  expect(await draftTitles(other, second)).toEqual(["First tab", "Second tab"]);
});

test("a link and an example leave the draft as it is, and an edit of a link survives a reload", async () => {
  const [tempi, page] = await site.visit();
  await write(tempi, "Mine");
  await page.goto(`${site.url}#src=${encodeURIComponent(draft("Linked"))}`);
  await expectOpen(tempi, "Linked");
  await write(tempi, "Linked and edited");
  await page.reload();
  await expectOpen(tempi, "Linked and edited");

  await tempi.button("Examples").click();
  await page.locator(".card").first().click();
  await tempi.expectText(".bar .title", "Two windows");
  expect(await draftTitles(tempi, page)).toEqual(["Linked and edited", "Mine"]);
  await tempi.button("Drafts").click();
  await tempi.button(/^Mine/).click();
  await expectOpen(tempi, "Mine");
});

test("a link that comes just as the draft is saved still opens", async () => {
  const [tempi, page] = await site.visit();
  await write(tempi, "Mine");
  await page.evaluate((source) => {
    location.hash = `src=${encodeURIComponent(source)}`;
    dispatchEvent(new Event("pagehide"));
  }, draft("Linked"));
  await expectOpen(tempi, "Linked");
  expect(await draftTitles(tempi, page)).toEqual(["Mine"]);
});

test("a draft is deleted only by a second click", async () => {
  const [tempi, page] = await site.visit();
  await write(tempi, "Mine");
  await tempi.button("Drafts").click();
  await tempi.button("Delete").click();
  await tempi.expectCount(".draft", 1);
  await tempi.button("Delete for good").click();
  await tempi.button("New draft").click();
  expect(await draftTitles(tempi, page)).toEqual([]);
});

test("a draft stored by the first version opens", async () => {
  const context = await site.context();
  const stored = { version: 1, id: "tempi.draft.1-2", edited: 1, work: { source: draft("Old") } };
  await context.addInitScript(
    (old) => location.protocol === "http:" && localStorage.setItem(old.id, JSON.stringify(old)),
    stored,
  );
  const [tempi] = await site.visit("", context);
  await expectOpen(tempi, "Old");
});

function fillStorage(): void {
  if (location.protocol !== "http:") return;
  for (let size = 1 << 22, key = 0; size >= 1; key++) {
    try {
      localStorage.setItem(`${key}`, "x".repeat(size));
    } catch {
      size >>= 1;
    }
  }
}

function blockStorage(): void {
  Object.defineProperty(window, "localStorage", {
    get() {
      throw new DOMException("Access is denied", "SecurityError");
    },
  });
}

test.each([
  ["full", fillStorage],
  ["blocked", blockStorage],
])("with %s storage the page warns, and drafts still survive a link and a reload", async (_, spoil) => {
  const context = await site.context();
  await context.addInitScript(spoil);
  const [tempi, page] = await site.visit("", context);
  await write(tempi, "Mine");
  await tempi.expectText(".alerts", "full or blocked");
  await page.reload();
  await expectOpen(tempi, "Mine");

  await page.goto(`${site.url}#src=${encodeURIComponent(draft("Linked"))}`);
  await expectOpen(tempi, "Linked");
  await page.reload();
  await tempi.expectVerdicts("holds");
  expect(await draftTitles(tempi, page)).toEqual(["Mine"]);
});
