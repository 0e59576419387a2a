// Asks the ledger what became of a command.
import { isLedgerError, type LedgerError, refusal } from "./errors.js";
import { everythingOf, withExercises } from "./formats.js";
import { onStatus, read, readStart, request } from "./http.js";
import { type ContractEvents, eventsRoute } from "./look-up.js";
import { type Completion, offsetOf, type Transaction, type Update } from "./messages.js";
import type { LedgerOptions } from "./options.js";

/** With the user, these make two submissions the same command. */
export interface CommandKey {
  readonly commandId: string;
  readonly actAs: readonly string[];
}

interface Item {
  readonly completionResponse?: { readonly Completion?: { readonly value: Completion } };
}

export interface Search {
  readonly completions: Completion[];
  /** Nothing after this offset was missed. */
  readonly searchedAfter: number;
}

const route = "commands/completions";

/** Bounds the search through a busy user's past. */
const mostPages = 20;

const asSet = (actAs: readonly string[]): string => [...new Set(actAs)].sort().join();

/** The completions of a command after an offset. The API only reads forwards, and the command is most likely recent. */
export async function searchCompletions(
  ledger: LedgerOptions,
  { commandId, actAs }: CommandKey,
  floor: number,
  signal?: AbortSignal,
): Promise<Search> {
  const get = <T>(path: string, body?: object): Promise<T> => request<T>(ledger, path, body, signal);
  const after = (beginExclusive: number) => (path: string) =>
    get<Item[]>(path, { userId: ledger.userId, parties: actAs, beginExclusive });
  const completions: Completion[] = [];
  const collect = (items: readonly Item[]): void => {
    for (const { completionResponse } of items) {
      const completion = completionResponse?.Completion?.value;
      if (completion?.commandId === commandId && asSet(completion.actAs ?? actAs) === asSet(actAs))
        completions.push(completion);
    }
  };

  let searchedAfter = floor;
  const inGrowingWindows = async (): Promise<void> => {
    ({ offset: searchedAfter } = await get<{ offset: number }>("state/ledger-end"));
    for (let span = 200, pages = 0; searchedAfter > floor && !completions.some(isSuccess); span *= 3) {
      const start = Math.max(floor, searchedAfter - span);
      for (let reached = start; reached < searchedAfter;) {
        if (pages++ >= mostPages) return;
        const { items, limit } = await readStart(after(reached), route);
        collect(items);
        reached = items.length < limit ? Infinity : offsetOf(items.at(-1)!.completionResponse);
      }
      searchedAfter = start;
    }
  };
  const search = (): Promise<void> => after(floor)(route).then(collect, onStatus([413], inGrowingWindows));

  await search().catch(async (thrown: unknown) => {
    if (!isLedgerError(thrown) || !thrown.detail?.code.includes("PRUNED")) throw thrown;
    type Pruned = { participantPrunedUpToInclusive: number };
    searchedAfter = floor = (await get<Pruned>("state/latest-pruned-offsets")).participantPrunedUpToInclusive;
    return search();
  });
  return { completions, searchedAfter };
}

export const isSuccess = ({ status }: Completion): boolean => !status?.code;

/** A completion's message has the form `CODE(category,correlation): cause`. */
export function rejectionOf({ status }: Completion): LedgerError {
  const [, code = "NA", category, cause = status!.message] = /^(\w+)\((\d+),\w*\): (.*)/s.exec(status!.message) ?? [];
  return refusal({ code, cause, errorCategory: +category || undefined, grpcCodeValue: status!.code });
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
  { kind, detail }: LedgerError,
  signal?: AbortSignal,
): Promise<Transaction | undefined> {
  let offset = Number(detail?.context?.completion_offset);
  const contractId = kind === "contract-not-found" && detail.resources?.[0]?.[1];
  if (contractId) {
    const body = { contractId, eventFormat: everythingOf(actAs) };
    offset = (await request<ContractEvents>(ledger, eventsRoute, body, signal)).archived?.archivedEvent.offset ?? 0;
  }
  const transaction = offset > 0 ? await transactionAt(ledger, actAs, offset, signal) : undefined;
  return transaction?.commandId === commandId ? transaction : undefined;
}
