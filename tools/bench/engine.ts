// What running Daml costs, and that generating does not pay for it.
import { equal, match } from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Corpus, Skip } from "../corpus.js";
import { withOptions } from "../sections.js";
import { repository, scratch } from "../support/files.js";
import { bin, node } from "../support/processes.js";
import { engineScale } from "./engine-scale.js";
import { type Cost, inTurns, type Time, timeAndWeighProcess, timeProcess } from "./measure.js";
import { costs, type Row } from "./rows.js";

const amuletDar = (corpus: Corpus): string =>
  corpus.path(
    "scripts/digital-asset+cn-quickstart@23039be04c90/quickstart/daml/dars/test/splice-amulet-test-0.1.8.dar",
  );

const emptyTheCache = (): void => rmSync(process.env.DAML_CODEGEN_CACHE!, { recursive: true, force: true });

function cold(args: string[]): Promise<Cost> {
  emptyTheCache();
  return timeAndWeighProcess(args, scratch());
}

/** From the start of the process to its first line, with no cache. */
async function firstResult(dar: string): Promise<Time> {
  emptyTheCache();
  const start = performance.now();
  const child = spawn(process.execPath, [bin, "test", dar], { cwd: scratch(), stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  const [output] = await Promise.race([once(child.stdout, "data"), closed]);
  const milliseconds = performance.now() - start;
  child.kill();
  await closed;
  match(String(output), /^ok /);
  return { milliseconds };
}

export async function* engine(corpus: Corpus): AsyncGenerator<Row> {
  yield* engineScale();

  const dar = amuletDar(corpus);
  const firstAndGeneration = await inTurns<Time>(9, [() => firstResult(dar), () => cold([bin, dar])]);
  yield costs(
    "The first result of Splice's amulet scripts / cold generation of that DAR",
    "milliseconds",
    firstAndGeneration,
    1,
  );

  const { stdout } = await node([bin, "test", dar], scratch());
  equal(stdout.match(/^ok /gm)?.length, 50);
  const runs = await inTurns(5, [() => cold([bin, "test", dar]), () => cold([bin, dar])]);
  yield costs("All 50 of those scripts / the same", "milliseconds", runs);
  yield costs("Peak memory of the same", "bytes", runs);
}

export const release = withOptions(
  { release: { type: "string", description: "A built checkout of an earlier release, to race in generating." } },
  async function* (corpus, { release: folder }): AsyncGenerator<Row> {
    if (folder === undefined) throw new Skip("pass --release FOLDER");
    const bins = [bin, resolve(process.env.INIT_CWD ?? "", folder, "dist/cli/bin.js")];
    const subjects = {
      "sample-projects/parcels": join(repository, "sample-projects/parcels"),
      "the amulet DAR": amuletDar(corpus),
    };
    for (const [name, input] of Object.entries(subjects)) {
      const first = await inTurns(
        11,
        bins.map((one) => () => cold([one, input])),
      );
      yield costs(`Cold run on ${name} / the release`, "milliseconds", first, 1.05);
      const second = await inTurns(
        12,
        bins.map((one) => {
          const output = scratch();
          return () => timeProcess([one, input], output);
        }),
      );
      yield costs("Second run / the release", "milliseconds", second, 1.05);
    }
  },
);
