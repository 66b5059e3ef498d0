// The playground's size and latency, in Chromium.

import { pageFigures } from "../www/tests/figures.js";
import { heading, rounded, row, status } from "./table.js";

/** @param {number} bytes */
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(bytes < 10_000 ? 1 : 0)} kB`;

export async function page() {
  const figures = await pageFigures();
  const { firstVerdictBytes, linkVerdictBytes, manualVerdictBytes, loaderBytes } = figures;
  const { verdictMilliseconds, longestTaskMilliseconds } = figures;
  heading("Page", ["Figure", "Measured", "Target"]);
  const downloads = {
    "Gzipped, before the first verdict": firstVerdictBytes,
    "The same by a link, for the worst gallery example": Math.max(...Object.values(linkVerdictBytes)),
  };
  for (const [figure, bytes] of Object.entries(downloads)) {
    row(figure, kilobytes(bytes), `600 kB: ${status(bytes < 600_000)}`);
  }
  const within = manualVerdictBytes.filter((bytes) => bytes < 600_000).length;
  const worst = kilobytes(Math.max(...manualVerdictBytes));
  row(
    "Links to the manual's examples that stay under 600 kB",
    `${within} of ${manualVerdictBytes.length}; at most ${worst}`,
    "",
  );
  row("The embed's loader, gzipped", kilobytes(loaderBytes), `5 kB: ${status(loaderBytes < 5000)}`);
  const slowestFirst = Object.entries(verdictMilliseconds).sort(([, a], [, b]) => b - a);
  for (const [example, time] of slowestFirst.filter(([, time], place) => place === 0 || time >= 50)) {
    row(`From an edit to its verdicts, \`${example}\``, `${rounded(time)} ms`, `50 ms: ${status(time < 50)}`);
  }
  const longest = longestTaskMilliseconds ? `${rounded(longestTaskMilliseconds)} ms` : "under 50 ms";
  row("Longest main-thread task while a question runs", longest, `50 ms: ${status(longestTaskMilliseconds === 0)}`);
}
