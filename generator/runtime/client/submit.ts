import { type Command, resultReaderOf } from "../core/commands.js";
import { isLedgerError, type LedgerError, ledgerError } from "./errors.js";
import { eventFormat, type LedgerEvent, type Transaction, type Update } from "./formats.js";
import { read, request, retrying } from "./http.js";
import type { LedgerOptions, SubmitOptions } from "./options.js";

export interface Committed<Results> {
  /** One for each command. */
  readonly results: Results;
  readonly commandId: string;
  readonly updateId: string;
  readonly offset: number;
  /** Every event that the submitting parties see, for `fromEvent`. */
  readonly events: readonly LedgerEvent[];
}

/** `randomUUID` is missing on pages that are not served over HTTPS. */
const randomId = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Each command leaves one root event, in order, and a create-and-exercise two. */
function resultsOf(ledger: LedgerOptions, commands: readonly Command[], { events }: Transaction): unknown[] {
  let lastDescendant = -1;
  const roots = events.filter(({ CreatedEvent, ExercisedEvent }) => {
    const nodeId = (CreatedEvent ?? ExercisedEvent)?.nodeId ?? 0;
    if (nodeId <= lastDescendant) return false;
    lastDescendant = ExercisedEvent?.lastDescendantNodeId ?? nodeId;
    return true;
  });
  return commands.map((command) => {
    if ("CreateCommand" in command) return roots.shift()!.CreatedEvent!.contractId;
    if ("CreateAndExerciseCommand" in command) roots.shift();
    const [body] = Object.values(command) as { choice: string }[];
    const { choice, exerciseResult } = roots.shift()!.ExercisedEvent!;
    if (choice !== body.choice) throw new TypeError(`Expected ${body.choice}, got ${choice}`);
    const reader = resultReaderOf(body);
    return reader ? reader.decode(exerciseResult, ledger) : exerciseResult;
  });
}

/** Whether the command might have committed, or still might, despite this failure. */
function leavesDoubt(failure: unknown): boolean {
  if (!isLedgerError(failure)) return true;
  const { detail, status = 500 } = failure;
  if (detail?.code === "SUBMISSION_ALREADY_IN_FLIGHT") return true;
  return (
    !detail?.definiteAnswer &&
    (status >= 500 || status === 408 || status === 499 || [1, 3].includes(detail?.errorCategory ?? 0))
  );
}

/** A retry that meets its own first try has succeeded. The ledger says at which offset, so the transaction can be read. */
async function committedEarlier(
  ledger: LedgerOptions,
  duplicate: LedgerError,
  commandId: string,
  format: object,
  signal?: AbortSignal,
): Promise<Transaction> {
  const offset = Number(duplicate.detail?.context?.completion_offset);
  const body = { offset, updateFormat: { includeTransactions: format } };
  const found =
    offset > 0
      ? await read<Update>(ledger, "updates/update-by-offset", body, signal).catch(() => undefined)
      : undefined;
  const transaction = found?.update?.Transaction?.value;
  if (transaction?.commandId !== commandId) throw duplicate;
  return transaction;
}

export async function transact(
  ledger: LedgerOptions,
  commands: readonly Command[],
  options: SubmitOptions,
): Promise<Committed<unknown[]>> {
  const { commandId = randomId(), actAs = ledger.actAs, readAs = ledger.readAs, signal } = options;
  if (!actAs?.length) throw new TypeError("Pass actAs, to the call or to createLedger");
  const disclosedContracts = options.disclosedContracts?.map(
    ({ createdEventBlob, templateId, contractId, synchronizerId = "" }) => {
      if (!createdEventBlob) throw new TypeError("Read a contract with includeCreatedEventBlob to disclose it");
      return { createdEventBlob, templateId, contractId, synchronizerId };
    },
  );
  const { workflowId, synchronizerId, packageIdSelectionPreference } = options;
  const envelope = {
    commands,
    commandId,
    actAs,
    readAs,
    userId: ledger.userId,
    workflowId,
    synchronizerId,
    disclosedContracts,
    packageIdSelectionPreference,
  };
  const transactionFormat = {
    eventFormat: eventFormat(actAs, { WildcardFilter: { value: { includeCreatedEventBlob: false } } }),
    transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
  };

  let inDoubt = false;
  const attempt = async (): Promise<Transaction> => {
    let sent = false;
    try {
      const body = { commands: { ...envelope, submissionId: randomId() }, transactionFormat };
      const { transaction } = await request<{ transaction?: Transaction }>(
        ledger,
        "commands/submit-and-wait-for-transaction",
        body,
        signal,
        () => (sent = true),
      );
      if (!transaction) throw new TypeError("The answer has no transaction");
      return transaction;
    } catch (thrown) {
      inDoubt ||= sent && leavesDoubt(thrown);
      throw thrown;
    }
  };

  const transaction = await retrying(ledger, attempt, signal).catch((thrown: unknown) => {
    // After a doubtful try even a refusal proves nothing: that try may have consumed the contract.
    if (!inDoubt) throw thrown;
    const failure = isLedgerError(thrown) ? thrown : undefined;
    if (failure?.kind === "duplicate-command")
      return committedEarlier(ledger, failure, commandId, transactionFormat, signal);
    throw ledgerError(
      `Command ${commandId} may or may not have committed`,
      { kind: "unknown-outcome", commandId, detail: failure?.detail },
      thrown,
    );
  });

  const { updateId, offset, events } = transaction;
  try {
    return { results: resultsOf(ledger, commands, transaction), commandId, updateId, offset, events };
  } catch (thrown) {
    throw ledgerError(
      `Command ${commandId} committed, but its result cannot be read`,
      { kind: "unreadable-result", commandId, updateId },
      thrown,
    );
  }
}
