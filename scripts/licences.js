// The notices that must travel with what is built: those of the crates in the WebAssembly, and of the page's packages.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, output, root } from "./system.js";

/** @typedef {{ name: string, version: string, license: string, folder: string }} Part */

const CRATE_NOTICES = join(root, "pkg/licences.txt");

export function writeCrateNotices() {
  const preface =
    "Tempi is under the MIT or the Apache-2.0 licence, at your choice, and so is Rust's standard library.";
  const own = readFileSync(join(root, "LICENSE-MIT"), "utf8");
  writeFileSync(CRATE_NOTICES, [preface, own, notices(crates())].join("\n\n"));
}

export function writeSiteNotices() {
  writeFileSync(join(root, "dist/licences.txt"), `${readFileSync(CRATE_NOTICES, "utf8")}\n${notices(pagePackages())}`);
}

/** @returns {Part[]} */
function crates() {
  const target = "wasm32-unknown-unknown";
  const tree = output("cargo", [
    "tree",
    "--locked",
    `--target=${target}`,
    "--edges=normal,no-proc-macro",
    "--prefix=none",
  ]);
  const metadata = output("cargo", ["metadata", "--locked", "--format-version=1", `--filter-platform=${target}`]);
  if (!tree || !metadata) fail("cargo cannot list the crates of the WebAssembly");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {(Part & { manifest_path: string })[]} */
  const packages = JSON.parse(metadata).packages;
  return packages
    .filter(({ name, version }) => name !== "tempi" && linked.has(`${name} v${version}`))
    .map((part) => ({ ...part, folder: dirname(part.manifest_path) }));
}

/** The packages that the page's sources name, and all that those depend on. */
function pagePackages() {
  const sources = readdirSync(join(root, "www"), { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(tsx?|css)$/.test(path) && !path.startsWith("tests"))
    .map((path) => readFileSync(join(root, "www", path), "utf8"))
    .join("\n");
  const declared = Object.keys(manifest(root).devDependencies ?? {});
  const names = new Set(declared.filter((name) => new RegExp(`["(]${name}["/]`).test(sources)));
  /** @type {Part[]} */
  const parts = [];
  for (const name of names) {
    const folder = join(root, "node_modules", name);
    const part = manifest(folder);
    parts.push({ ...part, folder });
    for (const dependency of Object.keys(part.dependencies ?? {})) names.add(dependency);
  }
  return parts;
}

/**
 * @param {string} folder
 * @returns {Omit<Part, "folder"> & { dependencies?: object, devDependencies?: object }}
 */
function manifest(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/**
 * Each distinct text once, under the names of all the parts that carry it.
 * @param {Part[]} parts
 */
function notices(parts) {
  /** @type {Map<string, string[]>} */
  const carriers = new Map();
  for (const { name, version, license, folder } of parts) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|copyright|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    for (const text of texts.length ? texts : [`Under the terms of ${license}.`]) {
      carriers.set(text, [...(carriers.get(text) ?? []), `${name} ${version} (${license})`]);
    }
  }
  return [...carriers].map(([text, names]) => `${"=".repeat(80)}\n${names.join("\n")}\n\n${text}\n`).join("\n");
}
