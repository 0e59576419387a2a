import type { DisclosedContract } from "./options.js";

/** The four fields that disclose a contract, as the ledger and the wallet SDKs take them. */
export interface Disclosure {
  readonly createdEventBlob: string;
  readonly templateId?: string;
  readonly contractId?: string;
  readonly synchronizerId: string;
}

/**
 * What discloses a contract that was read with `includeCreatedEventBlob`, without its decoded fields.
 * @example await prepareExecute({ commands, disclosedContracts: contracts.map(disclose) });
 */
export function disclose(contract: DisclosedContract): Disclosure {
  const { createdEventBlob, templateId, contractId, synchronizerId = "" } = contract;
  if (!createdEventBlob) throw new TypeError("Read a contract with includeCreatedEventBlob to disclose it");
  return { createdEventBlob, templateId, contractId, synchronizerId };
}

/** Some releases of Canton refuse a contract that is disclosed twice. */
export const discloseOnce = (contracts: readonly DisclosedContract[]): Disclosure[] => [
  ...new Map(
    contracts.map((contract) => [contract.contractId ?? contract.createdEventBlob, disclose(contract)]),
  ).values(),
];
