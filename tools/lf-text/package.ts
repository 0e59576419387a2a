// Writes definitions as a package, and packages as a DAR.
import { createHash } from "node:crypto";
import { zipSync } from "fflate";
import { Catalog } from "./catalog.js";
import { Encoder } from "./encoder.js";
import { standardDefinitions } from "./standard.js";
import { partsOf, type Definition, type Type } from "./syntax.js";
import { encode, repeated, type Message } from "./wire.js";
import { DefinitionWriter } from "./write-definitions.js";

export interface Package {
  readonly id: string;
  /** `name-version` */
  readonly unitId: string;
  readonly lf: string;
  /** What a ledger serves for the package's id. */
  readonly payload: Buffer;
  /** The .dalf file. */
  readonly bytes: Buffer;
  readonly definitions: readonly Definition[];
  /** Direct and indirect ones. */
  readonly dependencies: readonly Package[];
}

export interface PackageOptions {
  readonly name?: string;
  readonly version?: string;
  /** The version of Daml-LF, 2.1 by default. */
  readonly lf?: string;
  readonly dependencies?: readonly Package[];
  /** Changes the id, and nothing else. */
  readonly salt?: string;
  /** Fill the table of types from index 0. Other types are then written in place. */
  readonly internedTypes?: readonly Type[];
  /** Modules to write even if nothing is defined in them. */
  readonly modules?: readonly string[];
}

export const unitIdOf = ({ name, version = "1.0.0" }: PackageOptions): string => `${name}-${version}`;

const allDependencies = ({ dependencies = [] }: PackageOptions): Package[] => [
  ...new Set([...dependencies, ...dependencies.flatMap((dependency) => dependency.dependencies)]),
];

export const catalogOf = (definitions: readonly Definition[], options: PackageOptions): Catalog =>
  new Catalog([
    ...definitions,
    ...allDependencies(options).flatMap((dependency) => dependency.definitions),
    ...standardDefinitions(options.lf?.startsWith("1") ? 1 : 2),
  ]);

function writeModules(out: Encoder, definitions: readonly Definition[], options: PackageOptions): Message[] {
  const catalog = catalogOf(definitions, options);
  const moduleOf = ({ reference }: Definition): string => partsOf(reference).module;
  const allFlagsSet: Message = [1, 2, 3].map((flag) => [flag, 1]);
  return [...new Set([...(options.modules ?? []), ...definitions.map(moduleOf)])].map((module) => [
    out.nameField(module, 1, out.pick(8, 1)),
    [out.pick(4, 2), allFlagsSet],
    ...definitions
      .filter((each) => moduleOf(each) === module)
      .flatMap((each) => new DefinitionWriter(out, catalog, each).write()),
  ]);
}

export function writePackage(definitions: readonly Definition[], options: PackageOptions): Package {
  const { name, version = "1.0.0", lf = "2.1", salt, internedTypes } = options;
  const [unitId, dependencies] = [unitIdOf(options), allDependencies(options)];
  const idOf = (pkg: string): string | undefined =>
    pkg === unitId ? undefined : (dependencies.find((each) => each.unitId === pkg)?.id ?? pkg);
  const out = new Encoder(lf, idOf, !internedTypes);
  for (const type of internedTypes ?? []) out.types.items.push(out.type(type));

  const modules = writeModules(out, definitions, options);
  const metadata: Message | undefined =
    name && !out.isInline
      ? [
          [1, out.text(name)],
          [2, out.text(version)],
        ]
      : undefined;
  const body: Message = [
    [1, repeated(modules)],
    [2, repeated([...out.strings.items, salt])],
    [3, repeated(out.names.items)],
    [4, metadata],
    [5, repeated(out.types.items)],
    [7, repeated(out.expressions.items)],
    [9, out.isFlat ? [[1, repeated(out.imports.items)]] : undefined],
  ];
  const payload = encode([
    [3, lf.slice(2)],
    [out.pick(2, 4), body],
  ]);
  const id = createHash("sha256").update(payload).digest("hex");
  return {
    id,
    unitId,
    lf,
    payload,
    bytes: encode([
      [3, payload],
      [4, id],
    ]),
    definitions,
    dependencies,
  };
}

type Entry = readonly [path: string, content: string | Uint8Array];

/** `files` are added beside the packages. `alter` may change the zip's entries. */
export function dar(
  main: Package,
  dependencies: readonly Package[] = main.dependencies ?? [],
  files: Readonly<Record<string, string>> = {},
  alter = (entries: Entry[]): Entry[] => entries,
): Buffer {
  const folder = `${main.unitId}-${main.id}`;
  const pathOf = ({ unitId, id }: Package): string => `${folder}/${unitId}-${id}.dalf`;
  const all = [main, ...dependencies];
  const lines = [
    "Manifest-Version: 1.0",
    `Main-Dalf: ${pathOf(main)}`,
    `Dalfs: ${all.map(pathOf).join(", ")}`,
    "Format: daml-lf",
    "Encryption: non-encrypted",
  ];
  const manifest = lines.map((line) => `${line.match(/.{1,70}/g)!.join("\n ")}\n`).join("");
  const entries = alter([
    ["META-INF/MANIFEST.MF", manifest],
    ...all.map((pkg): Entry => [pathOf(pkg), pkg.bytes]),
    ...Object.entries(files).map(([path, text]): Entry => [`${folder}/${path}`, text]),
  ]);
  const contents = Object.fromEntries(entries.map(([path, content]) => [path, new Uint8Array(Buffer.from(content))]));
  // A fixed time gives the same bytes on every run.
  return Buffer.from(zipSync(contents, { mtime: "2020-01-01T00:00" }));
}
