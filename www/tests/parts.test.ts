import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as core from "../../pkg/tempi.js";
import { join } from "../../scripts/wasm-bodies.js";
import { withNeighbours } from "../../scripts/wasm-neighbours.js";
import { engineFor, LIMITS, PARTS } from "../../scripts/wasm-parts.js";
import { samples } from "../../scripts/wasm-samples.js";
import { manualExamples } from "./figures.js";

const built = (name: string) => new Uint8Array(readFileSync(new URL(`../../pkg/${name}`, import.meta.url)));
const withParts = (parts: readonly string[]) =>
  join(
    built("site/base.wasm"),
    parts.map((part) => built(`site/${part}.bin`)),
  );

test("all the parts together are the whole module", () => {
  expect(Buffer.from(withParts(PARTS)).equals(built("tempi_bg.wasm"))).toBe(true);
});

test.each([
  ["P = a.0;", "discrete"],
  ["// ticks\n  calculus tpl;", "discrete"],
  ["calculus pcrl; sort D = {d}; P = sum x: D . a(x);", "discrete"],
  ["calculus pcrl; P = sum n: Nat . a(n);", "dense"],
  ["calculus pcrl-abs;", "dense"],
  ["calculus\nltccs over nat;", "dense"],
])("the part for %j is %s", (text, part) => {
  expect(engineFor(text)).toBe(part);
});

test("the cheapest neighbours fill the room, each with all that it calls", () => {
  // 0 is used. It calls 1, which needs the large 2, and 3, which needs 4. Nothing calls 5 directly.
  const module = { sizes: [100, 10, 500, 40, 40, 20], calls: [[1, 3], [2], [1], [4], [], []] };
  const within = (room: number) => [...withNeighbours(new Set([0]), module, room)].sort();
  expect(within(50)).toEqual([0]);
  expect(within(190)).toEqual([0, 5]);
  expect(within(700)).toEqual([0, 3, 4, 5]);
  expect(within(710)).toEqual([0, 1, 2, 3, 4, 5]);
});

test("the random texts have no error, but for the answer that an exercise awaits", () => {
  core.initSync({ module: built("tempi_bg.wasm") });
  const messages = samples().flatMap(({ source, goals }) =>
    source ? new core.Document(source, goals).outline().errors.map(({ message }) => message) : [],
  );
  expect(messages).toEqual([]);
});

test("the base and one part decide most of the manual's examples, which had no say in cutting them", async () => {
  const modules = Object.fromEntries(
    ["dense", "discrete"].map((part) => [part, new WebAssembly.Module(withParts([part]))]),
  );
  const sources = manualExamples();
  const trapped = [];
  for (const [index, source] of sources.entries()) {
    const part = await import(/* @vite-ignore */ `../../pkg/tempi.js?${index}`);
    part.initSync({ module: modules[engineFor(source)] });
    try {
      const document = new part.Document(source);
      document.subjects();
      for (const assertion of document.outline().assertions.keys()) document.decide(assertion, LIMITS, () => false);
    } catch (error) {
      expect(error).toBeInstanceOf(WebAssembly.RuntimeError);
      trapped.push(source);
    }
  }
  expect(trapped.length, trapped.join("\n")).toBeLessThan(sources.length / 5);
});
