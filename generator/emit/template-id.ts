import type { Package } from "../ir/model.js";
import type { Flavour, Role } from "./flavour.js";

/** `entity` is `Module:Name`. A package whose id is unknown can only go by name. */
export function templateIdOf(pkg: Package, entity: string, role: Role, flavour: Flavour): string {
  const byName = pkg.id === undefined || (pkg.name && flavour.refersByName(pkg, role));
  return `${byName ? `#${pkg.name}` : pkg.id}:${entity}`;
}
