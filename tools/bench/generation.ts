import { spawn } from "node:child_process";
import { appendFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Corpus } from "../corpus.js";
import { damlYaml, project, repository, scratch } from "../support/files.js";
import { bin } from "../support/processes.js";
import { readModel } from "../models.js";
import { type Cost, inTurns, median, type Time, timeAndWeighProcess, timeProcess } from "./measure.js";
import { costs, grows, type Row } from "./rows.js";

const loadingTsMorph = ["--eval", 'require("ts-morph")'];
const governanceDar = (corpus: Corpus): string => corpus.splice("daml/dars/splice-dso-governance-0.1.28.dar");
const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

const again = (input: string, folder: string): Promise<Cost> => timeAndWeighProcess([bin, input], folder);

/** With no output and no cache. */
function cold(input: string, folder: string): Promise<Cost> {
  remove(join(folder, "out"));
  remove(process.env.DAML_CODEGEN_CACHE!);
  return again(input, folder);
}

/** With no output, and a cache that has seen only another model. */
async function afterAnotherModel(input: string): Promise<Time> {
  await cold(join(repository, "sample-projects/library"), scratch());
  return timeProcess([bin, input], scratch());
}

export async function* generation(corpus: Corpus): AsyncGenerator<Row> {
  const [parcels, governance, loading] = await inTurns(9, [
    () => afterAnotherModel(join(repository, "sample-projects/parcels")),
    () => afterAnotherModel(governanceDar(corpus)),
    () => timeProcess(loadingTsMorph, repository),
  ]);
  yield costs("First run on sample-projects/parcels / Node loading ts-morph", "milliseconds", [parcels, loading], 1.2);
  yield costs("First run on the splice-dso-governance DAR / the same", "milliseconds", [governance, loading], 2);

  const folder = scratch();
  const [first, second, weighed] = await inTurns(7, [
    () => cold(governanceDar(corpus), folder),
    () => again(governanceDar(corpus), folder),
    () => timeAndWeighProcess(loadingTsMorph, repository),
  ]);
  yield costs("Cold run on that DAR / the same", "milliseconds", [first, weighed], 3);
  yield costs("Peak memory of the same", "bytes", [first, weighed]);
  yield costs("Second run / cold run", "milliseconds", [second, first], 0.25);
}

/** A copy of Daml Finance, with one source file of each package. */
async function damlFinance(corpus: Corpus): Promise<{ folder: string; input: string; files: string[] }> {
  const folder = scratch();
  cpSync(corpus.path("daml-finance"), folder, { recursive: true, verbatimSymlinks: true });
  const input = join(folder, "package/main/daml/*");
  const { packages } = await readModel(input);
  return { folder, input, files: packages.flatMap(({ modules }) => modules[0].source?.path ?? []) };
}

const addType = (file: string, index: number): void =>
  appendFileSync(file, `\ndata Added${index} = Added${index} with count : Int\n`);

export async function* rebuild(corpus: Corpus): AsyncGenerator<Row> {
  const { folder, input, files } = await damlFinance(corpus);
  await cold(input, folder);

  // Every third package, so that those which many others import are edited too.
  const edited = files.filter((_, index) => index % 3 === 0);
  let round = 0;
  const runs = await inTurns(edited.length, [
    () => {
      addType(edited[round], round++);
      return timeProcess([bin, input], folder);
    },
    () => timeProcess(loadingTsMorph, repository),
  ]);
  // A quick run counts only if it has done the work, so one without the cache must find nothing to change.
  remove(process.env.DAML_CODEGEN_CACHE!);
  await timeProcess([bin, input, "--check"], folder);
  yield costs("Daml Finance after one edited file / Node loading ts-morph", "milliseconds", runs, 2);
}

/** Adds a type to one module of each package in turn, and times each from the save to the end of the run. */
async function timeSaves(input: string, folder: string, files: string[]): Promise<number[]> {
  const child = spawn(process.execPath, [bin, input, "--watch"], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextSummary = async (): Promise<void> => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (/^(Generated|Up to date)/.test(line.value)) return;
    }
    throw new Error("The watch ended");
  };
  try {
    await nextSummary();
    const times = [];
    for (const [index, file] of files.entries()) {
      await sleep(index === 0 ? 2500 : 500);
      const start = performance.now();
      addType(file, index);
      await nextSummary();
      times.push(performance.now() - start);
    }
    return times;
  } finally {
    child.kill();
  }
}

export async function* watch(corpus: Corpus): AsyncGenerator<Row> {
  const { folder, input, files } = await damlFinance(corpus);
  const [whole] = await inTurns(5, [() => cold(input, folder)]);
  const times = await timeSaves(input, folder, files);
  const [usual, slowest] = [median(times), Math.max(...times)].map((milliseconds) => ({ milliseconds }));
  yield costs(
    `A save under --watch in Daml Finance, median of ${times.length} / cold run`,
    "milliseconds",
    [usual, whole],
    0.1,
  );
  yield costs("The slowest of those saves / cold run", "milliseconds", [slowest, whole]);
}

const moduleText = (index: number): string => `${index > 0 ? `import qualified M${index - 1} as Before` : ""}
data Side = Buy | Sell
data Leg = Leg with side : Side; amount : Decimal; due : Optional Date
data Step = Wait | Pay with leg : Leg | Split [Step]
template Deal
  with
    owner : Party
    steps : [Step]
    earlier : ${index > 0 ? "ContractId Before.Deal" : "()"}
  where
    signatory owner
    choice Settle : ContractId Deal
      with leg : Leg
      controller owner
      do create this`;

export async function* scale(): AsyncGenerator<Row> {
  const modelOf = (count: number): (() => Promise<Cost>) => {
    const modules = Array.from({ length: count }, (_, index) => [`M${index}`, moduleText(index)]);
    const folder = scratch(project("model", damlYaml("deals"), Object.fromEntries(modules)));
    return () => cold("model", folder);
  };
  const runs = await inTurns(3, [modelOf(1000), modelOf(100)]);
  yield grows("1,000 modules / 100 modules", "milliseconds", runs, 12);
  yield grows("Peak memory of the same", "bytes", runs, 12);

  const yamlOf = (count: number): (() => Promise<Cost>) => {
    const keys = Array.from({ length: count }, (_, index) => `key${index}: value\n`).join("");
    const folder = scratch(project("model", damlYaml("deals", "1.0.0", keys), { M0: moduleText(0) }));
    return () => cold("model", folder);
  };
  yield grows(
    "A daml.yaml of 100,000 keys / of 10,000",
    "milliseconds",
    await inTurns(3, [yamlOf(100_000), yamlOf(10_000)]),
    12,
  );
}
