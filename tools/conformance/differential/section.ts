// Compares the sandbox with a real Canton: with one that is running, or with a recording of one.
import { appendFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Random } from "../../../dist/runtime/core/random.js";
import { type Corpus, Skip } from "../../corpus.js";
import { withOptions } from "../../sections.js";
import { Canton } from "./canton.js";
import { Model } from "./model.js";
import { planRuns, type Run } from "./plan.js";
import { findDar, readRuns } from "./recording.js";
import { Replay, Tallies } from "./replay.js";
import { SampledRun } from "./sampled.js";
import { runScriptCases } from "./scripted.js";
import { Session } from "./session.js";

const options = {
  url: { type: "string", description: "The JSON Ledger API of a Canton that may be filled with test data." },
  save: { type: "string", description: "A file for that Canton's answers, which --recording can replay." },
  recording: { type: "string", description: "A file of Canton's answers, to use in place of a running node." },
  runs: { type: "string", description: "A regular expression for the names of the runs to make or to replay." },
  seed: { type: "string", description: "A whole number that picks the commands. The default is 1." },
} as const;

/** A node spends most of a command's time waiting, so several runs go on at once. */
const concurrency = 6;

/** Scripts share these, as each of their submissions gets contracts of its own. */
const scriptPartyCount = 20;

const pathOf = (file: string): string => resolve(process.env.INIT_CWD ?? "", file);

async function replayRecording(corpus: Corpus, file: string, wanted: RegExp, tallies: Tallies): Promise<void> {
  for (const exchanges of readRuns(file).filter(([{ run }]) => wanted.test(run))) {
    const [{ run, dar, dars = [dar!], parties = [] }] = exchanges;
    await tallies.models.check(run, async () => {
      const replay = await Replay.start(
        await Promise.all(dars.map((source) => findDar(corpus, source))),
        parties,
        tallies,
      );
      for (const exchange of exchanges) await replay.check(exchange);
    });
  }
}

class LiveCheck {
  private scriptParties: Promise<string[]> | undefined;

  constructor(
    private readonly canton: Canton,
    private readonly tallies: Tallies,
    private readonly seed: number,
    private readonly save: (line: string) => void,
  ) {}

  async run({ name, dars, source, size }: Run): Promise<void> {
    const { canton, tallies, save } = this;
    const model = await Model.load(dars);
    for (const { bytes, main } of model.dars) await canton.upload(bytes, main.id);
    const [stranger, ...parties] = await (source === "scripts"
      ? (this.scriptParties ??= this.allocate(Array.from({ length: scriptPartyCount }, (_, index) => `party${index}`)))
      : this.allocate(["alice", "bob", "carol"]));
    const replay = await Replay.start(
      dars.map(({ bytes }) => bytes),
      [stranger, ...parties],
      tallies,
    );
    const random = new Random([...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) | 0, this.seed));
    const session = new Session({ name, model, canton, replay, parties, stranger, random, save });
    if (source === "scripts") await runScriptCases(session, size);
    else await new SampledRun(session, model.interfaceIds).run(size);
  }

  private async allocate(hints: readonly string[]): Promise<string[]> {
    const parties = [];
    for (const hint of ["stranger", ...hints]) parties.push(await this.canton.party(hint));
    return parties;
  }
}

async function runOnCanton(check: LiveCheck, runs: Run[], tallies: Tallies): Promise<void> {
  const work = async (): Promise<void> => {
    for (let run = runs.shift(); run; run = runs.shift()) {
      console.error(`  ${run.name}`);
      await tallies.models.check(run.name, () => check.run(run));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
}

export const differential = withOptions(
  options,
  async function* (corpus, { url, save, recording, runs = "", seed = "1" }) {
    const [tallies, wanted] = [new Tallies(), new RegExp(runs)];
    if (!/^\d+$/.test(seed)) throw new Error(`--seed takes a whole number, not ${seed}.`);
    if (recording) await replayRecording(corpus, pathOf(recording), wanted, tallies);
    else if (url) {
      const canton = await Canton.connect(url);
      const planned = (await planRuns(corpus)).filter(({ name }) => wanted.test(name));
      // Canton takes long to give a recording, so none is overwritten.
      if (save) writeFileSync(pathOf(save), "", { flag: "wx" });
      const saveLine = (line: string): void => void (save && appendFileSync(pathOf(save), `${line}\n`));
      await runOnCanton(new LiveCheck(canton, tallies, Number(seed), saveLine), planned, tallies);
    } else
      throw new Skip(
        "pass --url, with the JSON Ledger API of a Canton that may be filled with test data, or --recording",
      );
    const codes = [...tallies.codes].sort(([, one], [, other]) => other - one);
    console.error(`  Canton's refusals: ${codes.map(([code, count]) => `${count} ${code}`).join(", ")}`);
    yield* tallies.rows;
  },
);
