// Reads all inputs into packages whose references resolve.
import { attempt, Failure, hasErrors, recordFailure } from "../diagnostics/diagnostics.js";
import { type Outcome, outcome } from "../diagnostics/outcome.js";
import { isSdkLibrary } from "../frontend/standard/packages.js";
import type { Package } from "../ir/model.js";
import { referencesOf } from "../ir/traverse.js";
import type { CompiledPackages } from "./compiled-packages.js";
import { claimsTo, conflict } from "./conflicts.js";
import type { LoadContext, LoadRequest } from "./context.js";
import type { Graph } from "./graph.js";
import { lowerProjects } from "./lower-projects.js";
import { checkOptions, withPrefixes } from "./package-options.js";

export interface Loaded {
  /** By key. The standard library is still in the pieces that it comes in. */
  readonly packages: ReadonlyMap<string, Package>;
  readonly roots: readonly string[];
  readonly graph: Graph;
  readonly compiled: CompiledPackages;
}

async function loadPackages(context: LoadContext): Promise<Loaded> {
  const { diagnostics, settings } = context;
  const { graph, compiled, sources } = await lowerProjects(context);

  const roots = [
    ...new Set([...graph.rootProjects.map(({ unitId }) => unitId), ...graph.rootArchives.map(({ main }) => main.key)]),
  ];
  const fromSource = new Map([...sources.all.values()].reverse().map((source) => [source.package.key, source.package]));
  // An application needs the SDK's own packages only where a type refers to them.
  const dependencies = [...compiled.found].filter(
    ([, [{ dalf }]]) => settings.standardLibrary === "whole" || !(dalf.standard || isSdkLibrary(dalf.unitId)),
  );
  const wanted = new Set([...roots, ...fromSource.keys(), ...dependencies.map(([key]) => key)]);

  const packages = new Map<string, Package>();
  const include = (key: string): void => {
    const claims = claimsTo(key, sources, compiled, graph);
    if (claims.length > 1) throw new Failure(conflict(key, claims, settings.inputFolder));
    const archive = graph.rootArchives.find(({ main }) => main.key === key);
    const source = fromSource.get(key);
    const pkg = source && (source.id || !archive) ? source : compiled.packageOf(key);
    if (!pkg) return;
    packages.set(key, archive && pkg !== source ? withPrefixes(pkg, archive, compiled, settings.prefix) : pkg);
    for (const module of pkg.modules) for (const target of referencesOf(module)) wanted.add(target.package);
  };
  for (const key of wanted) attempt(diagnostics, () => include(key));

  if (!hasErrors(diagnostics)) checkOptions(packages, compiled, context);
  return { packages, roots, graph, compiled };
}

export async function load(request: LoadRequest): Promise<Outcome<Loaded>> {
  const diagnostics = [...request.warnings];
  const loaded = await loadPackages({ ...request, diagnostics }).catch((thrown: unknown) =>
    recordFailure(thrown, diagnostics),
  );
  return outcome(loaded, diagnostics);
}
