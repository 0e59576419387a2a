// Runs other people's Daml Scripts, and compares each verdict with its label in scripts.yaml.
import { parse } from "yaml";
import { runTests } from "../../dist/api/test.js";
import { describeRun } from "../../dist/script/results/describe-run.js";
import { scriptHtml } from "../../dist/script/results/html.js";
import { EngineError } from "../../dist/engine/errors.js";
import type { ScriptRun } from "../../dist/script/run.js";
import type { Corpus } from "../corpus.js";
import { read, repository } from "../support/files.js";
import { Tally } from "./tally.js";

export interface ScriptDar {
  readonly repository: string;
  readonly revision: string;
  readonly path: string;
  readonly scripts: number;
  /** A part of the message, by the script's name. */
  readonly fail?: Readonly<Record<string, string>>;
}

export const scriptDars = (): ScriptDar[] => parse(read(repository, "tools/conformance/scripts.yaml"));

export const pathOfDar = (corpus: Corpus, dar: ScriptDar): string =>
  corpus.path("scripts", `${dar.repository.replace("/", "+")}@${dar.revision}`, dar.path);

interface Verdict {
  readonly name: string;
  readonly message: string | undefined;
  readonly isOurFault: boolean;
}

/** The page is rendered too, so that every value of these ledgers goes through the renderer. */
function verdictOf(run: ScriptRun): Verdict {
  const view = describeRun(run);
  scriptHtml(view, 0);
  return { name: view.name, message: view.failure?.message, isOurFault: run.failure?.error instanceof EngineError };
}

export async function* scripts(corpus: Corpus): AsyncGenerator<Tally> {
  const found = new Tally("DARs whose Daml Scripts are all found");
  const passing = new Tally("Scripts that should pass");
  const failing = new Tally("Scripts that should fail, and with the right message");

  for (const dar of scriptDars()) {
    const { scripts: count, fail = {} } = dar;
    const title = `${dar.repository} ${dar.path.split("/").at(-1)}`;
    const verdicts: Verdict[] = [];
    await found.check(title, async () => {
      await runTests([pathOfDar(corpus, dar)], { onRun: (run) => verdicts.push(verdictOf(run)) });
      const absent = Object.keys(fail).filter((name) => !verdicts.some((verdict) => verdict.name === name));
      if (verdicts.length !== count) throw new Error(`it has ${count} scripts, but ${verdicts.length} were found`);
      if (absent.length > 0) throw new Error(`these were not found: ${absent.join(", ")}`);
    });
    for (const { name, message, isOurFault } of verdicts) {
      await (name in fail ? failing : passing).check(`${title} ${name}`, () => {
        if (message === undefined && name in fail) throw new Error("it passed");
        if (message !== undefined && (isOurFault || !(name in fail) || !message.includes(fail[name])))
          throw new Error(message);
      });
    }
  }
  yield* [found, passing, failing];
}
