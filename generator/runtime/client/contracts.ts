import type { ContractType, CreatedEvent } from "../core/events.js";
import { isLedgerError } from "./errors.js";
import { eventFormatFor, readContract } from "./formats.js";
import { read, retrying } from "./http.js";
import type { LedgerOptions, ReadOptions } from "./options.js";
import { frames, mayReconnect } from "./socket.js";

interface Entry {
  readonly contractEntry?: {
    readonly JsActiveContract?: { readonly createdEvent: CreatedEvent; readonly synchronizerId?: string };
  };
}

interface Page {
  readonly activeContracts?: readonly Entry[];
  readonly nextPageToken?: string | null;
}

export interface Snapshot<C> {
  readonly contracts: C[];
  readonly offset: number;
}

/** Handles the answers with one of these statuses, and lets all others through. */
const onStatus =
  <T>(statuses: readonly number[], recover: () => Promise<T>) =>
  (thrown: unknown): Promise<T> =>
    isLedgerError(thrown) && statuses.includes(thrown.status ?? 0) ? recover() : Promise.reject(thrown);

export async function snapshot<C>(
  ledger: LedgerOptions,
  type: ContractType<C>,
  options: ReadOptions,
): Promise<Snapshot<C>> {
  const { signal } = options;
  const { offset = 0 } = await read<{ offset?: number }>(ledger, "state/ledger-end", undefined, signal);
  const query = { activeAtOffset: offset, eventFormat: eventFormatFor(ledger, type, options) };
  // Canton 3.3 requires the outer flag too.
  const listQuery = { ...query, verbose: false };

  const byPages = async (): Promise<Entry[]> => {
    const pages: Page[] = [];
    do
      pages.push(
        await read<Page>(
          ledger,
          "state/active-contracts-page",
          { ...query, pageToken: pages.at(-1)?.nextPageToken },
          signal,
        ),
      );
    while (pages.at(-1)!.nextPageToken);
    return pages.flatMap(({ activeContracts = [] }) => activeContracts);
  };
  const bySocket = async (): Promise<Entry[]> => {
    const entries: Entry[] = [];
    for await (const entry of frames<Entry>(ledger, "state/active-contracts", listQuery, signal)) entries.push(entry);
    return entries;
  };

  // No limit is sent, as the server would then cut the list without a word. Too long a list gives 413 instead.
  const entries = await read<Entry[]>(ledger, "state/active-contracts", listQuery, signal).catch(
    onStatus([413], () =>
      byPages().catch(onStatus([404, 405], () => retrying(ledger, bySocket, signal, mayReconnect))),
    ),
  );

  // A contract that is moving between synchronizers can be listed on both.
  const contracts = new Map<string, C>();
  for (const { contractEntry } of entries) {
    const { createdEvent, synchronizerId } = contractEntry?.JsActiveContract ?? {};
    if (createdEvent)
      contracts.set(createdEvent.contractId, { ...readContract(ledger, type, createdEvent), synchronizerId });
  }
  return { contracts: [...contracts.values()], offset };
}

export async function contractById<C>(
  ledger: LedgerOptions,
  type: ContractType<C>,
  contractId: string,
  options: ReadOptions,
): Promise<C | undefined> {
  type Events = { created?: { createdEvent: CreatedEvent; synchronizerId?: string } | null; archived?: unknown };
  try {
    const body = { contractId, eventFormat: eventFormatFor(ledger, type, options) };
    const { created, archived } = await read<Events>(ledger, "events/events-by-contract-id", body, options.signal);
    const contract = created && !archived ? type.fromEvent(created.createdEvent, ledger) : undefined;
    return contract && { ...contract, synchronizerId: created!.synchronizerId };
  } catch (thrown) {
    if (isLedgerError(thrown) && thrown.kind === "contract-not-found") return undefined;
    throw thrown;
  }
}
