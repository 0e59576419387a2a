// A script can take packages out of use on its own ledger, to test an upgrade.
import { unsupported } from "../../engine/errors.js";
import type { Package } from "../../engine/packages/package.js";
import { listOf } from "../../engine/values/build.js";
import { asText, fieldOf, itemsOf } from "../../engine/values/expect.js";
import { unit } from "../../engine/values/values.js";
import type { TransactionNode, TypeName } from "../../runtime/memory/records.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { RequestRefused } from "../errors.js";
import { unitOf } from "../scripts.js";
import type { Session } from "../session.js";
import type { Handler } from "./request.js";

/** The script's own choice of packages, and the highest vetted version of each other one that has lost a version. */
export function preferenceOf(chosen: readonly string[], { store, unvetted }: Session): string[] {
  const unknown = chosen.find((id) => !store.packages.has(id) || unvetted.has(id));
  if (unknown !== undefined) throw new RequestRefused(`The preferred package ${unknown} is unknown or not vetted.`);
  const nameOf = (id: string): string => store.package(id).name ?? id;
  const names = new Set([...unvetted].map(nameOf).filter((name) => !chosen.map(nameOf).includes(name)));
  return [
    ...chosen,
    ...[...names].flatMap((name) => store.versionsOf(name).find(({ id }) => !unvetted.has(id))?.id ?? []),
  ];
}

function codeRunBy(node: TransactionNode): (TypeName | undefined)[] {
  if (node.kind === "rollback") return [];
  if (node.kind === "lookUp") return [node.template];
  const access = node.kind === "create" ? undefined : node.kind === "fetch" ? node.access : node.call;
  return [access?.template ?? node.contract.template, access?.viaInterface];
}

export function checkVetting(nodes: readonly TransactionNode[], { store, unvetted }: Session): void {
  if (unvetted.size === 0) return;
  const used = nodes.flatMap(codeRunBy).map((type) => type?.idWithPackageId.split(":")[0] ?? "");
  const id = used.find((packageId) => unvetted.has(packageId));
  if (id !== undefined) throw new Rejection("PACKAGE_NOT_VETTED", 9, `${unitOf(store.package(id))} is not vetted.`);
}

const changing =
  (change: (unvetted: Set<string>, id: string) => void): Handler =>
  ({ name: request, payload }, { store, host, unvetted }) => {
    if (host.isParticipant) throw unsupported(`the Daml Script request ${request} on a sandbox`);
    const ids = itemsOf(fieldOf(payload, "packages")).map((named) => {
      const [name, version] = [asText(fieldOf(named, "name")), asText(fieldOf(named, "version"))];
      const found = store.versionsOf(name).find((pkg) => pkg.version === version);
      if (!found) throw new RequestRefused(`There is no package ${name}-${version}.`);
      return found.id;
    });
    for (const id of ids) change(unvetted, id);
    return unit;
  };

const listing =
  (isListed: (pkg: Package, session: Session) => boolean): Handler =>
  (_, session) =>
    listOf(
      [...session.store.packages.values()]
        .filter((pkg) => pkg.name !== undefined && isListed(pkg, session))
        .map(({ name = "", version = "" }) => session.library.record("PackageName", { name, version })),
    );

export const vettingRequests: Readonly<Record<string, Handler>> = {
  VetPackages: changing((unvetted, id) => unvetted.delete(id)),
  UnvetPackages: changing((unvetted, id) => unvetted.add(id)),
  ListAllPackages: listing(() => true),
  ListVettedPackages: listing(({ id }, { unvetted }) => !unvetted.has(id)),
};
