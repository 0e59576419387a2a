// The parts of requests and answers that several calls share.
import type { ContractType, CreatedEvent } from "../core/events.js";
import type { LedgerOptions, Parties, ReadOptions } from "./options.js";

export interface ExercisedEvent {
  readonly nodeId: number;
  readonly lastDescendantNodeId: number;
  readonly choice: string;
  readonly exerciseResult?: unknown;
}

/** An event as the ledger sent it. It has one of the three members. */
export interface LedgerEvent {
  readonly CreatedEvent?: CreatedEvent & { readonly nodeId: number };
  readonly ArchivedEvent?: { readonly contractId: string };
  readonly ExercisedEvent?: ExercisedEvent;
}

export interface Transaction {
  readonly updateId: string;
  readonly commandId?: string;
  readonly offset: number;
  readonly events: readonly LedgerEvent[];
}

export interface Update {
  readonly update?: {
    readonly Transaction?: { readonly value: Transaction };
    readonly OffsetCheckpoint?: { readonly value: { readonly offset: number } };
  };
}

/** Those of the call if it names any, and else those of the client. */
export function readersOf(ledger: LedgerOptions, call: Parties): string[] {
  const { actAs = [], readAs = [] } = call.actAs || call.readAs ? call : ledger;
  return [...new Set([...actAs, ...readAs])].sort();
}

/** With no parties, it asks for what any party on the node sees. */
export function eventFormat(parties: readonly string[], identifierFilter: object): object {
  const filters = { cumulative: [{ identifierFilter }] };
  const filtersByParty = Object.fromEntries(parties.map((party) => [party, filters]));
  return { filtersByParty, filtersForAnyParty: parties.length > 0 ? undefined : filters, verbose: false };
}

export function eventFormatFor(ledger: LedgerOptions, type: ContractType<unknown>, options: ReadOptions): object {
  const { includeCreatedEventBlob = false } = options;
  const filter =
    "view" in type
      ? {
          InterfaceFilter: {
            value: { interfaceId: type.templateId, includeInterfaceView: true, includeCreatedEventBlob },
          },
        }
      : { TemplateFilter: { value: { templateId: type.templateId, includeCreatedEventBlob } } };
  return eventFormat(readersOf(ledger, options), filter);
}

/** The ledger has already filtered by type, so an event that is not recognised must not be dropped in silence. */
export function readContract<C>(ledger: LedgerOptions, type: ContractType<C>, event: CreatedEvent): C {
  const contract = type.fromEvent(event, ledger);
  if (!contract)
    throw new TypeError(
      `The ledger sent a ${event.templateId} for ${type.templateId}. Is the generated code out of date?`,
    );
  return contract;
}
