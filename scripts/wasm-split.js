// Cuts the module in two for the page, so that a first visit need not wait for code that it does not run.
//
// `first.wasm` is the whole module, except that each function which the opening example never calls only traps.
// `rest.bin` holds the bodies of those functions. The page starts on the first and joins the two once it has drawn
// its picture, or as soon as a question traps. So the choice of functions decides when code arrives, never an answer.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./system.js";
import { bodiesOf, concat, pack, readNumber, withBodies, writeNumber } from "./wasm-bodies.js";

/** @import { Bytes } from "./wasm-bodies.js" */

const [UNREACHABLE, END, I32_STORE8, I32_CONST] = [0x00, 0x0b, 0x3a, 0x41];
const NO_LOCALS = 0;
const TRAP = Uint8Array.of(NO_LOCALS, UNREACHABLE, END);

/** Many first visits come by a link, which must be read before anything else. */
const LINKS = ["#src=P%20%3D%200%3B", "#v1=q1Yqzi8tSk5VslIKULBVMLBWqgUA"];

/** @param {string} path */
export async function splitForPage(path) {
  const module = new Uint8Array(readFileSync(path));
  const called = await callsOnOpening(module);
  const folder = join(root, "pkg/site");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "first.wasm"),
    withBodies(module, (body, index) => (called[index] ? body : TRAP)),
  );
  writeFileSync(
    join(folder, "rest.bin"),
    pack(bodiesOf(module).map((body, index) => (called[index] ? new Uint8Array() : body))),
  );
}

/**
 * Does what the page does on a first visit. The result has a 1 for each function that this calls.
 * @param {Bytes} module
 */
async function callsOnOpening(module) {
  /** @type {typeof import("../pkg/tempi.js")} */
  const { Document, decodeLink, initSync } = await import(pathToFileURL(join(root, "pkg/tempi.js")).href);
  const { memory } = initSync({ module: withBodies(module, marking) });
  const [opening = ""] = readdirSync(join(root, "examples")).sort();
  const document = new Document(readFileSync(join(root, "examples", opening), "utf8"));
  const limits = { timeout: 0.5, maxStates: 1000 };
  document.subjects();
  for (const index of document.outline().assertions.keys()) document.decide(index, limits, () => false);
  for (const side of /** @type {const} */ (["left", "right"])) {
    /** @type {import("../pkg/tempi.js").ViewOptions} */
    const view = { kind: "graph", limit: 50, expanded: [] };
    document.view({ selection: { kind: "assertion", index: 0 }, side, params: [], view }, limits, () => false);
  }
  document.free();
  for (const link of LINKS) decodeLink(link);
  return new Uint8Array(memory.buffer);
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
