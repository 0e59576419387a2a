import { strictEqual } from "node:assert";
import { readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse, stringify } from "yaml";
import { type Archive, confList, embeddedSources, openArchive } from "../../dist/lf/archive.js";
import { generate } from "../../dist/index.js";
import type { Model, Package } from "../../dist/ir/model.js";
import { signatureOf } from "../../dist/ir/traverse.js";
import { digestOf } from "../../dist/project/workspace.js";
import type { Corpus } from "../corpus.js";
import { read, scratch } from "../support/files.js";
import { tsc } from "../support/processes.js";
import { loadGenerated, readModel } from "../models.js";
import { builtIdFailures, embeddedSourceFailures } from "./known-failures.js";
import { codecsOf, isEndless, roundTrip } from "./round-trip.js";
import { assertSameText, Tally } from "./tally.js";

const outputsForEachCompilerRun = 24;

/** These are older than Daml-LF 1.6, the first version that the generator reads. */
const tooOld = new Set([
  ...["0.13.0", "0.13.5", "0.13.10", "0.13.12"].map((sdk) => `dazl-client/_fixtures/archives/${sdk}/Test.dar`),
  "rust-daml-bindings/resources/testing_types_sandbox/archive/legacy/Legacy.dar",
]);

const saysTooOld = ({ message }: Error): boolean => /Daml-LF (0|1\.[0-5])\b.*is too old/.test(message);

/** A DAR does not record its --package flags, so they come from the daml.yaml beside it, if there is one. */
function packageFlagsOf(corpus: Corpus, file: string, unitId: string): string[] {
  const manifests = corpus.files("*/daml.yaml", corpus.show(dirname(dirname(file)))).map((path) => parse(read(path)));
  const options: string[] =
    manifests.find((manifest) => `${manifest?.name}-${manifest?.version}` === unitId)?.["build-options"] ?? [];
  return options.some((option) => option.startsWith("--package")) ? options : [];
}

/** Unpacks a DAR into the project that it was built from, with the other DALFs as its dependencies. */
export function unpack(corpus: Corpus, archive: Archive): { folder: string; input: string[] } {
  const { main, dalfs, paths, entries, file } = archive;
  const direct = confList(archive, "depends");
  const others = [...dalfs.values()]
    .filter(({ id }) => id !== main.id)
    .map(({ id, standard, unitId = "" }) => ({
      path: `lib/${id}/${basename(paths.get(id)!)}`,
      bytes: entries.get(paths.get(id)!)!.read(),
      isDirect: standard || (direct?.includes(unitId) ?? true),
    }));
  const { unitId = main.key } = main;
  const [, name, version] = /^(.*?)(?:-([\d.]+))?$/.exec(unitId)!;
  const manifest = {
    name,
    version: version ?? "0",
    source: "daml",
    "data-dependencies": others.filter(({ isDirect }) => isDirect).map(({ path }) => path),
    "build-options": [...packageFlagsOf(corpus, file, unitId), `--target=${main.lf}`],
  };
  const folder = scratch({
    "daml.yaml": stringify(manifest),
    ...Object.fromEntries([...embeddedSources(archive).values()].map((bytes, index) => [`daml/${index}.daml`, bytes])),
    [`.daml/dist/${unitId}.dar`]: readFileSync(file),
    ...Object.fromEntries(others.map(({ path, bytes }) => [path, bytes])),
  });
  return {
    folder,
    input: [folder, ...others.filter(({ isDirect }) => !isDirect).map(({ path }) => join(folder, path))],
  };
}

const rootOf = ({ packages, roots }: Model): Package => packages.find(({ key }) => key === roots[0])!;

/** A package without a name goes by its id in a DAR, so the root's own key is left out of the comparison. */
function rootSignature(model: Model): string {
  const { key, modules } = rootOf(model);
  return signatureOf(modules).replaceAll(`"package":"${key}"`, '"package":"self"');
}

