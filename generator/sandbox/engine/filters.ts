// The templates and interfaces that a reader's filter names.
import { resolveType } from "../../engine/ledger/read-command.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { packageIdInFilter } from "../../runtime/memory/identifiers.js";
import { invalidArgument, Rejection } from "../../runtime/memory/rejection.js";

const codes = {
  template: "NO_TEMPLATES_FOR_PACKAGE_NAME_AND_QUALIFIED_NAME",
  interface: "NO_INTERFACE_FOR_PACKAGE_NAME_AND_QUALIFIED_NAME",
};

/** It is enough that one version of the package has the type. */
export function resolveFilter(store: PackageStore, id: string, kind: "template" | "interface"): string {
  const [packageRef, module, name, ...rest] = id.split(":");
  if (name === undefined || rest.length > 0)
    throw invalidArgument(
      `Invalid identifier format (${id}) not matching the expected format (<package>:<moduleName>:<entityName>)`,
    );
  const isByName = packageRef.startsWith("#");
  // A package of Daml 2 that cannot be upgraded has no name to go by.
  const pinned = store.packages.get(packageRef);
  if (!isByName && (!pinned || pinned.isUpgradable)) throw packageIdInFilter(id);

  const versions = pinned ? [pinned] : store.versionsOf(packageRef.slice(1));
  const types = versions.flatMap((version) => store[kind]({ packageId: version.id, module, name }) ?? []);
  if (types.length > 0) return types[0].id;
  if (versions.length === 0) return resolveType(store, id).id;
  const pair = `(${packageRef.replace("#", "")},${module}:${name})`;
  const cause = `The following package-name/${kind} qualified-name pairs do not reference any ${kind}-id uploaded on this participant: [${pair}].`;
  throw new Rejection(codes[kind], 11, cause);
}
