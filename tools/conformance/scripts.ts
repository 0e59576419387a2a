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

/** How a script must fail. */
interface Label {
  readonly message: string;
  readonly at: string;
}

export interface ScriptDar {
  readonly repository: string;
  readonly revision: string;
  readonly path: string;
  readonly scripts: number;
  readonly sdk?: string;
  /** By the script's name. */
  readonly fail?: Readonly<Record<string, Label>>;
}

export const scriptDars = (): ScriptDar[] => parse(read(repository, "tools/conformance/scripts.yaml"));

export const pathOfDar = (corpus: Corpus, dar: ScriptDar): string =>
  corpus.path("scripts", `${dar.repository.replace("/", "+")}@${dar.revision}`, dar.path);

interface Verdict {
  readonly name: string;
  readonly failure: (Label & { readonly isOurFault: boolean }) | undefined;
}

/** The page is rendered too, so that every value of these ledgers goes through the renderer. */
function verdictOf(run: ScriptRun): Verdict {
  const view = describeRun(run);
  scriptHtml(view, 0);
  const { name, failure } = view;
  const place = failure?.stack[0] ?? failure?.place;
  const [at, isOurFault] = [`${place?.module}:${place?.line}`, run.failure?.error instanceof EngineError];
  return { name, failure: failure && { message: failure.message, at, isOurFault } };
}

function compare({ failure }: Verdict, label: Label | undefined): void {
  if (!failure && label) throw new Error("it passed");
  if (failure && (failure.isOurFault || failure.at !== label?.at || !failure.message.includes(label.message)))
    throw new Error(`${failure.at}: ${failure.message}`);
}

export async function* scripts(corpus: Corpus): AsyncGenerator<Tally> {
  const found = new Tally("DARs whose Daml Scripts are all found");
  const passing = new Tally("Scripts that should pass");
  const failing = new Tally("Scripts that should fail, with the right message and place");
  const further = new Tally("Scripts of further SDK releases that end as they should");

  for (const dar of scriptDars()) {
    const { scripts: count, sdk, fail = {} } = dar;
    const title = `${dar.repository} ${dar.path.split("/").at(-1)}`;
    const verdicts: Verdict[] = [];
    await found.check(title, async () => {
      await runTests([pathOfDar(corpus, dar)], { onRun: (run) => verdicts.push(verdictOf(run)) });
      const absent = Object.keys(fail).filter((name) => !verdicts.some((verdict) => verdict.name === name));
      if (verdicts.length !== count) throw new Error(`it has ${count} scripts, but ${verdicts.length} were found`);
      if (absent.length > 0) throw new Error(`these were not found: ${absent.join(", ")}`);
    });
    for (const verdict of verdicts) {
      const label = fail[verdict.name];
      const tally = sdk ? further : label ? failing : passing;
      await tally.check(`${title} ${verdict.name}`, () => compare(verdict, label));
    }
  }
  yield* [found, passing, failing, further];
}
