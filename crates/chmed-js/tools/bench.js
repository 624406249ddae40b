/** `bench.js JOB FILE` prints the microseconds for a line, or for the job `load` the milliseconds of the import. */

import { readFileSync } from "node:fs";

const LINES = 4000;
const ROUNDS = 5;

const begun = performance.now();
const { parse, read } = await import("chmed");
const loaded = performance.now() - begun;

const jobs = {
  text: (line) => read(line).describe({ lang: "de" }),
  convert: (line) => read(line).convert("fhir-r4"),
  typed: (line) => parse(line, "en").describe({ lang: "de" }),
};
const [job, file] = process.argv.slice(2);
if (job === "load") {
  console.log(String(loaded));
} else {
  const lines = readFileSync(file, "utf8").split("\n").slice(0, LINES);
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    for (const line of lines) jobs[job](line);
    least = Math.min(least, performance.now() - start);
  }
  console.log(String((least * 1000) / LINES));
}
