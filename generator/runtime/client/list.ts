// The active contracts at one offset.
import { eventFormatFor, type Types } from "./formats.js";
import { ledgerEnd, onStatus, read } from "./http.js";
import type { Active, ListEntry } from "./messages.js";
import { advance, arrival, type Ranks } from "./moves.js";
import type { LedgerOptions, ListOptions } from "./options.js";
import { type Identified, readContracts } from "./reading.js";
import { retrying } from "./retry.js";
import { frames } from "./socket.js";

interface Page {
  readonly activeContracts?: readonly ListEntry[];
  readonly nextPageToken?: string | null;
}

function listEntries(
  ledger: LedgerOptions,
  eventFormat: object,
  activeAtOffset: number,
  signal?: AbortSignal,
): Promise<ListEntry[]> {
  const route = "state/active-contracts";
  const query = { activeAtOffset, eventFormat };
  // Canton 3.3 requires the outer flag too.
  const listQuery = { ...query, verbose: false };

  const byPages = async (): Promise<ListEntry[]> => {
    const pages: Page[] = [];
    do pages.push(await read(ledger, `${route}-page`, { ...query, pageToken: pages.at(-1)?.nextPageToken }, signal));
    while (pages.at(-1)!.nextPageToken);
    return pages.flatMap(({ activeContracts = [] }) => activeContracts);
  };
  const bySocket = async (): Promise<ListEntry[]> => {
    const entries: ListEntry[] = [];
    for await (const entry of frames<ListEntry>(ledger, route, listQuery, signal)) entries.push(entry);
    return entries;
  };

  // No limit is sent, as the server would then cut the list without a word. Too long a list gives 413 instead.
  return read<ListEntry[]>(ledger, route, listQuery, signal).catch(
    onStatus([413], () => byPages().catch(onStatus([404, 405], () => retrying(ledger, bySocket, signal)))),
  );
}

interface Listed {
  /** By contract id. */
  readonly active: Map<string, Active>;
  readonly offset: number;
  readonly ranks: Ranks;
}

export async function listActive(
  ledger: LedgerOptions,
  eventFormat: object,
  { activeAtOffset, signal }: ListOptions,
): Promise<Listed> {
  const offset = activeAtOffset ?? (await ledgerEnd(ledger, signal));
  const active = new Map<string, Active>();
  const ranks: Ranks = new Map();
  // A contract that is moving can be listed on both synchronizers, or on neither.
  for (const { contractEntry } of await listEntries(ledger, eventFormat, offset, signal)) {
    const entry = contractEntry?.JsActiveContract;
    if (entry && advance(ranks, entry.createdEvent.contractId, arrival(entry)))
      active.set(entry.createdEvent.contractId, entry);
  }
  return { active, offset, ranks };
}

export async function snapshot(
  ledger: LedgerOptions,
  types: Types,
  options: ListOptions,
): Promise<Listed & { readonly contracts: Identified[] }> {
  const listed = await listActive(ledger, eventFormatFor(ledger, types, options), options);
  const contracts = [...listed.active.values()].flatMap(({ createdEvent, synchronizerId }) =>
    readContracts(ledger, types, options, createdEvent, synchronizerId),
  );
  return { ...listed, contracts };
}
