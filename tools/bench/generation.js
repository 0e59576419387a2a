import { spawn } from "node:child_process";
import { appendFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { damlYaml, project, repository, scratch } from "../support/files.js";
import { bin } from "../support/processes.js";
import { readModel } from "../models.js";
import { inTurns, median, timeProcess } from "./measure.js";
import { costs } from "./rows.js";

const again = (input, folder) => timeProcess([bin, input], folder);

function cold(input, folder) {
  for (const path of [join(folder, "out"), process.env.DAML_CODEGEN_CACHE])
    rmSync(path, { recursive: true, force: true });
  return again(input, folder);
}

export async function* generation(corpus) {
  const [dar, folder] = [corpus.splice("daml/dars/splice-dso-governance-0.1.28.dar"), scratch()];
  const [first, second, loading] = await inTurns(9, [
    () => cold(dar, folder),
    () => again(dar, folder),
    () => timeProcess(["--eval", 'require("ts-morph")'], repository),
  ]);
  yield costs("Cold run on the splice-dso-governance DAR / Node loading ts-morph", "milliseconds", [first, loading], 3);
  yield costs("Peak memory of the same", "bytes", [first, loading]);
  yield costs("Second run / cold run", "milliseconds", [second, first], 0.25);
}

/** Adds a type to one module of each package in turn, and times each from the save to the end of the run. */
async function timeSaves(input, folder, files) {
  const child = spawn(process.execPath, [bin, input, "--watch"], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextSummary = async () => {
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
      appendFileSync(file, `\ndata Added${index} = Added${index} with count : Int\n`);
      await nextSummary();
      times.push(performance.now() - start);
    }
    return times;
  } finally {
    child.kill();
  }
}

export async function* watch(corpus) {
  const folder = scratch();
  cpSync(corpus.path("daml-finance"), folder, { recursive: true, verbatimSymlinks: true });
  const input = join(folder, "package/main/daml/*");
  const { packages } = await readModel(input);
  const files = packages.flatMap(({ modules }) => modules[0].source?.path ?? []);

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

const moduleText = (index) => `${index > 0 ? `import qualified M${index - 1} as Before` : ""}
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

export async function* scale() {
  const modelOf = (count) => {
    const modules = Array.from({ length: count }, (_, index) => [`M${index}`, moduleText(index)]);
    const folder = scratch(project("model", damlYaml("deals"), Object.fromEntries(modules)));
    return () => cold("model", folder);
  };
  const runs = await inTurns(3, [modelOf(1000), modelOf(100)]);
  yield costs("1,000 modules / 100 modules", "milliseconds", runs, 12);
  yield costs("Peak memory of the same", "bytes", runs, 12);
}
