// The active contracts at one offset.
import { type LedgerError, withHint } from "./errors.js";
import { eventFormatFor, type Types } from "./formats.js";
import { frames } from "./frames.js";
import type { Active, ListEntry } from "./messages.js";
import { advance, arrival, type Ranks } from "./moves.js";
import { offsetOption } from "./offsets.js";
import type { LedgerOptions, ListOptions } from "./options.js";
import { allPages } from "./paging.js";
import { type Identified, readContracts } from "./reading.js";
import { isMissingRoute, ledgerEnd, read } from "./requests.js";
import { isListTooLong, retrying } from "./retry.js";

const noPagesHint =
  "The list is too long for one answer, and this node has no pages, which Canton has from 3.5.10 on. " +
  "Without them the list needs a WebSocket to the node.";

async function listEntries(
  ledger: LedgerOptions,
  eventFormat: object,
  activeAtOffset: number,
  signal?: AbortSignal,
): Promise<ListEntry[]> {
  const route = "state/active-contracts";
  const query = { activeAtOffset, eventFormat };
  // Canton 3.3 requires the outer flag too.
  const call = { route, body: { ...query, verbose: false }, signal };

  const byPages = async (): Promise<ListEntry[]> => {
    const pages = await allPages<{ activeContracts?: readonly ListEntry[] }>((pageToken) =>
      read(ledger, { route: `${route}-page`, body: { ...query, pageToken }, signal }),
    );
    return pages.flatMap(({ activeContracts = [] }) => activeContracts);
  };
  const byStream = async (): Promise<ListEntry[]> => {
    const entries: ListEntry[] = [];
    for await (const entry of frames<ListEntry>(ledger, call)) entries.push(entry);
    return entries;
  };

  let tooLong;
  try {
    // No limit is sent, as the node would then cut the list without a word.
    return await read(ledger, call);
  } catch (thrown) {
    if (!isListTooLong(thrown)) throw thrown;
    tooLong = thrown as LedgerError;
  }
  try {
    return await byPages();
  } catch (thrown) {
    if (!isMissingRoute(thrown)) throw thrown;
  }
  try {
    return await retrying(ledger, byStream, signal);
  } catch (thrown) {
    throw isMissingRoute(thrown) ? withHint(tooLong, noPagesHint) : thrown;
  }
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
  const offset = offsetOption("activeAtOffset", activeAtOffset) ?? (await ledgerEnd(ledger, signal));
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
