// Runs the generator at the root of applications as they are cloned, with nothing built or downloaded.
import { ok } from "node:assert";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { readModel } from "../../dist/api/read-model.js";
import { prepare } from "../../dist/api/settings.js";
import { reporting } from "../../dist/diagnostics/report.js";
import { CodegenError, type DiagnosticCode, generate, type GenerateResult } from "../../dist/index.js";
import type { Model, Module } from "../../dist/ir/model.js";
import { mapTypes, signatureOf } from "../../dist/ir/traverse.js";
import { isBuiltin, opaque, type Type, withArgs } from "../../dist/ir/types.js";
import { checkouts } from "../checkouts.js";
import type { Corpus } from "../corpus.js";
import { scratch } from "../support/files.js";
import { tsc } from "../support/processes.js";
import { assertRefused, assertSameText, Tally } from "./tally.js";

const hasError =
  (code: DiagnosticCode) =>
  (thrown: Error): boolean =>
    thrown instanceof CodegenError &&
    thrown.diagnostics.some((found) => found.severity === "error" && found.code === code);

const generateIn = (cwd: string, allowMissing: boolean): Promise<GenerateResult> =>
  generate({ cwd, output: join(scratch(), "out"), config: false, allowMissing });

async function checkOutput({ outputFolder, written }: GenerateResult): Promise<void> {
  const modules = written.filter((path) => /\/lib\/(index|.*\/module)\.js$/.test(path));
  ok(
    modules.some((path) => path.endsWith("module.js") && !path.startsWith("daml-stdlib/")),
    "it has no types",
  );
  for (const path of modules) await import(pathToFileURL(join(outputFolder, path)).href);
  assertSameText(await tsc(dirname(outputFolder), ["out"], { version: 7 }), "");
}

function withoutTargets(type: Type): Type {
  return withArgs(type, isBuiltin(type, "ContractId") ? [opaque] : type.args.map(withoutTargets));
}

/** The signature of each type, view and choice, by its full name. */
function partsOf({ packages }: Model): Map<string, string> {
  const partsIn = ({ types, templates, interfaces }: Module): (readonly [string, object])[] => [
    ...types.map((type) => [type.name, type] as const),
    ...interfaces.map(({ name, view }) => [name, view] as const),
    ...[...templates, ...interfaces].flatMap(({ name, choices }) =>
      choices.map((choice) => [`${name} ${choice.name}`, choice] as const),
    ),
  ];
  return new Map(
    packages.flatMap(({ key, modules }) =>
      modules.flatMap((module) =>
        partsIn(mapTypes(module, withoutTargets)).map(
          ([name, part]) => [`${key}:${module.name}:${name}`, signatureOf(part as Module)] as const,
        ),
      ),
    ),
  );
}

/** What --allow-missing keeps must be just what the whole model has. */
async function checkAgainstWhole(cwd: string, dars: readonly string[]): Promise<void> {
  const read = async (input: string[]): Promise<Map<string, string>> => {
    const context = await prepare({ cwd, input, allowMissing: true, config: false });
    return partsOf((await reporting((report) => readModel(context, report))).model);
  };
  const [partial, whole] = [await read(["."]), await read([".", ...dars])];
  const isOwn = (name: string): boolean => !name.startsWith("splice-");
  ok([...whole.keys()].filter(isOwn).length > partial.size, "the DARs add nothing to its own packages");
  for (const [name, signature] of partial) assertSameText(signature, whole.get(name) ?? `no ${name}`);
}

export async function* applications(corpus: Corpus): AsyncGenerator<Tally> {
  const complete = new Tally(
    "Applications that have their dependencies generate, load and type-check as they are cloned",
  );
  const lacking = new Tally("Those that lack a dependency are refused, and do the same with --allow-missing");
  const invalid = new Tally("Those with a mistake in their own Daml or daml.yaml are refused with the right error");
  // Without the folder, the whole section is skipped.
  corpus.path("applications");
  for (const [name, application] of Object.entries(checkouts.applications)) {
    const run = (allowMissing: boolean): Promise<GenerateResult> =>
      generateIn(corpus.path("applications", name), allowMissing);
    if (application.invalid) await invalid.checkRefusal(name, () => run(true), hasError(application.invalid.code));
    else if (application.lacksDependency) {
      await lacking.check(name, async () => {
        await assertRefused(() => run(false), hasError("MISSING_DEPENDENCY"));
        await checkOutput(await run(true));
      });
    } else await complete.check(name, async () => checkOutput(await run(false)));
  }
  yield* [complete, lacking, invalid];

  const agreement = new Tally(
    "What --allow-missing keeps equals what the token standard's DARs give as further inputs",
  );
  const dars = corpus.files("splice-api-token-*-v1-1.0.0.dar", "splice-sv-voting-dapp/daml/dars");
  for (const name of ["CLOB-Exchange-on-Canton", "meridian"])
    await agreement.check(name, () => checkAgainstWhole(corpus.path("applications", name), dars));
  yield agreement;
}
