// Holds runtime/roles to the engine, and counts the clauses of public applications that it knows.
import { deepStrictEqual, ok } from "node:assert";
import { readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { readModel } from "../../dist/api/read-model.js";
import { prepare } from "../../dist/api/settings.js";
import { Failure } from "../../dist/diagnostics/diagnostics.js";
import { reporting } from "../../dist/diagnostics/report.js";
import type { Interface, Template } from "../../dist/engine/packages/definitions.js";
import type { Package as Runnable } from "../../dist/engine/packages/package.js";
import { CodegenError } from "../../dist/index.js";
import type { Clause, Model, Package } from "../../dist/ir/model.js";
import { type Archive, embeddedSources, openArchive } from "../../dist/lf/archive.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { checkouts } from "../checkouts.js";
import { type Corpus, Skip } from "../corpus.js";
import { type Exports, type Generated, loadGenerated, readModel as readModelOf } from "../models.js";
import { unpack } from "./dars.js";
import { engineAnswer, JudgingStore } from "./roles-judge.js";
import { Tally } from "./tally.js";

const samplesForEachClause = 8;
const leastShareKnown = 0.9;

/** Each clause that the model spells out, by `Module:Type clause`. An absent `observer` is none. */
function clausesOf({ modules }: Package): Map<string, Clause | undefined> {
  const clauses = new Map<string, Clause | undefined>();
  for (const { name: module, templates, interfaces } of modules) {
    for (const { name, signatories, observers } of templates) {
      clauses.set(`${module}:${name} signatories`, signatories);
      if (observers?.text || observers?.fields?.length !== 0) clauses.set(`${module}:${name} observers`, observers);
    }
    for (const { name, choices } of [...templates, ...interfaces])
      for (const choice of choices)
        if (choice.name !== "Archive") clauses.set(`${module}:${name} ${choice.name}`, choice.controllers);
  }
  return clauses;
}

const rootOf = ({ packages, roots }: Model): Package => packages.find(({ key }) => key === roots[0])!;

async function judgeClause(
  type: Template | Interface,
  clause: string,
  stubs: Exports,
  generated: Generated,
): Promise<void> {
  const roles = await generated.load("runtime/roles.js");
  const [subject, choice] = [stubs.view ?? stubs, stubs[clause]];
  const args = choice ? generated.samples(choice.argument, samplesForEachClause, 1000) : [];
  let judged = 0;
  for (const [index, payload] of generated.samples(subject, samplesForEachClause).entries()) {
    const ours: string[] | undefined = choice
      ? roles.controllers(choice, payload, args[index])
      : roles[clause](stubs, payload);
    if (!ours) throw new Skip("the clause is not plain");
    try {
      const theirs = engineAnswer(type, clause, subject.encode(payload), choice?.argument.encode(args[index]));
      deepStrictEqual(ours.toSorted(), theirs);
      judged++;
    } catch (thrown) {
      // The model itself may fail on a sample, as when a `let` of the template overflows.
      if (!(thrown instanceof Rejection)) throw thrown;
    }
  }
  ok(judged > 0, "the engine refused every sample");
}

const typesOf = (pkg: Runnable): (Template | Interface)[] => [...pkg.templates(), ...pkg.interfaces()];

async function judgePackage(pkg: Runnable, key: string, generated: Generated, tally: Tally): Promise<void> {
  for (const type of typesOf(pkg)) {
    for (const clause of [...(type.kind === "template" ? ["signatories", "observers"] : []), ...type.choices.keys()]) {
      await tally.check(`${key}:${type.module}:${type.name} ${clause}`, () =>
        judgeClause(type, clause, generated.modules.get(`${key}:${type.module}`)![type.name], generated),
      );
    }
  }
}

/** Runs `judge` on the source that the DAR carries. Whether that source can be read is for the `dars` section. */
async function withSource(
  corpus: Corpus,
  archive: Archive,
  tally: Tally,
  judge: (input: string[]) => Promise<void>,
): Promise<void> {
  const subject = corpus.show(archive.file);
  if ([...embeddedSources(archive).keys()].every((path) => path.endsWith("/LibraryModules.daml")))
    return tally.leaveOut(subject, "the DAR carries no source");
  const { folder, input } = unpack(corpus, archive);
  try {
    await judge(input);
  } catch (thrown) {
    if (!(thrown instanceof CodegenError)) throw thrown;
    tally.leaveOut(
      `${subject}: ${thrown.message.split("\n")[0]}`,
      "the DAR's source cannot be read apart from its project",
    );
  }
  rmSync(folder, { recursive: true });
}

/** Where the engine cannot run a DAR, the two front ends judge each other. */
async function compareFrontEnds(subject: string, file: string, input: string[], tally: Tally): Promise<void> {
  const [compiled, source] = [rootOf(await readModelOf(file)), rootOf(await readModelOf(...input))].map(clausesOf);
  for (const [name, clause] of compiled) {
    const [fromDar, fromSource] = [clause?.fields, source.get(name)?.fields];
    if (!fromDar || !fromSource) tally.leaveOut(`${subject} ${name}`, "one of the two does not know the clause");
    else await tally.check(`${subject} ${name}`, () => deepStrictEqual(fromSource.toSorted(), fromDar.toSorted()));
  }
}

async function* judgeDars(corpus: Corpus): AsyncGenerator<Tally> {
  const fromDar = new Tally("Roles from a DAR equal the engine's, on sample values");
  const fromSource = new Tally("Roles from the DAR's source equal the engine's");
  const older = new Tally("In DARs that are too old for the engine, the DAR and its source name the same fields");
  const [mains, judged] = [new Set<string>(), new Set<string>()];

  for (const file of [[], ["applications"], ["scripts"]].flatMap((folder) => corpus.files("**/*.dar", ...folder))) {
    const store = new JudgingStore();
    let archive: Archive | undefined;
    try {
      archive = await openArchive(file, readFileSync(file));
      if (mains.has(archive.main.id)) continue;
      mains.add(archive.main.id);
      store.add(archive);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      if (archive)
        await withSource(corpus, archive, older, (input) => compareFrontEnds(corpus.show(file), file, input, older));
      else fromDar.leaveOut(corpus.show(file), "the file is no DAR that the generator reads");
      continue;
    }

    const fresh = [...store.packages.values()].filter(
      (pkg) => !pkg.standard && pkg.isRunnable && !judged.has(pkg.id) && typesOf(pkg).length > 0,
    );
    if (fresh.length > 0) {
      const generated = await loadGenerated([file]);
      for (const pkg of fresh) {
        await judgePackage(pkg, archive.dalfs.get(pkg.id)!.key, generated, fromDar);
        judged.add(pkg.id);
      }
      rmSync(dirname(generated.output), { recursive: true });
    }
    const main = store.package(archive.main.id);
    if (typesOf(main).length === 0) continue;
    await withSource(corpus, archive, fromSource, async (input) => {
      const generated = await loadGenerated(input);
      await judgePackage(main, rootOf(generated.model).key, generated, fromSource);
      rmSync(dirname(generated.output), { recursive: true });
    });
  }
  yield* [fromDar, fromSource, older];
}

/** Only what the applications have as source counts, and not the DARs that they bring along. */
async function countKnown(corpus: Corpus): Promise<Tally> {
  const clauses: (Clause | undefined)[] = [];
  for (const [name, { invalid }] of Object.entries(checkouts.applications)) {
    if (invalid) continue;
    const context = await prepare({ cwd: corpus.path("applications", name), allowMissing: true, config: false });
    const { packages } = (await reporting((report) => readModel(context, report))).model;
    for (const pkg of packages.filter(({ modules }) => modules.some(({ source }) => source?.onDisk)))
      clauses.push(...clausesOf(pkg).values());
  }
  const known = clauses.filter((clause) => clause?.fields).length;
  const tally = new Tally(
    `At least ${leastShareKnown * 100}% of the applications' clauses are known: ${known} of ${clauses.length}`,
  );
  await tally.check("applications", () => ok(known >= leastShareKnown * clauses.length, "too few are known"));
  return tally;
}

export async function* roles(corpus: Corpus): AsyncGenerator<Tally> {
  yield* judgeDars(corpus);
  yield await countKnown(corpus);
}