async function compareWithSource(corpus: Corpus, file: string, model: Model, tally: Tally, ids: Tally): Promise<void> {
  const archive = await openArchive(file, readFileSync(file));
  const sources = [...embeddedSources(archive).keys()];
  if (sources.length === 0) return tally.leaveOut(corpus.show(file), "it carries no source");
  if (sources.every((path) => path.endsWith("/LibraryModules.daml")))
    return tally.leaveOut(corpus.show(file), "its SDK packed only the root module, which holds nothing but imports");

  const { folder, input } = unpack(corpus, archive);
  let reading: Promise<Model> | undefined;
  const fromSource = (): Promise<Model> => (reading ??= readModel(...input));
  const compare = async (): Promise<void> => {
    await generate({ input, output: join(folder, "out"), config: false });
    const [ours, theirs] = [rootSignature(await fromSource()), rootSignature(model)];
    const archiveAsUnit = ours.replaceAll(
      '"reference","module":"DA.Internal.Template","name":"Archive","package":"daml-stdlib"',
      '"builtin","name":"Unit"',
    );
    if (ours !== theirs && archiveAsUnit === theirs) throw new Error("they differ only in the argument of Archive");
    assertSameText(ours, theirs);
  };
  await tally.check(corpus.show(file), compare);
  if (!/-[\d.]+$/.test(archive.main.unitId ?? ""))
    ids.leaveOut(corpus.show(file), "it has no version, which daml.yaml needs");
  else await ids.check(corpus.show(file), async () => strictEqual(rootOf(await fromSource()).id, archive.main.id));
  rmSync(folder, { recursive: true });
}

export async function* dars(corpus: Corpus): AsyncGenerator<Tally> {
  const [loading, agreement] = [
    new Tally("Distinct DARs generate and load"),
    new Tally("Their embedded source gives the same IR", embeddedSourceFailures),
  ];
  const ids = new Tally(
    "A project of that source, with the DAR in its .daml/dist, takes the id of the DAR",
    builtIdFailures,
  );
  const refusals = new Tally("DARs older than Daml-LF 1.6 are refused as too old");
  const [compiling, values] = [
    new Tally("Their output type-checks"),
    new Tally("Codecs of their types, choices, keys and views round-trip"),
  ];
  const files = [...new Map(corpus.files("**/*.dar").map((file) => [digestOf(readFileSync(file)), file])).values()];
  const hasOldDars = files.some((file) => tooOld.has(corpus.show(file)));
  const tried = new Set<string>();

  while (files.length > 0) {
    const [folder, batch] = [scratch(), files.splice(0, outputsForEachCompilerRun)];
    const generatedFrom = new Map<string, string>();
    for (const [index, file] of batch.entries()) {
      const [subject, load] = [corpus.show(file), () => loadGenerated([file], join(folder, `out${index}`))] as const;
      if (tooOld.has(subject)) {
        await refusals.checkRefusal(subject, load, saysTooOld);
        continue;
      }
      const generated = await loading.check(subject, load);
      if (!generated) continue;
      generatedFrom.set(`out${index}/`, file);
      await compareWithSource(corpus, file, generated.model, agreement, ids);

      // A package that many DARs hold is tried once.
      for (const [name, module] of generated.modules) {
        const identity = `${generated.model.packages.find(({ key }) => name.startsWith(`${key}:`))?.id} ${name} ${Object.keys(module)}`;
        for (const codec of tried.has(identity) ? [] : codecsOf(module)) {
          if (isEndless(codec)) values.leaveOut(name, "the type must hold itself, so it has no value");
          else await values.check(name, () => roundTrip(codec, generated.samples));
        }
        tried.add(identity);
      }
    }
    const complaints =
      generatedFrom.size > 0
        ? (await tsc(folder, ["."], { version: 7 })).split("\n").filter((line) => /^\S/.test(line))
        : [];
    for (const [prefix, file] of generatedFrom) {
      await compiling.check(corpus.show(file), () =>
        assertSameText(complaints.filter((line) => line.startsWith(prefix) || !line.startsWith("out")).join("\n"), ""),
      );
    }
    rmSync(folder, { recursive: true });
  }
  yield* [loading, compiling, agreement, ids, values];
  if (hasOldDars) yield refusals;
}
