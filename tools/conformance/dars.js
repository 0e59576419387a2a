import { readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse, stringify } from "yaml";
import { confList, embeddedSources, openArchive } from "../../dist/frontend/dar/archive.js";
import { generate } from "../../dist/index.js";
import { signatureOf } from "../../dist/ir/traverse.js";
import { digestOf } from "../../dist/project/workspace.js";
import { read, scratch } from "../support/files.js";
import { tsc } from "../support/processes.js";
import { loadGenerated, readModel } from "../models.js";
import { codecsOf, roundTrip } from "./round-trip.js";
import { assertSameText, Tally } from "./tally.js";

const outputsForEachCompilerRun = 24;

const hasNoValue = ({ message }) => /has no value/.test(message) && "the type must hold itself, so it has no value";

/** A DAR does not record its --package flags, so they come from the daml.yaml beside it, if there is one. */
function packageFlagsOf(corpus, file, unitId) {
  const manifests = corpus.files("*/daml.yaml", corpus.show(dirname(dirname(file)))).map((path) => parse(read(path)));
  const options =
    manifests.find((manifest) => `${manifest?.name}-${manifest?.version}` === unitId)?.["build-options"] ?? [];
  return options.some((option) => option.startsWith("--package")) ? options : [];
}

/** Unpacks a DAR into the project that it was built from, with the other DALFs as its dependencies. */
function unpack(corpus, archive) {
  const { main, dalfs, paths, entries, file } = archive;
  const direct = confList(archive, "depends");
  const others = [...dalfs.values()]
    .filter(({ id }) => id !== main.id)
    .map((dalf) => ({ ...dalf, path: `lib/${dalf.id}/${basename(paths.get(dalf.id))}` }));
  const isDirect = ({ standard, unitId }) => standard || (direct?.includes(unitId) ?? true);
  const [, name, version] = /^(.*?)(?:-([\d.]+))?$/.exec(main.unitId);
  const manifest = {
    name,
    version: version ?? "0",
    source: "daml",
    "data-dependencies": others.filter(isDirect).map(({ path }) => path),
    "build-options": [...packageFlagsOf(corpus, file, main.unitId), `--target=${main.lf}`],
  };
  const folder = scratch({
    "daml.yaml": stringify(manifest),
    ...Object.fromEntries([...embeddedSources(archive).values()].map((bytes, index) => [`daml/${index}.daml`, bytes])),
    ...Object.fromEntries(others.map(({ id, path }) => [path, entries.get(paths.get(id)).read()])),
  });
  return { folder, input: [folder, ...others.filter((dalf) => !isDirect(dalf)).map(({ path }) => join(folder, path))] };
}

/** A package without a name goes by its id in a DAR, so the root's own key is left out of the comparison. */
function rootSignature({ packages, roots: [root] }) {
  return signatureOf(packages.find(({ key }) => key === root).modules).replaceAll(
    `"package":"${root}"`,
    '"package":"self"',
  );
}

async function compareWithSource(corpus, file, model, tally) {
  const archive = await openArchive(file, readFileSync(file));
  const sources = [...embeddedSources(archive).keys()];
  if (sources.length === 0) return tally.leaveOut(corpus.show(file), "it carries no source");
  if (sources.every((path) => path.endsWith("/LibraryModules.daml")))
    return tally.leaveOut(corpus.show(file), "its SDK packed only the root module, which holds nothing but imports");

  const { folder, input } = unpack(corpus, archive);
  const compare = async () => {
    await generate({ input, output: join(folder, "out"), config: false });
    const [fromSource, fromDar] = [rootSignature(await readModel(...input)), rootSignature(model)];
    const archiveAsUnit = fromSource.replaceAll(
      '"reference","module":"DA.Internal.Template","name":"Archive","package":"daml-stdlib"',
      '"builtin","name":"Unit"',
    );
    if (fromSource !== fromDar && archiveAsUnit === fromDar) throw new Error("Archive");
    assertSameText(fromSource, fromDar);
  };
  await tally.check(
    corpus.show(file),
    compare,
    ({ message }) =>
      message === "Archive" &&
      "its SDK gave Archive the argument Unit, not an empty record; both are {} on the wire, and all else is equal",
  );
  rmSync(folder, { recursive: true });
}

export async function* dars(corpus) {
  const [loading, agreement] = [
    new Tally("Distinct DARs generate and load"),
    new Tally("Their embedded source gives the same IR"),
  ];
  const [compiling, values] = [
    new Tally("Their output type-checks"),
    new Tally("Codecs of their types, choices, keys and views round-trip"),
  ];
  const files = [...new Map(corpus.files("**/*.dar").map((file) => [digestOf(readFileSync(file)), file])).values()];
  const tried = new Set();

  while (files.length > 0) {
    const [folder, batch] = [scratch(), files.splice(0, outputsForEachCompilerRun)];
    const generatedFrom = new Map();
    for (const [index, file] of batch.entries()) {
      const tooOld = ({ message }) => /is too old/.test(message) && "it is older than Daml-LF 1.6, and is refused";
      const generated = await loading.check(
        corpus.show(file),
        () => loadGenerated([file], join(folder, `out${index}`)),
        tooOld,
      );
      if (!generated) continue;
      generatedFrom.set(`out${index}/`, file);
      await compareWithSource(corpus, file, generated.model, agreement);

      // A package that many DARs hold is tried once.
      for (const [name, module] of generated.modules) {
        const identity = `${generated.model.packages.find(({ key }) => name.startsWith(`${key}:`)).id} ${name} ${Object.keys(module)}`;
        for (const codec of tried.has(identity) ? [] : codecsOf(module))
          await values.check(name, () => roundTrip(codec, generated.samples), hasNoValue);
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
  yield* [loading, compiling, agreement, values];
}
