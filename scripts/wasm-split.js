// Cuts the module into parts for the page, so that a first visit need not wait for code that it does not run.
//
// The gallery and random texts are run to see which functions each kind of question calls. `base.wasm` is the whole
// module, except that a function which some first verdict does without only traps. The other parts hold such functions'
// bodies. A question that traps is asked again of the whole, so the choice decides when code arrives, never an answer.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { root } from "./system.js";
import { bodiesOf, concat, pack, readNumber, withBodies, writeNumber } from "./wasm-bodies.js";
import { withNeighbours } from "./wasm-neighbours.js";
import { engineFor, LIMITS } from "./wasm-parts.js";
import { samples } from "./wasm-samples.js";

/**
 * @import { Document, ViewOptions } from "../pkg/tempi.js"
 * @import { Bytes } from "./wasm-bodies.js"
 * @typedef {typeof import("../pkg/tempi.js")} Core
 * @typedef {"always" | "dense" | "discrete" | "pictures"} Use
 */

const [UNREACHABLE, END, I32_STORE8, I32_CONST] = [0x00, 0x0b, 0x3a, 0x41];
const NO_LOCALS = 0;
const TRAP = Uint8Array.of(NO_LOCALS, UNREACHABLE, END);

/** Bytes of code that may come before a first verdict. Gzipped, with the data and the page, they stay under 600 kB. */
const ROOM = 960_000;

/** A random term may have no end. */
const SAMPLE_LIMITS = { ...LIMITS, maxStates: 2000 };

/** On a slow device any question may report its progress and run out of time, as this one does everywhere. */
const ENDLESS = "C = up.(C | down.0); D(n) = up.D(n + 1) + if n > 0 then down.D(n - 1); assert C ~ D(0);";

/**
 * @param {string} path
 * @param {number[][]} calls For each body, those that it calls.
 */
export async function splitForPage(path, calls) {
  const module = new Uint8Array(readFileSync(path));
  const { always, pictures, ...engines } = await uses(module);
  const sizes = bodiesOf(module).map((body) => body.length);
  const filled = (/** @type {Set<number>} */ used) =>
    withNeighbours(new Set([...always, ...used]), { sizes, calls }, ROOM);
  const [dense, discrete] = [filled(engines.dense), filled(engines.discrete)];
  const inBase = (/** @type {number} */ index) => dense.has(index) && discrete.has(index);
  const rest = { has: (/** @type {number} */ index) => ![dense, discrete, pictures].some((part) => part.has(index)) };
  const folder = join(root, "pkg/site");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(
    join(folder, "base.wasm"),
    withBodies(module, (body, index) => (inBase(index) ? body : TRAP)),
  );
  for (const [name, part] of Object.entries({ dense, discrete, pictures, rest })) {
    const bodies = bodiesOf(module).map((body, index) => (part.has(index) && !inBase(index) ? body : new Uint8Array()));
    writeFileSync(join(folder, `${name}.bin`), pack(bodies));
  }
}

/**
 * Does what the page does on opening each example, and gives the indices of the functions that this calls.
 * @param {Bytes} module
 * @returns {Promise<Record<Use, Set<number>>>}
 */
async function uses(module) {
  /** @type {Record<Use, Set<number>>} */
  const called = { always: new Set(), dense: new Set(), discrete: new Set(), pictures: new Set() };
  const [marked, count] = [await WebAssembly.compile(withBodies(module, marking)), bodiesOf(module).length];
  let instances = 0;
  /**
   * Each task gets a new instance, since some functions are called only the first time.
   * @type {(use: Use, task: (core: Core) => unknown, unless?: Use) => Promise<void>}
   */
  const note = async (use, task, unless) => {
    /** @type {Core} */
    const core = await import(`${pathToFileURL(join(root, "pkg/tempi.js"))}?${instances++}`);
    const { memory } = core.initSync({ module: marked });
    task(core);
    for (const [index, mark] of new Uint8Array(memory.buffer, 0, count).entries()) {
      if (mark && !(unless && called[unless].has(index))) called[use].add(index);
    }
  };

  const names = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".tpa"));
  const examples = names.map((name) => readFileSync(join(root, "examples", name), "utf8"));
  for (const source of examples) {
    await note("always", (core) => linksTo(source).map((link) => core.decodeLink(link)));
    await note(engineFor(source), (core) => decide(new core.Document(source)));
  }
  await note("always", (core) => new core.Document(ENDLESS).decide(0, { timeout: 0.3 }, () => false), "discrete");
  const random = samples();
  for (const engine of /** @type {const} */ (["dense", "discrete"])) {
    const texts = random.filter(({ source, goals }) => engineFor(goals ?? source) === engine);
    await note(engine, (core) =>
      texts.map(({ source, goals }) => decide(new core.Document(source, goals), SAMPLE_LIMITS)),
    );
  }
  for (const source of examples) await note("pictures", (core) => draw(new core.Document(source)), engineFor(source));
  return called;
}

/** @param {string} source */
function linksTo(source) {
  const packed = deflateRawSync(JSON.stringify({ source, view: "graph", run: { assertion: 0 } }));
  return [`#src=${encodeURIComponent(source)}`, `#v1=${packed.toString("base64url")}`];
}

/** @param {Document} document */
function decide(document, limits = LIMITS) {
  document.subjects();
  for (const index of document.outline().assertions.keys()) {
    document.decide(index, limits, () => false);
  }
  document.free();
}

/** @param {Document} document */
function draw(document) {
  /** @type {ViewOptions} */
  const view = { kind: "graph", limit: 50, expanded: [] };
  for (const side of /** @type {const} */ (["left", "right"])) {
    document.view({ selection: { kind: "assertion", index: 0 }, side, params: [], view }, LIMITS, () => false);
  }
}

/**
 * The body, made to first set the byte whose address is its index. Those bytes are the far end of the stack.
 * @param {Bytes} body
 * @param {number} index
 */
function marking(body, index) {
  let [groups, start] = readNumber(body, 0);
  for (; groups > 0; groups--) start = readNumber(body, start)[1] + 1;
  const store = [I32_CONST, 0, I32_CONST, 1, I32_STORE8, 0, ...writeNumber(index)];
  return concat([body.subarray(0, start), store, body.subarray(start)]);
}
