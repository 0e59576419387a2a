// What would keep the code that is generated from a model from working against a ledger.
import { type Diagnostic, listSome, warning } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { supportsUpgrades } from "../ir/versions.js";
import type { DropIn } from "../project/settings.js";

function missingIds({ packages }: Model, dropIn: DropIn | undefined): Diagnostic[] {
  const lacking = packages.filter(
    ({ id, lf, modules }) =>
      !id &&
      (dropIn || !supportsUpgrades(lf)) &&
      modules.some(({ templates, interfaces }) => templates.length + interfaces.length > 0),
  );
  if (lacking.length === 0) return [];
  const consequence = dropIn
    ? "@daml/ledger finds templates by package id, so this output serves for types only"
    : "a ledger before Daml-LF 1.17 will refuse template ids of the form #name:Module:Entity";
  const message = `source does not give the package id of ${listSome(lacking.map(({ key }) => key))}: ${consequence}`;
  return [
    warning("NO_PACKAGE_ID", message, undefined, `Build the DAR first, or pass --package-id ${lacking[0].key}=ID.`),
  ];
}

export function ledgerWarnings(model: Model, dropIn: DropIn | undefined): Diagnostic[] {
  return missingIds(model, dropIn);
}
