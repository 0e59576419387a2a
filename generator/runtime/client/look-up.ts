// One contract, by its id or by its key.
import type { Codec } from "../core/codec.js";
import type { ContractType, CreatedEvent, KeyedContract } from "../core/events.js";
import { identityOf } from "../core/key-identity.js";
import { isLedgerError } from "./errors.js";
import { eventFormatFor } from "./formats.js";
import { ledgerEnd, read } from "./http.js";
import { snapshot } from "./list.js";
import { advance, arrival, departure, type Ranks } from "./moves.js";
import type { LedgerOptions, ListOptions, ReadOptions } from "./options.js";
import { reportUnreadable } from "./reading.js";
import { updates } from "./updates.js";

interface Created {
  readonly createdEvent: CreatedEvent;
  readonly synchronizerId?: string;
}

export interface ContractEvents {
  readonly created?: Created | null;
  readonly archived?: { readonly archivedEvent: { readonly offset: number } } | null;
}

export const eventsRoute = "events/events-by-contract-id";

/** The ledger names the synchronizer on which a contract was created, so its moves since then are replayed. */
async function currentSynchronizer(
  ledger: LedgerOptions,
  { createdEvent: { contractId, offset }, synchronizerId }: Created,
  eventFormat: object,
  signal?: AbortSignal,
): Promise<string | undefined> {
  type Connected = { connectedSynchronizers?: { synchronizerId: string }[] };
  const { connectedSynchronizers } = await read<Connected>(ledger, "state/connected-synchronizers", undefined, signal);
  if (connectedSynchronizers?.length === 1 && connectedSynchronizers[0].synchronizerId === synchronizerId)
    return synchronizerId;

  const ranks: Ranks = new Map();
  const range = { after: offset, until: await ledgerEnd(ledger, signal), signal };
  for await (const { Reassignment } of updates(ledger, { includeReassignments: eventFormat }, range)) {
    for (const { JsAssignmentEvent: assigned, JsUnassignedEvent: unassigned } of Reassignment?.value.events ?? []) {
      const id = (assigned?.createdEvent ?? unassigned?.value)?.contractId;
      if (id === contractId && advance(ranks, id, assigned ? arrival(assigned) : departure(unassigned!.value)))
        synchronizerId = assigned?.target;
    }
  }
  return synchronizerId;
}

export async function contractById(
  ledger: LedgerOptions,
  type: ContractType<unknown>,
  contractId: string,
  options: ReadOptions,
): Promise<object | undefined> {
  const { signal } = options;
  const eventFormat = eventFormatFor(ledger, type, options);
  const { created, archived } = await read<ContractEvents>(
    ledger,
    eventsRoute,
    { contractId, eventFormat },
    signal,
  ).catch((thrown): ContractEvents => {
    if (isLedgerError(thrown) && thrown.kind === "contract-not-found") return {};
    throw thrown;
  });
  if (!created || archived) return undefined;
  let contract;
  try {
    contract = type.fromEvent(created.createdEvent, ledger);
  } catch (thrown) {
    // Even a failed view throws here, as `undefined` would say that the contract is archived.
    reportUnreadable(ledger, options, created.createdEvent, thrown as Error);
  }
  if (!contract) return undefined;
  // Where the moves cannot be read, as after pruning, no synchronizer is better than a wrong one.
  const synchronizerId = await currentSynchronizer(ledger, created, eventFormat, signal).catch(() =>
    signal?.throwIfAborted(),
  );
  return synchronizerId ? { ...contract, synchronizerId } : contract;
}

/** The API has no look-up by key, so this reads the template's list. */
export async function contractByKey(
  ledger: LedgerOptions,
  template: ContractType<unknown> & { readonly key: Codec<unknown> },
  key: unknown,
  options: ListOptions,
): Promise<object | undefined> {
  const codec = template.key;
  if (!codec) throw new TypeError(`${template.templateId} has no key`);
  const wanted = identityOf(codec.decode(codec.encode(key)), codec);
  const { contracts } = await snapshot(ledger, template, options);
  return (contracts as KeyedContract<unknown, unknown>[])
    .filter((contract) => "key" in contract && identityOf(contract.key, codec) === wanted)
    .sort((left, right) => left.offset! - right.offset!)
    .at(-1);
}
