// Ways to take a measurement. Rivals take turns, so that a busy moment slows both.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { node } from "../support/processes.js";

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

export type Time = { readonly milliseconds: number };
export type Cost = Time & { readonly bytes: number };

export const median = (numbers: number[]): number =>
  numbers.toSorted((left, right) => left - right)[numbers.length >> 1];

/** Gives, for each contender, the median of each of its figures. */
export async function inTurns<Figures extends Record<string, number>>(
  rounds: number,
  contenders: (() => Figures | Promise<Figures>)[],
): Promise<Figures[]> {
  const results: Figures[][] = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map(
    (runs) =>
      Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))])) as Figures,
  );
}

async function runNode(args: string[], cwd: string): Promise<Time & { stdout: string }> {
  const start = performance.now();
  const { code, stdout, stderr } = await node(args, cwd);
  const milliseconds = performance.now() - start;
  if (code !== 0) throw new Error(stdout + stderr);
  return { milliseconds, stdout };
}

/** A whole Node process, with nothing added to it. */
export async function timeProcess(args: string[], cwd: string): Promise<Time> {
  const { milliseconds } = await runNode(args, cwd);
  return { milliseconds };
}

const reportsMemory = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** A whole Node process, with its peak memory. */
export async function timeAndWeighProcess(args: string[], cwd: string): Promise<Cost> {
  const { milliseconds, stdout } = await runNode(["--import", reportsMemory, ...args], cwd);
  return { milliseconds, bytes: 1024 * Number(stdout.trim().split("\n").at(-1)) };
}

export function timeCall(work: () => unknown): Time {
  const start = performance.now();
  work();
  return { milliseconds: performance.now() - start };
}

/** A call, with the memory that its result keeps. */
export function timeAndWeighCall(work: () => unknown): Cost {
  const kept: unknown[] = [];
  collectGarbage();
  const before = process.memoryUsage().heapUsed;
  const { milliseconds } = timeCall(() => kept.push(work()));
  collectGarbage();
  const bytes = process.memoryUsage().heapUsed - before;
  // Using the list here keeps the result alive until it has been weighed.
  kept.pop();
  return { milliseconds, bytes };
}
