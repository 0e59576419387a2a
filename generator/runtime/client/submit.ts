import { newCommandId } from "./command-ids.js";
import { refusal } from "./errors.js";
import { everythingOf, withExercises } from "./formats.js";
import { request } from "./http.js";
import type { Transaction } from "./messages.js";
import type { DisclosedContract, LedgerOptions, SubmitOptions } from "./options.js";
import { type Send, settle, unreadableResult } from "./outcome.js";
import { type AnyCommand, type Committed, isMadeBy, resultsOf } from "./results.js";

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
const discloseOnce = (contracts: readonly DisclosedContract[]): Disclosure[] => [
  ...new Map(
    contracts.map((contract) => [contract.contractId ?? contract.createdEventBlob, disclose(contract)]),
  ).values(),
];

/** The commands of one transaction, and all that the API takes beside them. */
export interface Envelope {
  readonly commands: readonly AnyCommand[];
  readonly commandId: string;
  readonly actAs: readonly string[];
  readonly readAs?: readonly string[];
  readonly userId?: string;
  readonly workflowId?: string;
  readonly synchronizerId?: string;
  readonly disclosedContracts?: readonly Disclosure[];
  readonly packageIdSelectionPreference?: readonly string[];
}

/** How commands reach the ledger. It is called once for a transaction, and gives the function that makes one try. */
export type Sender = (ledger: LedgerOptions, envelope: Envelope, signal?: AbortSignal) => Send;

export const sendToNode: Sender = (ledger, envelope, signal) => async (submissionId, onSend) => {
  const body = {
    commands: { ...envelope, submissionId },
    transactionFormat: withExercises(everythingOf(envelope.actAs)),
  };
  const route = "commands/submit-and-wait-for-transaction";
  const { transaction } = await request<{ transaction?: Transaction }>(ledger, route, body, signal, onSend);
  if (!transaction) throw new TypeError("Expected a transaction");
  return transaction;
};

export async function transact(
  ledger: LedgerOptions,
  sender: Sender,
  commands: readonly AnyCommand[],
  options: SubmitOptions,
): Promise<Committed<unknown[]>> {
  const { commandId = newCommandId(), actAs = ledger.actAs, readAs = ledger.readAs, signal } = options;
  if (!actAs?.length) throw new TypeError("Pass actAs");
  const { workflowId, synchronizerId, disclosedContracts, packageIdSelectionPreference } = options;
  const envelope = {
    commands,
    commandId,
    actAs,
    readAs,
    userId: ledger.userId,
    workflowId,
    synchronizerId,
    disclosedContracts: disclosedContracts && discloseOnce(disclosedContracts),
    packageIdSelectionPreference,
  };
  const checkEarlier = (earlier: Transaction): void => {
    if (!isMadeBy(commands, earlier))
      throw refusal({ code: "DUPLICATE_COMMAND", cause: `Command ${commandId} committed other commands` });
  };
  const send = sender(ledger, envelope, signal);
  const transaction = await settle(ledger, envelope, send, signal, options.commandId ? checkEarlier : undefined);

  const { updateId, offset, events } = transaction;
  try {
    return { results: resultsOf(ledger, commands, transaction), commandId, updateId, offset, events };
  } catch (thrown) {
    throw unreadableResult(commandId, updateId, thrown);
  }
}
