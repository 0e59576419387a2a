// A key's maintainers, and the text by which the ledger finds it.
import type { ContractKey } from "../../runtime/memory/records.js";
import type { Routine } from "../code.js";
import { illTyped } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Template, TemplateKey } from "../packages/definitions.js";
import { qualifiedName } from "../packages/types.js";
import { asParty, itemsOf } from "../values/expect.js";
import { showValue } from "../values/show.js";
import { none, unit, type Value } from "../values/values.js";
import { contractIdInKey } from "./failures.js";
import { ledgerValue } from "./ledger-value.js";

/** Sorted, and each once. */
export const partiesIn = (list: Value): string[] =>
  [...new Set(itemsOf(list).map((party) => asParty(party).id))].sort();

export function templateKeyOf(template: Template): TemplateKey {
  if (!template.key) throw illTyped(`${qualifiedName(template)} has no key`);
  return template.key;
}

/** It leaves out a record's trailing Nones, so a key is the same in a version that adds a field to it. */
function identityOf(key: Value): string {
  const all = (parts: readonly Value[]): string => `(${parts.map(text).join(",")})`;
  const text = (part: Value): string => {
    if (typeof part !== "object") return typeof part === "string" ? JSON.stringify(part) : String(part);
    switch (part.kind) {
      case "contractId":
        throw contractIdInKey(key, part.id);
      case "record":
        return all(part.fields.slice(0, part.fields.findLastIndex((field) => field !== none) + 1));
      case "variant":
        return part.name + all([part.value]);
      case "some":
        return all([part.value]);
      case "cons":
        return all(itemsOf(part));
      case "map":
        return all(part.entries().flat());
      default:
        return showValue(part);
    }
  };
  return text(key);
}

export interface MaintainedKey extends ContractKey {
  readonly maintainers: readonly string[];
}

export function* maintainedKey(machine: Machine, template: Template, key: Value): Routine<MaintainedKey> {
  const { type, maintainers } = templateKeyOf(template);
  const parties = partiesIn(yield [maintainers, unit, key]);
  const value = ledgerValue(machine, type, key);
  return { value, identity: identityOf(key), maintainers: parties, isUnique: template.package.major === 1 };
}

export const keyOf = (machine: Machine, template: Template, key: Value): MaintainedKey =>
  machine.run(maintainedKey(machine, template, key));
