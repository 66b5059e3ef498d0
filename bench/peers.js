// Tempi against the tools that do the same jobs. A peer whose command is in the environment is timed in this run;
// otherwise its stated baseline is used.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/system.js";
import { families, timersForTChecker } from "./families.js";
import { native, peer, reduction, save, webAssembly } from "./measure.js";
import { schedulerGraph } from "./scheduler-graph.js";
import { cell, heading, ratio, row, status } from "./table.js";

/**
 * @import { FamilyName } from "./families.js"
 * @import { Figure } from "./measure.js"
 *
 * @typedef {object} Race
 * @property {string} model
 * @property {keyof typeof SETTINGS} peer
 * @property {Figure} baseline the peer's whole process on two cores
 * @property {number} times how many times as fast Tempi is to be
 * @property {number | "less"} [memory] the megabytes that Tempi is to stay under, or less than the peer's
 * @property {() => { args: string[], ours: Figure, plain?: Figure }} run `args` are for the peer's command
 */

const SETTINGS = { CAAL: "TEMPI_PEER_CAAL", merc: "TEMPI_PEER_MERC", "tck-compare": "TEMPI_PEER_TCK_COMPARE" };

/** A third party's file, which is not part of this project. */
const PRISONERS = process.env.TEMPI_PRISONERS ?? join(root, "../shared/real/prisoners.caal");

/** @param {string} path */
const inWebAssembly = (path) => ({
  args: [path],
  ours: webAssembly(path),
  plain: webAssembly(path, { without: "all" }),
});

/**
 * @param {FamilyName} family
 * @param {number} size
 */
function againstCaal(family, size) {
  const run = () => inWebAssembly(save(`${family}.ccs`, families[family](size, {})));
  return /** @type {const} */ ({ model: `${family} ${size}, WebAssembly`, peer: "CAAL", run });
}

/**
 * @param {boolean} hidden
 * @param {string} relation
 * @param {number} states
 */
function againstMerc(hidden, relation, states) {
  const run = () => {
    const path = save("scheduler.aut", schedulerGraph(14, { hidden }));
    return { args: [path, relation], ours: reduction(path, relation, states) };
  };
  const model = `${hidden ? "aut-hidden" : "aut"} 14, ${relation}`;
  return /** @type {const} */ ({ model, peer: "merc", times: 2, memory: "less", run });
}

function timersWithoutCancelling() {
  const path = save("timers.tpa", families.timers(3, {}));
  return {
    args: [1, 2].map((laps) => save(`timers-${laps}.tck`, timersForTChecker(3, laps))),
    ours: native(path, "holds", { without: "cancel" }),
    plain: native(path, "holds", { without: "all" }),
  };
}

/** @type {Race} */
const prisoners = {
  model: "prisoners.caal, WebAssembly",
  peer: "CAAL",
  baseline: { seconds: 71 },
  times: 300,
  run: () => inWebAssembly(PRISONERS),
};

/** @type {Race[]} */
const RACES = [
  ...(existsSync(PRISONERS) ? [prisoners] : []),
  { ...againstCaal("scheduler", 9), baseline: { seconds: 39 }, times: 1000 },
  { ...againstCaal("buffer", 11), baseline: { seconds: 46 }, times: 1000 },
  { ...againstCaal("semaphores", 400), baseline: { seconds: 20 }, times: 200 },
  { ...againstCaal("ticks", 30), baseline: { seconds: 45, megabytes: 2900 }, times: 200, memory: 200 },
  { ...againstMerc(false, "strong", 344_064), baseline: { seconds: 2.6, megabytes: 148 } },
  { ...againstMerc(false, "branching", 229_376), baseline: { seconds: 5.5, megabytes: 121 } },
  { ...againstMerc(true, "branching", 14), baseline: { seconds: 2.5, megabytes: 111 } },
  {
    model: "timers 3, without `cancel`",
    peer: "tck-compare",
    baseline: { seconds: 18 },
    times: 100,
    run: timersWithoutCancelling,
  },
];

/** @param {(model: string) => boolean} chosen */
export function peers(chosen) {
  heading("Against peers", ["Model", "Peer", "Tempi", "As fast", "Target", "No shortcuts"]);
  for (const race of RACES.filter(({ model }) => chosen(model))) {
    const { args, ours, plain } = race.run();
    const command = process.env[SETTINGS[race.peer]];
    const theirs = command ? peer(command, args) : race.baseline;
    const allowed = (race.memory === "less" ? theirs.megabytes : race.memory) ?? Infinity;
    const met = !ours.unknown && ours.seconds * race.times <= theirs.seconds && (ours.megabytes ?? 0) < allowed;
    const memory = allowed === Infinity ? "" : `, under ${Math.round(allowed)} MB`;
    row(
      race.model,
      `${race.peer} ${cell(theirs)} (${command ? "this run" : "baseline"})`,
      cell(ours),
      ratio(theirs, ours),
      `${race.times.toLocaleString("en")}×${memory}: ${status(met)}`,
      plain ? cell(plain) : "",
    );
  }
}
