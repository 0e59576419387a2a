// Reads all inputs into packages whose references resolve.
import { relative } from "node:path";
import type { Archive } from "../frontend/dar/archive.js";
import { attempt, type Diagnostic, error, Failure, hasErrors, warning } from "../diagnostics/diagnostics.js";
import type { Package } from "../ir/model.js";
import { mangle } from "../ir/names.js";
import { referencesOf, signatureOf } from "../ir/traverse.js";
import { CompiledPackages } from "./compiled-packages.js";
import type { RunContext } from "./context.js";
import { buildGraph, type Graph } from "./graph.js";
import { SourcePackages } from "./source-packages.js";
import { isUnit } from "./visibility.js";

export interface Loaded {
  /** By key. The standard library is still in the pieces that it comes in. */
  readonly packages: ReadonlyMap<string, Package>;
  readonly roots: readonly string[];
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
}

/** Test and automation libraries of the SDK. A front-end wants them only where a type refers to them. */
const isSdkLibrary = (unitId = ""): boolean => /^daml3?-(script|trigger)\b/.test(unitId);

interface Claim {
  readonly what: string;
  readonly chain: readonly string[];
}

function conflict(key: string, claims: readonly Claim[], { inputFolder }: RunContext): Diagnostic {
  const show = (file: string): string => relative(inputFolder, file) || ".";
  const routes = claims.map(({ what, chain }) => `  ${what}, through ${chain.map(show).join(" → ")}`);
  const hint = [
    ...routes,
    "A ledger holds only one of them. Give one a new version, or rebuild its users against the other.",
  ].join("\n");
  return error(
    "PACKAGE_CONFLICT",
    `there are different packages named ${key}`,
    { file: claims[1].chain.at(-1)! },
    hint,
  );
}

/** Each package under `key`, of which there should be one. Source has no id, so it is told apart by its types. */
function claimsTo(key: string, sources: SourcePackages, compiled: CompiledPackages, graph: Graph): Claim[] {
  const found = compiled.found.get(key) ?? [];
  const claims = found.map(({ dalf, archive }): Claim => ({
    what: `id ${dalf.id}`,
    chain: graph.archives.get(archive)!,
  }));
  const projects = [...sources.all.values()].filter((source) => source.package.key === key);
  if (projects.length === 0 || claims.length + projects.length < 2) return claims;

  const signatures = new Set(found.length > 0 ? [signatureOf(compiled.signaturesOf(key)!.modules)] : []);
  for (const { package: pkg, node } of projects) {
    const signature = signatureOf(pkg.modules);
    const hasOtherId = pkg.id !== undefined && found.length > 0 && pkg.id !== found[0].dalf.id;
    if (hasOtherId || !signatures.has(signature))
      claims.push({ what: pkg.id ? `id ${pkg.id}` : "source", chain: node.chain });
    signatures.add(signature);
  }
  return claims;
}

/** A DAR does not record the prefixes that it was built with, so --prefix supplies them. */
function withPrefixes(
  pkg: Package,
  archive: Archive,
  compiled: CompiledPackages,
  prefixes: Readonly<Record<string, string>>,
): Package {
  const aliases = Object.entries(prefixes).flatMap(([unit, prefix]) =>
    [...archive.dalfs.values()]
      .filter(({ id, unitId }) => id !== pkg.id && (id === unit || isUnit(unit, unitId ?? "")))
      .flatMap(({ key }) =>
        compiled
          .signaturesOf(key)!
          .modules.map(({ name }) => ({ alias: `${mangle(prefix)}.${name}`, package: key, module: name })),
      ),
  );
  return aliases.length > 0 ? { ...pkg, aliases } : pkg;
}

function checkOptions(
  packages: ReadonlyMap<string, Package>,
  compiled: CompiledPackages,
  { settings, diagnostics }: RunContext,
): void {
  const aliased = new Set([...packages.values()].flatMap(({ aliases }) => aliases.map((alias) => alias.package)));
  for (const unit of Object.keys(settings.prefix ?? {})) {
    if ([...aliased].some((key) => key === unit || isUnit(unit, compiled.found.get(key)?.[0].dalf.unitId ?? key)))
      continue;
    diagnostics.push(warning("UNUSED_OPTION", `--prefix ${unit} has no effect: no input depends on that package`));
  }
  for (const [unit, id] of Object.entries(settings.packageId ?? {})) {
    const actual = packages.get(unit)?.id;
    if (actual === undefined)
      diagnostics.push(warning("UNUSED_OPTION", `--package-id ${unit} has no effect: there is no such package`));
    else if (actual !== id)
      diagnostics.push(error("PACKAGE_CONFLICT", `--package-id gives ${unit} the id ${id}, but its DAR has ${actual}`));
  }
}

export function stopOnErrors({ diagnostics }: RunContext): void {
  if (hasErrors(diagnostics)) throw new Failure();
}

/** With `wholeArchives`, every package in a DAR is kept, even a part of the SDK that nothing refers to. */
export async function load(context: RunContext, wholeArchives = false): Promise<Loaded> {
  const { session, diagnostics, settings } = context;
  const graph = await buildGraph(context);
  const archives = [...graph.archives.keys()];
  const compiled = session.remember("compiled", archives, () => new CompiledPackages(archives));
  const sources = new SourcePackages(compiled, context);
  for (const [done, node] of graph.projects.entries()) {
    context.onProgress?.({ stage: "reading", done, total: graph.projects.length });
    attempt(diagnostics, () => sources.add(node));
  }

  const roots = [
    ...new Set([...graph.rootProjects.map(({ unitId }) => unitId), ...graph.rootArchives.map(({ main }) => main.key)]),
  ];
  const fromSource = new Map([...sources.all.values()].reverse().map((source) => [source.package.key, source.package]));
  const dependencies = [...compiled.found].filter(
    ([, [{ dalf }]]) => wholeArchives || !(dalf.standard || isSdkLibrary(dalf.unitId)),
  );
  const wanted = new Set([...roots, ...fromSource.keys(), ...dependencies.map(([key]) => key)]);

  const packages = new Map<string, Package>();
  const include = (key: string): void => {
    const claims = claimsTo(key, sources, compiled, graph);
    if (claims.length > 1) throw new Failure(conflict(key, claims, context));
    const archive = graph.rootArchives.find(({ main }) => main.key === key);
    const source = fromSource.get(key);
    const pkg = source && (source.id || !archive) ? source : compiled.packageOf(key);
    if (!pkg) return;
    packages.set(key, archive && pkg !== source ? withPrefixes(pkg, archive, compiled, settings.prefix ?? {}) : pkg);
    for (const module of pkg.modules) for (const target of referencesOf(module)) wanted.add(target.package);
  };
  for (const key of wanted) attempt(diagnostics, () => include(key));

  stopOnErrors(context);
  checkOptions(packages, compiled, context);
  stopOnErrors(context);
  return { packages, roots, graph, compiled };
}
