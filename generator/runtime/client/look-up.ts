// One contract, by its id or by its key.
import { checkContractId } from "../core/contract-ids.js";
import type { ContractType, CreatedEvent } from "../core/events.js";
import { isLedgerError } from "./errors.js";
import { eventFormatFor } from "./formats.js";
import { listActive, snapshot } from "./list.js";
import type { LedgerOptions, ListOptions, ReadOptions } from "./options.js";
import { readContracts } from "./reading.js";
import { read } from "./requests.js";

export interface ContractEvents {
  readonly created?: { readonly createdEvent: CreatedEvent } | null;
  readonly archived?: { readonly archivedEvent: { readonly offset: number } } | null;
}

/** It gives no events for a contract that is unknown, pruned or not visible. */
export async function eventsOf(
  ledger: LedgerOptions,
  contractId: string,
  eventFormat: object,
  signal?: AbortSignal,
): Promise<ContractEvents> {
  try {
    return await read(ledger, { route: "events/events-by-contract-id", body: { contractId, eventFormat }, signal });
  } catch (thrown) {
    if (isLedgerError(thrown) && thrown.kind === "contract-not-found") return {};
    throw thrown;
  }
}

/** The ledger names the synchronizer on which a contract was created. Only the list says where it is now. */
async function currentSynchronizer(
  ledger: LedgerOptions,
  contractId: string,
  eventFormat: object,
  signal?: AbortSignal,
): Promise<string | undefined> {
  type Connected = { connectedSynchronizers: { synchronizerId: string }[] };
  const [first, second] = (await read<Connected>(ledger, { route: "state/connected-synchronizers", signal }))
    .connectedSynchronizers;
  return (second ? (await listActive(ledger, eventFormat, { signal })).active.get(contractId) : first)?.synchronizerId;
}

export async function contractById(
  ledger: LedgerOptions,
  type: ContractType<unknown>,
  contractId: string,
  options: ReadOptions,
): Promise<object | undefined> {
  const { signal } = options;
  checkContractId("contractById", contractId);
  const eventFormat = eventFormatFor(ledger, type, options);
  const { created, archived } = await eventsOf(ledger, contractId, eventFormat, signal);
  if (!created || archived) return undefined;
  // Where that cannot be read, no synchronizer is better than a wrong one.
  const synchronizerId = await currentSynchronizer(ledger, contractId, eventFormat, signal).catch(
    () => void signal?.throwIfAborted(),
  );
  return readContracts(ledger, type, options, created.createdEvent, synchronizerId)[0];
}

export interface Keyed<C, Key> extends ContractType<C> {
  matchKey(key: Key): (contract: C) => boolean;
}

/** The API has no look-up by key, so this reads the template's list. */
export async function contractByKey(
  ledger: LedgerOptions,
  template: Keyed<unknown, unknown>,
  key: unknown,
  options: ListOptions,
): Promise<object | undefined> {
  const hasKey = template.matchKey(key);
  return (await snapshot(ledger, template, options)).contracts.filter(hasKey).pop();
}
