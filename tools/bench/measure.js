// Ways to take a measurement. Rivals take turns, so that a busy moment slows both.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { node } from "../support/processes.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

export const median = (numbers) => numbers.toSorted((left, right) => left - right)[numbers.length >> 1];

/** Each contender gives `{ milliseconds, bytes }`. The result has the medians of each. */
export async function inTurns(rounds, contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map((runs) =>
    Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))])),
  );
}

const reportsMemory = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** A whole Node process, with its peak memory. */
export async function timeProcess(args, cwd) {
  const start = performance.now();
  const { code, stdout, stderr } = await node(["--import", reportsMemory, ...args], cwd);
  const milliseconds = performance.now() - start;
  if (code !== 0) throw new Error(stdout + stderr);
  return { milliseconds, bytes: 1024 * stdout.trim().split("\n").at(-1) };
}

export function timeCall(work) {
  const start = performance.now();
  work();
  return { milliseconds: performance.now() - start };
}

/** A call, with the memory that its result keeps. */
export function timeAndWeighCall(work) {
  const kept = [];
  collectGarbage();
  const before = process.memoryUsage().heapUsed;
  const { milliseconds } = timeCall(() => kept.push(work()));
  collectGarbage();
  const bytes = process.memoryUsage().heapUsed - before;
  // Using the list here keeps the result alive until it has been weighed.
  kept.pop();
  return { milliseconds, bytes };
}
