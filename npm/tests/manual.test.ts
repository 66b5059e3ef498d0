// Runs each `js` block of the manual that imports the package. `console.log(x); // text` must print the text.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const checkout = new URL("../../", import.meta.url);
const pages = ["README.md", ...readdirSync(new URL("docs", checkout)).map((name) => `docs/${name}`)];

const examples = pages
  .filter((page) => page.endsWith(".md"))
  .flatMap((page) => {
    const blocks = readFileSync(new URL(page, checkout), "utf8").matchAll(/^```js\n(.*?)^```/gms);
    return [...blocks].map(([, code = ""], index) => ({ page, index, code }));
  })
  .filter(({ code }) => code.includes('from "tempi"'));

test.each(examples)("example $index of $page prints what it says", ({ code }) => {
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    input: code,
    cwd: checkout,
    encoding: "utf8",
  });
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, text]) => `${text}\n`);
  expect(printed).toBe(promised.join(""));
});
