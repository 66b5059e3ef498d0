// `node scripts/tasks.js TASK`: what the scripts of package.json do. Each task first installs and builds what it needs.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { fail, root, run, runPackage } from "./system.js";
import { buildWasm } from "./wasm.js";

const [task = "", ...args] = process.argv.slice(2);

function installPackages() {
  const installed = join(root, "node_modules/.package-lock.json");
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(root, "package-lock.json")).mtimeMs) return;
  console.error("Installing the npm packages of package-lock.json");
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
    shell: process.platform === "win32",
  });
}

function wasm() {
  installPackages();
  buildWasm({ quick: args.includes("--quick") });
}

function build() {
  wasm();
  runPackage("vite/bin/vite.js", ["build"]);
}

function start() {
  build();
  runPackage("vite/bin/vite.js", ["preview", ...args.filter((arg) => arg !== "--quick")]);
}

/** @type {Record<string, (() => void) | undefined>} */
const tasks = { wasm, build, start };
(tasks[task] ?? fail(`the tasks are ${Object.keys(tasks).join(", ")}`))();
