// What the rules of the ledger refuse, with Canton's codes and with the facts that a script's result shows.
import type { ContractKey, StoredContract, TypeName } from "./records.js";
import { Rejection } from "./rejection.js";

/** Why a transaction cannot use a contract. A node gives the same answer for most of them. */
export type Absence = "unknown" | "archived" | "consumed" | "hidden" | "future";

export type Reason =
  | {
      readonly kind: "authorization";
      readonly action: "create" | "exercise" | "fetch" | "lookUp" | "maintainers";
      readonly template: TypeName;
      readonly choice?: string | undefined;
      /** For a fetch, one of them is enough. It is empty where the model named nobody. */
      readonly required: readonly string[];
      readonly given: readonly string[];
    }
  | {
      readonly kind: "contract";
      readonly absence: Absence;
      readonly contractId: string;
      readonly contract: StoredContract | undefined;
    }
  | {
      readonly kind: "keyNotFound" | "keyHidden" | "duplicateKey";
      readonly template: TypeName;
      readonly key: ContractKey;
      readonly contract?: StoredContract | undefined;
    }
  | { readonly kind: "unknownParties"; readonly parties: readonly string[] }
  | { readonly kind: "effectfulRollback" };

/** No `try` in a choice can catch one. */
export class Refusal extends Rejection {
  constructor(
    readonly reason: Reason,
    ...answer: ConstructorParameters<typeof Rejection>
  ) {
    super(...answer);
  }
}

const interpreting = "Interpretation error: Error:";

type Unauthorized = Omit<Extract<Reason, { kind: "authorization" }>, "kind">;

function shortfall({ action, required, given }: Unauthorized): string {
  if (action === "maintainers") return `has maintainers ${required} which are not a subset of the signatories ${given}`;
  if (required.length === 0) return `has no ${action === "create" ? "signatories" : "controllers"}`;
  const needed = action === "fetch" ? `one of the stakeholders ${required}` : `authorizers ${required}`;
  return `requires ${needed}, but only ${given} were given`;
}

export function unauthorized(nodeId: number, facts: Unauthorized): Refusal {
  const subject = [facts.template.idWithPackageId, facts.choice].filter(Boolean).join(", choice ");
  const cause = `${interpreting} node NodeId(${nodeId}) (${subject}) ${shortfall(facts)}`;
  return new Refusal({ kind: "authorization", ...facts }, "DAML_AUTHORIZATION_ERROR", 8, cause);
}

export function absent(absence: Absence, contractId: string, contract?: StoredContract): Refusal {
  const reason = { kind: "contract", absence, contractId, contract } as const;
  const resources: [string, string][] = [["ErrorResource(CONTRACT_ID)", contractId]];
  if (absence === "consumed") {
    const cause = `${interpreting} Update failed due to fetch of an inactive contract ${contractId}. This transaction has consumed it.`;
    return new Refusal(reason, "CONTRACT_NOT_ACTIVE", 11, cause, { resources });
  }
  const cause = `Contract could not be found with id ${contractId}`;
  return new Refusal(reason, "CONTRACT_NOT_FOUND", 11, cause, { resources });
}

/** An id has no suffix, or one of a version that Canton knows. */
const idOfKnownVersion = /^(00.{64}(ca1[012]1220.{64})?|01.{24}([08]0.*)?)$/;

/** Canton does not look for a contract with any other id, but stops with an internal error. */
export function unknownIdVersion(thrown: unknown): Rejection | undefined {
  const reason = thrown instanceof Refusal ? thrown.reason : undefined;
  if (reason?.kind !== "contract" || idOfKnownVersion.test(reason.contractId)) return undefined;
  const cause = `The contract id ${reason.contractId} has a suffix that no version of Canton gives.`;
  return new Rejection("LEDGER_API_INTERNAL_ERROR", 4, cause);
}

export function inactiveInputs(contracts: readonly StoredContract[]): Rejection {
  const resources = contracts.map(({ contractId }) => ["ErrorResource(CONTRACT_ID)", contractId]);
  const cause = "Rejected transaction is referring to inactive contracts";
  return new Rejection("LOCAL_VERDICT_INACTIVE_CONTRACTS", 11, cause, { resources });
}

const keyText = (template: TypeName, key: ContractKey): string =>
  `the key ${JSON.stringify(key.value.json)} of ${template.id}`;

export function keyNotFound(template: TypeName, key: ContractKey, hidden?: StoredContract): Refusal {
  const reason = { kind: hidden ? "keyHidden" : "keyNotFound", template, key, contract: hidden } as const;
  const cause = `${interpreting} No active contract that the submitters can see has ${keyText(template, key)}`;
  return new Refusal(reason, "CONTRACT_KEY_NOT_FOUND", 11, cause);
}

export function duplicateKey(template: TypeName, key: ContractKey, contract: StoredContract): Refusal {
  const cause = `${interpreting} An active contract already has ${keyText(template, key)}`;
  return new Refusal({ kind: "duplicateKey", template, key, contract }, "DUPLICATE_CONTRACT_KEY", 10, cause);
}

export function unknownParties(parties: readonly string[]): Refusal {
  const cause = "The participant is not connected to any synchronizer where the given informees are known.";
  const context = { unknownInformees: `Set(${parties.join(", ")})` };
  return new Refusal({ kind: "unknownParties", parties }, "UNKNOWN_INFORMEES", 11, cause, { context });
}

export function effectfulRollback(): Refusal {
  const cause = `${interpreting} An exception was caught after its try block had created or archived a contract, which cannot be rolled back`;
  return new Refusal({ kind: "effectfulRollback" }, "DAML_EFFECTFUL_ROLLBACK_ERROR", 8, cause);
}
