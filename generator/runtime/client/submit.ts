import { newCommandId } from "./command-ids.js";
import { refusal } from "./errors.js";
import { everythingOf, withExercises } from "./formats.js";
import { request } from "./http.js";
import type { Transaction } from "./messages.js";
import type { DisclosedContract, LedgerOptions, SubmitOptions } from "./options.js";
import { settle, unreadableResult } from "./outcome.js";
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
function discloseOnce(contracts: readonly DisclosedContract[]): Disclosure[] {
  const seen = new Set<string | undefined>();
  return contracts.map(disclose).filter(({ createdEventBlob, contractId }) => {
    const isNew = !seen.has(createdEventBlob) && !(contractId && seen.has(contractId));
    seen.add(createdEventBlob).add(contractId);
    return isNew;
  });
}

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

/**
 * How commands reach the ledger. It is called once for a transaction, and gives the function that makes one try.
 * That calls `onSend` at the point after which the command may commit.
 */
export type Sender = (
  ledger: LedgerOptions,
  envelope: Envelope,
  signal?: AbortSignal,
) => (submissionId: string, onSend: () => void) => Promise<Transaction>;

export const sendToNode: Sender = (ledger, envelope, signal) => async (submissionId, onSend) => {
  const body = {
    commands: { ...envelope, submissionId },
    transactionFormat: withExercises(everythingOf(envelope.actAs)),
  };
  const route = "commands/submit-and-wait-for-transaction";
  const { transaction } = await request<{ transaction?: Transaction }>(ledger, route, body, signal, onSend);
  if (!transaction) throw new TypeError("The answer has no transaction");
  return transaction;
};

export async function transact(
  ledger: LedgerOptions,
  sender: Sender,
  commands: readonly AnyCommand[],
  options: SubmitOptions,
): Promise<Committed<unknown[]>> {
  const { commandId = newCommandId(), actAs = ledger.actAs, readAs = ledger.readAs, signal } = options;
  if (!actAs?.length) throw new TypeError("Pass actAs, to the call or to createLedger");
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
  const isCallersId = options.commandId !== undefined;
  const send = sender(ledger, envelope, signal);
  const { transaction, isRecovered, duplicate } = await settle(ledger, { commandId, actAs, isCallersId, signal, send });

  const { updateId, offset, events } = transaction;
  if (isRecovered && isCallersId && !isMadeBy(commands, transaction))
    throw (
      duplicate ?? refusal({ code: "DUPLICATE_COMMAND", cause: `Other commands committed under the id ${commandId}` })
    );
  let committed;
  try {
    committed = { results: resultsOf(ledger, commands, transaction), commandId, updateId, offset, events };
  } catch (thrown) {
    throw duplicate ?? unreadableResult(commandId, updateId, thrown);
  }
  if (duplicate) throw Object.assign(duplicate, { committed });
  return committed;
}
