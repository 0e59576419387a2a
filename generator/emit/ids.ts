import type { Package } from "../ir/model.js";
import { majorOf, supportsUpgrades } from "../ir/versions.js";
import type { EmitOptions } from "./options.js";

/** By name where the ledger allows it, or where the id is unknown. The official generator of Daml 2 never names an interface so. */
export function templateIdOf(
  pkg: Package,
  entity: string,
  role: "template" | "interface",
  { official }: EmitOptions,
): string {
  const byName = supportsUpgrades(pkg.lf) && !(official && role === "interface" && majorOf(pkg.lf) === 1);
  return `${pkg.id === undefined || (byName && pkg.name) ? `#${pkg.name}` : pkg.id}:${entity}`;
}
