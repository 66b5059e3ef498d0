// `node bench/first-call.js FILE OPTIONS`: times the package's first `check`, which also loads and compiles the module.

import { readFileSync } from "node:fs";
import { check } from "tempi";

const [path = "", options = "{}"] = process.argv.slice(2);
const source = readFileSync(path);
const start = performance.now();
const report = await check(source, JSON.parse(options));
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, report }));
