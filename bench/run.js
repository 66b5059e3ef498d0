// `npm run bench -- [TABLE…] [MODEL…]`: prints the tables of docs/benchmarks.md, or the chosen ones for the chosen models.

import { availableParallelism, cpus } from "node:os";
import { fail } from "../scripts/system.js";
import { families } from "./families.js";
import { page } from "./page.js";
import { peers } from "./peers.js";
import { growth, reach, scale } from "./reach.js";

const tables = Object.entries({ peers, reach, growth, scale, page });
const models = [...Object.keys(families), "aut", "prisoners"];

const words = process.argv.slice(2);
const known = [...tables.map(([name]) => name), ...models];
if (words.some((word) => !known.includes(word))) fail(`choose from ${known.join(", ")}`);

const chosenTables = tables.filter(([name]) => words.includes(name));
const chosenModels = models.filter((name) => words.includes(name));

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const [, print] of chosenTables.length ? chosenTables : tables) {
  await print((model) => chosenModels.length === 0 || chosenModels.some((name) => model.startsWith(name)));
}
