// Finds different packages that go by one name and version.
import { relative } from "node:path";
import { type Diagnostic, error } from "../diagnostics/diagnostics.js";
import { signatureOf } from "../ir/traverse.js";
import type { CompiledPackages } from "./compiled-packages.js";
import type { Graph } from "./graph.js";
import type { SourcePackages } from "./source-packages.js";

interface Claim {
  readonly what: string;
  readonly chain: readonly string[];
}

export function conflict(key: string, claims: readonly Claim[], inputFolder: string): Diagnostic {
  const show = (file: string): string => relative(inputFolder, file) || ".";
  const routes = claims.map(({ what, chain }) => `  ${what}, through ${chain.map(show).join(" → ")}`);
  const hint = [
    ...routes,
    "A ledger holds only one of them. Give one a new version, or rebuild the packages that depend on it against the other.",
    "If they are separate applications, name only one as an input.",
  ].join("\n");
  return error(
    "PACKAGE_CONFLICT",
    `there are different packages named ${key}`,
    { file: claims[1].chain.at(-1)! },
    hint,
  );
}

/** Each package under `key`, of which there should be one. Source has no id, so it is told apart by its types. */
export function claimsTo(key: string, sources: SourcePackages, compiled: CompiledPackages, graph: Graph): Claim[] {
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
