// What generated code costs an application: the size of its bundle, and the time of its type check.
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { generate } from "../../dist/index.js";
import type { Corpus } from "../corpus.js";
import { link, repository, scratch, writeFiles } from "../support/files.js";
import { compilers } from "../support/processes.js";
import { installOfficialLayout } from "../official-layout.js";
import { withOptions } from "../sections.js";
import { inTurns, type Time, timeProcess } from "./measure.js";
import { beats, costs, weighs, type Row } from "./rows.js";

/** Where an output is installed, and how a file there imports it. */
interface Import {
  readonly folder: string;
  readonly path?: string;
  /** What lies between `path` and the name of a module. */
  readonly modules?: string;
}

async function install(dar: string, generator = generate): Promise<{ folder: string; packages: readonly string[] }> {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  const { outputFolder, packages } = await generator({ cwd: folder, input: [dar], config: false });
  link(outputFolder, join(folder, "node_modules/@daml.js/model"));
  return { folder, packages };
}

/** One model as each generator writes it, and the start of a path into it. */
async function bothOutputs(corpus: Corpus): Promise<Import[]> {
  const { dar, output, key } = corpus.officialSample();
  const { folder, packages } = await install(dar);
  return [
    { folder, path: `@daml.js/model/${packages.find((name) => name.startsWith("clearportx"))}`, modules: "" },
    { folder: installOfficialLayout(output).folder, path: `@daml.js/${key}`, modules: "/lib" },
  ];
}

function bundle(folder: string, contents: string): { bytes: number } {
  const options = {
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  } as const;
  // The official output loads @daml/ledger, which needs Node's `events`. Leaving that out is in its favour.
  return { bytes: gzipSync(buildSync({ ...options, external: ["events"] }).outputFiles[0].contents).length };
}

/** What a page that imports neither runtime/roles nor runtime/numeric gained since a release, and what those two add. */
async function* growth(corpus: Corpus, release: string | undefined): AsyncGenerator<Row> {
  const dar = corpus.splice("daml/dars/splice-amulet-0.1.14.dar");
  const template = 'export { Amulet } from "@daml.js/model/splice-amulet/Splice/Amulet";';
  const importing = (name: string): string => `${template} export * from "@daml.js/model/runtime/${name}";`;
  const { folder } = await install(dar);
  for (const name of ["roles", "numeric"]) {
    const sizes = [importing(name), template].map((contents) => bundle(folder, contents));
    yield costs(`A bundle of Splice's Amulet with runtime/${name} / without`, "bytes", sizes);
  }
  if (release === undefined) return;

  const entry = pathToFileURL(resolve(process.env.INIT_CWD ?? "", release, "dist/index.js"));
  const released = await install(dar, (await import(entry.href)).generate);
  for (const [title, contents] of [
    ["A bundle of Splice's Amulet", template],
    ["A bundle of all of splice-amulet", 'export * from "@daml.js/model/splice-amulet";'],
  ]) {
    const sizes = [folder, released.folder].map((where) => bundle(where, contents));
    yield costs(`${title}, without roles or numeric / the release's`, "bytes", sizes);
  }
}

async function* againstOfficial(corpus: Corpus): AsyncGenerator<Row> {
  const outputs = await bothOutputs(corpus);
  const sizes = outputs.map(({ folder, path, modules }) =>
    bundle(folder, `export { Pool } from "${path}${modules}/AMM/Pool";`),
  );
  yield beats("Minified, gzipped bundle of one template / official output", "bytes", sizes, 10);
  // These two bounds are alarms for drift, not budgets: raise one before weakening a check or obscuring the code.
  yield weighs("That bundle of one template", sizes[0], 6000);
  yield weighs(
    "The ledger client in such a bundle",
    bundle(outputs[0].folder, 'export * from "@daml.js/model/runtime/ledger";'),
    18_000,
  );
}

export const bundles = withOptions(
  { release: { type: "string", description: "The folder of an earlier release, built, to compare the bundles with." } },
  async function* (corpus, { release }) {
    yield* againstOfficial(corpus);
    yield* growth(corpus, release);
  },
);

function typeCheck({ folder, path }: Import): () => Promise<Time> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    module: "preserve",
    types: [],
    skipLibCheck: true,
  };
  writeFiles(folder, {
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["main.ts"] }),
    "main.ts": path ? `export * as model from "${path}";` : "export {};",
  });
  return () => timeProcess([join(repository, compilers[5])], folder);
}

export async function* types(corpus: Corpus): AsyncGenerator<Row> {
  const splice = await install(corpus.splice("daml/dars/splice-dso-governance-0.1.28.dar"));
  const imports = [
    ...(await bothOutputs(corpus)),
    { ...splice, path: "@daml.js/model/splice-dso-governance" },
    { folder: scratch() },
  ];
  const [ours, official, onSplice, empty] = await inTurns(5, imports.map(typeCheck));
  yield costs("tsc on a file that imports the bundles' model / official output", "milliseconds", [ours, official]);
  yield costs("tsc on a file that imports splice-dso-governance / an empty file", "milliseconds", [onSplice, empty]);
}
