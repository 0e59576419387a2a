// Asks the ledger what became of a command.
import { type LedgerError, refusal } from "./errors.js";
import { everythingOf, readersOf, withExercises } from "./formats.js";
import { itemsBetween, read, request } from "./http.js";
import { type ContractEvents, eventsRoute } from "./look-up.js";
import { type Completion, type Transaction, type Update } from "./messages.js";
import type { LedgerOptions, Parties } from "./options.js";

/** With the user, these make two submissions the same command. */
export interface CommandKey {
  readonly commandId: string;
  readonly actAs: readonly string[];
}

interface Item {
  readonly Completion?: { readonly value: Completion };
}

/** How many offsets the search goes back where the user's completions are too many for one list. */
const reach = 5000;

/** The completions of a command after an offset, and the offset after which none was missed. */
export async function searchCompletions(
  ledger: LedgerOptions,
  { commandId, actAs }: CommandKey,
  searchedAfter: number,
  signal?: AbortSignal,
): Promise<[completions: Completion[], searchedAfter: number]> {
  const get = <T>(route: string, body?: object): Promise<T> => request<T>(ledger, route, body, signal);
  const ask = (query: string, beginExclusive: number): Promise<Record<string, Item>[]> =>
    get(`commands/completions${query}`, { userId: ledger.userId, parties: actAs, beginExclusive });
  const partiesOf = (parties: Parties): string => readersOf({ actAs }, parties).join();
  const items: Item[] = [];
  try {
    for (const { completionResponse } of await ask("", searchedAfter)) items.push(completionResponse);
  } catch {
    // They are too many, or the start is pruned.
    const { offset } = await get<{ offset: number }>("state/ledger-end");
    const pruned = await get<{ participantPrunedUpToInclusive: number }>("state/latest-pruned-offsets");
    searchedAfter = Math.max(searchedAfter, offset - reach, pruned.participantPrunedUpToInclusive);
    for await (const item of itemsBetween(ask, searchedAfter, offset)) items.push(item);
  }
  const completions = items
    .flatMap((item) => item.Completion?.value ?? [])
    .filter((completion) => completion.commandId === commandId && partiesOf(completion) === partiesOf({}));
  return [completions, searchedAfter];
}

/** A completion's message has the form `CODE(category,correlation): cause`. */
export function rejectionOf({ message }: { readonly message: string }): LedgerError {
  const [code, category] = message.split(/[(,]/);
  return refusal({ code, cause: message.replace(/^.*?\): /, ""), errorCategory: +category });
}

export async function transactionAt(
  ledger: LedgerOptions,
  actAs: readonly string[],
  offset: number,
  signal?: AbortSignal,
): Promise<Transaction> {
  const body = { offset, updateFormat: { includeTransactions: withExercises(everythingOf(actAs)) } };
  const { update } = await read<{ update: Update }>(ledger, "updates/update-by-offset", body, signal);
  return update.Transaction!.value;
}

/** The command's transaction, if a refusal points to it: as its duplicate, or through a contract that it archived. */
export async function transactionBehind(
  ledger: LedgerOptions,
  { commandId, actAs }: CommandKey,
  { kind, detail }: Partial<LedgerError>,
  signal?: AbortSignal,
): Promise<Transaction | undefined> {
  let offset = Number(detail?.context?.completion_offset);
  const contractId = kind === "contract-not-found" && detail?.resources?.[0]?.[1];
  if (contractId) {
    const body = { contractId, eventFormat: everythingOf(actAs) };
    offset = (await request<ContractEvents>(ledger, eventsRoute, body, signal)).archived?.archivedEvent.offset ?? 0;
  }
  const transaction = offset > 0 ? await transactionAt(ledger, actAs, offset, signal) : undefined;
  return transaction?.commandId === commandId ? transaction : undefined;
}
