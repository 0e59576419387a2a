// A stored contract as one version of its template sees it, with Canton's checks of an upgrade or a downgrade.
import type { StoredContract } from "../../runtime/memory/records.js";
import type { Routine } from "../code.js";
import { illTyped, type Stakeholders } from "../errors.js";
import { uncatchable } from "../exceptions.js";
import type { Machine } from "../machine.js";
import type { Interface, InterfaceInstance, Template } from "../packages/definitions.js";
import type { PackageStore } from "../packages/store.js";
import { qualifiedName, typeOf } from "../packages/types.js";
import { ConversionError, convertValue } from "../values/convert.js";
import { asAny, asBool, asRecord } from "../values/expect.js";
import type { Value } from "../values/values.js";
import { preconditionViolated, translationFailed, validationFailed, wronglyTyped } from "./failures.js";
import { type MaintainedKey, maintainedKey, partiesIn } from "./keys.js";
import { valueOf } from "./ledger-value.js";
import type { Transaction } from "./transaction.js";

export const templateOf = (contract: StoredContract): Template => contract.template as Template;

/** The template of an interface's value. */
export const templateIn = (store: PackageStore, contract: Value): Template =>
  store.requireTemplate(asRecord(asAny(contract).value).type);

export function instanceIn(template: Template, implemented: Interface): InterfaceInstance {
  const instance = template.package.store.instanceOf(template, implemented);
  if (!instance) throw illTyped(`${qualifiedName(template)} does not implement ${qualifiedName(implemented)}`);
  return instance;
}

interface Roles {
  readonly signatories: readonly string[];
  readonly observers: readonly string[];
  readonly key?: MaintainedKey | undefined;
}

/** Checks a payload, and works out who has a stake in it. */
export function* rolesOf(machine: Machine, template: Template, payload: Value): Routine<Roles> {
  if (template.precondition && !asBool(yield [template.precondition, payload]))
    throw preconditionViolated(template, payload);
  if (template.agreement) yield [template.agreement, payload];
  const signatories = partiesIn(yield [template.signatories, payload]);
  const observers = template.observers ? partiesIn(yield [template.observers, payload]) : [];
  const key = template.key && (yield* maintainedKey(machine, template, yield [template.key.of, payload]));
  return { signatories, observers: observers.filter((party) => !signatories.includes(party)), key };
}

export function translatePayload(source: Template, target: Template, payload: Value, contractId?: string): Value {
  if (source === target) return payload;
  try {
    return convertValue(target.package.store, typeOf(target), payload);
  } catch (thrown) {
    throw thrown instanceof ConversionError
      ? translationFailed(contractId, source, target, payload, thrown.message)
      : thrown;
  }
}

/** The payload at another version of its template. Nothing else is checked, and no code runs. */
export const payloadAt = (contract: StoredContract, template: Template): Value =>
  translatePayload(templateOf(contract), template, valueOf(contract.value), contract.contractId);

type AnyRoles = Roles | StoredContract;

const stakeholdersIn = ({ signatories, observers, key }: AnyRoles): Stakeholders => ({
  signatories,
  observers,
  key: key && valueOf(key.value),
  maintainers: key?.maintainers,
});

const invariants: Readonly<Record<string, (roles: AnyRoles) => string | undefined>> = {
  signatories: ({ signatories }) => signatories.join(),
  observers: ({ observers }) => observers.join(),
  key: ({ key }) => key?.identity,
  maintainers: ({ key }) => key?.maintainers?.join(),
};

function* checkedPayload(machine: Machine, contract: StoredContract, target: Template): Routine {
  const [source, { contractId }] = [templateOf(contract), contract];
  const mayBeVersions =
    source.package.isUpgradable && target.package.isUpgradable && qualifiedName(source) === qualifiedName(target);
  if (source !== target && !mayBeVersions) throw wronglyTyped(contractId, source, target);
  const payload = payloadAt(contract, target);
  const roles = yield* uncatchable(machine, rolesOf(machine, target, payload));
  if (source === target) return payload;
  const changed = Object.keys(invariants).filter((name) => invariants[name](contract) !== invariants[name](roles));
  if (source.packageName !== target.packageName) changed.push("package name");
  if (changed.length === 0) return payload;
  throw validationFailed(
    contractId,
    source,
    target,
    stakeholdersIn(contract),
    stakeholdersIn(roles),
    changed.join(" and "),
  );
}

/** As Canton does, it runs the template's clauses once in each transaction that uses a contract. */
export function* payloadFor({ machine, checked }: Transaction, contract: StoredContract, template: Template): Routine {
  let versions = checked.get(contract);
  if (!versions) checked.set(contract, (versions = new Map()));
  let payload = versions.get(template);
  if (payload === undefined) versions.set(template, (payload = yield* checkedPayload(machine, contract, template)));
  return payload;
}
