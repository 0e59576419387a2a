// Runs the scripts of some DARs. Each DAR has its packages to itself, as under `daml test`.
import { CommandError, commandProblem } from "../diagnostics/command-error.js";
import { listSome } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import { EngineError } from "../engine/errors.js";
import type { Package } from "../engine/packages/package.js";
import { PackageStore } from "../engine/packages/store.js";
import { openArchive } from "../lf/archive.js";
import type { Dalf } from "../lf/dalf.js";
import { archiveFailure } from "../lf/dar.js";
import type { Project } from "../project/daml-yaml.js";
import { Coverage } from "../script/results/coverage.js";
import type { CoverageView } from "../script/results/views.js";
import { runScript, type ScriptRun } from "../script/run.js";
import { testsIn, unitOf } from "../script/scripts.js";
import { findDars } from "./dars.js";
import { SourceFiles, type SourceOrigin } from "./source-files.js";

export interface TestOptions {
  readonly cwd?: string;
  /** Only the scripts whose `Module:name` contains it are run. */
  readonly filter?: string;
  /** Called as each script ends. A run holds its whole ledger, so keep only what is needed of it. */
  onRun(run: ScriptRun, milliseconds: number, files: SourceFiles): void;
}

export interface TestSummary {
  /** `name-version` of each DAR's main package. */
  readonly packages: readonly string[];
  readonly coverage: CoverageView;
}

interface Subject extends SourceOrigin {
  readonly store: PackageStore;
  readonly main: Package;
}

const usesScripts = ({ dependencies }: Project): boolean =>
  dependencies.some(({ value }) => /daml3?-script/.test(value));

/** Packages are decoded late, so damage can show at any time. */
function reading<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof EngineError)) throw archiveFailure(file, thrown);
    const code = thrown.kind === "unsupported" ? "LF_VERSION" : "BAD_ARCHIVE";
    throw new CommandError([commandProblem(code, thrown.message, { file })]);
  }
}

async function openAll(input: readonly string[], cwd: string | undefined): Promise<Subject[]> {
  const subjects = new Map<string, Subject>();
  const known = new Map<string, Dalf>();
  for (const { path, bytes, project } of await findDars(input, { cwd, isWanted: usesScripts })) {
    const [archive, store] = [await openArchive(path, bytes, known), new PackageStore()];
    const main = reading(path, () => store.add(archive));
    if (!subjects.has(main.id)) subjects.set(main.id, { archive, project, store, main });
  }
  return [...subjects.values()];
}

export function runTests(input: readonly string[], { cwd, filter = "", onRun }: TestOptions): Promise<TestSummary> {
  return reporting(async () => {
    const subjects = await openAll(input, cwd);
    const [files, coverage] = [new SourceFiles(subjects), new Coverage()];
    const names: string[] = [];
    for (const { archive, store, main } of subjects) {
      reading(archive.file, () => {
        for (const script of testsIn(store, main)) {
          names.push(script.name);
          if (!script.name.includes(filter)) continue;
          const startedAt = performance.now();
          const run = runScript(store, script);
          coverage.add(run);
          onRun(run, Math.round(performance.now() - startedAt), files);
        }
        coverage.include(store.packages.values());
      });
    }
    if (filter !== "" && !names.some((name) => name.includes(filter))) {
      const hint = names.length > 0 ? `The scripts are ${listSome(names)}.` : "There are no scripts at all.";
      throw new CommandError([commandProblem("NO_SCRIPT", `no script's name contains ${filter}`, undefined, hint)]);
    }
    return { packages: subjects.map(({ main }) => unitOf(main)), coverage: coverage.view() };
  });
}
