// What would keep the code that is generated from a model from working against a ledger.
import { type Diagnostic, listSome, warning } from "../diagnostics/diagnostics.js";
import type { Model } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { lookupIn, mapTypes } from "../ir/traverse.js";
import { isBuiltin, partsOf, substitute, type Type } from "../ir/types.js";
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
    ? "@daml/ledger finds templates by package id, so it cannot use these templates, though their types are right"
    : "a ledger before Daml-LF 1.17 will refuse template ids of the form #name:Module:Entity";
  const message = `without a built DAR, there is no package id for ${listSome(lacking.map(({ key }) => key))}: ${consequence}`;
  return [
    warning("NO_PACKAGE_ID", message, undefined, `Build the DAR first, or pass --package-id ${lacking[0].key}=ID.`),
  ];
}

/** The modules of Daml-LF 2 packages in which an Optional directly holds another. */
function modulesWithNestedOptionals({ packages }: Model): string[] {
  const lookup = lookupIn(packages);
  const isNested = (part: Type): boolean => isBuiltin(part, "Optional") && isBuiltin(part.args[0], "Optional");
  // `Box (Optional Int)` is one too, where Box has a field `Optional a`.
  const hasNested = (type: Type, entered: readonly string[] = []): boolean =>
    partsOf(type).some((part) => {
      const data = part.kind === "reference" && part.args.length > 0 ? lookup(part)?.data : undefined;
      if (!data || entered.includes(data.name) || !part.args.some((arg) => isBuiltin(arg, "Optional")))
        return isNested(part);
      return data.members.some((member) =>
        hasNested(substitute(member.type, data.params, part.args), [...entered, data.name]),
      );
    });
  const modules = packages.filter(({ lf, standard }) => lf.startsWith("2.") && !standard).flatMap((pkg) => pkg.modules);
  const having = modules.filter((module) => {
    let isFound = false;
    mapTypes(module, (type) => ((isFound ||= hasNested(type)), type));
    return isFound;
  });
  return [...new Set(having.map(({ name }) => unmangle(name)))];
}

function doubtfulDialect(model: Model, dropIn: DropIn | undefined): Diagnostic[] {
  const modules = dropIn && !dropIn.isDialectGiven ? modulesWithNestedOptionals(model) : [];
  if (modules.length === 0) return [];
  const message = `a nested Optional in ${listSome(modules)} is encoded for the JSON API v1; Canton 3 refuses that, or stores Some None as None`;
  const hint =
    "Pass --dialect v2, or --dialect v2-3.4 for Canton 3.3 and 3.4. --dialect v1 keeps the official generator's encoding.";
  return [warning("BAD_CONFIG", message, undefined, hint)];
}

export function ledgerWarnings(model: Model, dropIn: DropIn | undefined): Diagnostic[] {
  return [...missingIds(model, dropIn), ...doubtfulDialect(model, dropIn)];
}
