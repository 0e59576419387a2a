import type { CodecOptions } from "./pass.js";
import type { ContractId } from "./scalars.js";

export interface InterfaceView {
  readonly interfaceId: string;
  readonly viewStatus?: { readonly code?: number; readonly message?: string } | null;
  readonly viewValue?: unknown;
}

/** What `fromEvent` reads of a v2 created event. The event types of other clients fit it. */
export interface CreatedEvent {
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName?: string | null;
  readonly createArgument?: unknown;
  readonly contractKey?: unknown;
  readonly signatories?: readonly string[] | null;
  readonly observers?: readonly string[] | null;
  readonly createdAt?: string;
  readonly createdEventBlob?: string | null;
  readonly offset?: number;
  readonly interfaceViews?: readonly InterfaceView[] | null;
}

export interface Contract<T, Payload = T> {
  readonly contractId: ContractId<T>;
  /** The template's fields, or the interface's view. */
  readonly payload: Payload;
  /** The id of the template that created the contract, with its package id. */
  readonly templateId: string;
  readonly signatories: readonly string[];
  readonly observers: readonly string[];
  readonly createdAt?: string;
  /** Present when it was asked for. It discloses the contract to another party's command. */
  readonly createdEventBlob?: string;
  readonly offset?: number;
  /** Where the client read it from a list or by its id. */
  readonly synchronizerId?: string;
}

export interface KeyedContract<T, K> extends Contract<T> {
  /** Absent where the event has none. */
  readonly key?: K;
}

/** A template or an interface: what the ledger can be asked for. */
export interface ContractType<C> {
  readonly templateId: string;
  /** Reads a v2 created event. Returns `undefined` for a contract of another kind. */
  fromEvent(event: CreatedEvent, options?: CodecOptions): C | undefined;
}

export function contractOf<T, Payload>(event: CreatedEvent, payload: Payload): Contract<T, Payload> {
  return {
    contractId: event.contractId as ContractId<T>,
    payload,
    templateId: event.templateId,
    signatories: event.signatories ?? [],
    observers: event.observers ?? [],
    createdAt: event.createdAt,
    createdEventBlob: event.createdEventBlob || undefined,
    offset: event.offset,
  };
}
