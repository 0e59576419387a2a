// What a transaction would do, in the form that is shown to a signer.
import { bytesToHex } from "@noble/hashes/utils";
import type { Draft } from "../../runtime/memory/draft.js";
import type { Access, ContractKey, StoredContract, TransactionNode, TypeName } from "../../runtime/memory/records.js";
import { generatedChoice, type KnownType } from "../../runtime/memory/rule-book.js";
import { blobOf } from "../../runtime/memory/submission-checks.js";
import { fromBase64 } from "../bytes.js";
import { hashOf, int32, string } from "./hashing.js";
import type { InputContract, OnContract, PreparedCreate, PreparedKey, PreparedNode } from "./transaction.js";
import { hashOfValue } from "./transaction-hash.js";
import { typedValue } from "./typed-values.js";

const sorted = (parties: readonly string[] = []): string[] => [...new Set(parties)].sort();

/** Only a type that runs by the rules of `simulate` has one. */
const generatedOf = (type: TypeName): KnownType["generated"] => (type as Partial<KnownType>).generated;

/** The contracts that the transaction uses and does not create, by id. */
export function inputsOf({ nodes }: Draft): StoredContract[] {
  const used = nodes.flatMap((node) => ("contract" in node ? [node.contract] : "found" in node ? node.found : []));
  const inputs = [...new Set(used)].filter(({ steps }) => steps.length > 0);
  return inputs.sort((left, right) => (left.contractId < right.contractId ? -1 : 1));
}

/** The same commands give the same description under the same `uuid`, whatever ids their contracts would get. */
export function describeDraft(draft: Draft, uuid: string): { roots: PreparedNode[]; inputContracts: InputContract[] } {
  const seedOf = ({ nodeId }: TransactionNode): Uint8Array => hashOf(string(uuid), int32(nodeId));
  const localIds = new Map<string, string>();
  for (const node of draft.nodes)
    if (node.kind === "create") localIds.set(node.contract.contractId, `00${bytesToHex(hashOf(seedOf(node)))}`);
  const rename = (contractId: string): string => localIds.get(contractId) ?? contractId;

  const keyOf = (template: TypeName, key: ContractKey): PreparedKey => {
    const value = typedValue(key.value, generatedOf(template)?.key, rename);
    const { packageName, idWithPackageId: templateId } = template;
    return { packageName, templateId, value, hash: hashOfValue(value), maintainers: sorted(key.maintainers) };
  };
  const on = (contract: StoredContract, template = contract.template): OnContract => ({
    contractId: rename(contract.contractId),
    packageName: template.packageName,
    templateId: template.idWithPackageId,
    signatories: sorted(contract.signatories),
    stakeholders: sorted(contract.stakeholders),
    key: contract.key && keyOf(template, contract.key),
  });
  const createOf = (contract: StoredContract): PreparedCreate => ({
    kind: "create",
    ...on(contract),
    argument: typedValue(contract.value, generatedOf(contract.template) as never, rename),
  });
  const use = (
    contract: StoredContract,
    { template, viaInterface, byKey = false }: Access,
    parties: readonly string[],
  ) =>
    ({
      ...on(contract, template),
      actingParties: sorted(parties),
      interfaceId: viaInterface?.idWithPackageId,
      byKey,
    }) as const;

  function describe(node: TransactionNode): PreparedNode {
    switch (node.kind) {
      case "create":
        return { ...createOf(node.contract), seed: seedOf(node) };
      case "fetch":
        return { kind: "fetch", ...use(node.contract, node.access, node.actingParties) };
      case "rollback":
        return { kind: "rollback", children: node.children.map(describe) };
      case "lookUp": {
        const found = node.found.map(({ contractId }) => rename(contractId));
        return { kind: "lookUp", key: keyOf(node.template, node.key), exhaustive: found.length === 0, found };
      }
      case "exercise": {
        const { call, contract, result } = node;
        const codecs = generatedChoice((call.viaInterface ?? contract.template) as KnownType, call.choice);
        return {
          kind: "exercise",
          ...use(contract, call, node.actingParties),
          seed: seedOf(node),
          choice: call.choice,
          argument: typedValue(call.argument, codecs?.argument, rename),
          consuming: call.consuming,
          result: result && typedValue(result, codecs?.result, rename),
          choiceObservers: sorted(call.observers),
          children: node.children.map(describe),
        };
      }
    }
  }

  const inputContracts = inputsOf(draft).map((contract) => ({
    create: createOf(contract),
    createdAt: contract.createdAt,
    eventBlob: fromBase64(blobOf(contract)),
  }));
  return { roots: draft.roots.map(describe), inputContracts };
}
