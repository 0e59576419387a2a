// Runs the generator at the root of applications as they are cloned, with nothing built or downloaded.
import { ok } from "node:assert";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { readModel } from "../../dist/api/read-model.js";
import { prepare } from "../../dist/api/settings.js";
import { reporting } from "../../dist/diagnostics/report.js";
import { CodegenError, generate, type Options } from "../../dist/index.js";
import type { Model, Module } from "../../dist/ir/model.js";
import { mapTypes, signatureOf } from "../../dist/ir/traverse.js";
import { isBuiltin, opaque, type Type, withArgs } from "../../dist/ir/types.js";
import type { Corpus } from "../corpus.js";
import { scratch } from "../support/files.js";
import { tsc } from "../support/processes.js";
import { assertSameText, Tally } from "./tally.js";

/** Repositories that are known not to generate, with the error that stops each. They count as failures. */
const refused: Record<string, readonly [code: string, reason: string]> = {
  "Canton-2PC-MPC": ["BAD_DECLARATION", "a template needs a constructor with two unnamed fields, which Daml forbids"],
  "canton-dark-pool": ["SYNTAX", "it has `consuming choice`, which is not Daml, and types that nothing declares"],
  "canton-did-credentials": ["SYNTAX", "a comment among a template's fields starts with a hyphen and a long dash"],
  Cantosphere: ["LF_VERSION", "it targets Daml-LF 3.3, which does not exist"],
  CSIRO: ["BAD_PROJECT", "its `source` is a placeholder"],
};

const errorCodesOf = (thrown: unknown): string[] =>
  thrown instanceof CodegenError
    ? thrown.diagnostics.flatMap(({ severity, code }) => (severity === "error" ? code : []))
    : [];

/** Returns whether it took --allow-missing. */
async function checkApplication(cwd: string): Promise<boolean> {
  const options: Options = { cwd, output: join(scratch(), "out"), config: false };
  const atOnce = await generate(options).catch((thrown: unknown) => {
    if (!(thrown instanceof CodegenError)) throw thrown;
  });
  const { outputFolder, written } = atOnce ?? (await generate({ ...options, allowMissing: true }));
  const modules = written.filter((path) => /\/lib\/(index|.*\/module)\.js$/.test(path));
  ok(
    modules.some((path) => path.endsWith("module.js") && !path.startsWith("daml-stdlib/")),
    "it has no types",
  );
  for (const path of modules) await import(pathToFileURL(join(outputFolder, path)).href);
  assertSameText(await tsc(dirname(outputFolder), ["out"], { version: 7 }), "");
  return !atOnce;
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
  const all = new Tally(
    "Applications as they are cloned generate, load and type-check, if need be with --allow-missing",
  );
  const atOnce = new Tally("Of those, they do so without --allow-missing");
  for (const name of readdirSync(corpus.path("applications")).sort()) {
    const [code, reason] = refused[name] ?? [];
    const needsFlag = await all.check(name, () => checkApplication(corpus.path("applications", name)), {
      known: (error) => errorCodesOf(error).includes(code) && reason,
    });
    if (needsFlag) atOnce.leaveOut(name, "its contracts need something that the repository lacks");
    else if (needsFlag === false) atOnce.passed++;
  }
  yield all;
  yield atOnce;

  const agreement = new Tally(
    "What --allow-missing keeps equals what the token standard's DARs give as further inputs",
  );
  const dars = corpus.files("splice-api-token-*-v1-1.0.0.dar", "splice-sv-voting-dapp/daml/dars");
  for (const name of ["CLOB-Exchange-on-Canton", "meridian"])
    await agreement.check(name, () => checkAgainstWhole(corpus.path("applications", name), dars));
  yield agreement;
}
