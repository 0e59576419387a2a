import type { Package } from "../ir/model.js";
import type { Conventions, ContractKind } from "./conventions.js";

/** `entity` is `Module:Name`. A package whose id is unknown can only go by name. */
export function templateIdOf(
  pkg: Package,
  entity: string,
  contractKind: ContractKind,
  conventions: Conventions,
): string {
  const byName = pkg.id === undefined || (pkg.name && conventions.refersByName(pkg, contractKind));
  return `${byName ? `#${pkg.name}` : pkg.id}:${entity}`;
}
