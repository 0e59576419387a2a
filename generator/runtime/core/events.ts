import type { CodecOptions } from "./pass.js";
import type { ContractId } from "./scalars.js";

export interface InterfaceView {
  readonly interfaceId: string;
  readonly viewStatus?:
    { readonly code?: number | undefined; readonly message?: string | undefined } | null | undefined;
  readonly viewValue?: unknown;
}

/** What `fromEvent` reads of a v2 created event. The event types of other clients fit it. */
export interface CreatedEvent {
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName?: string | null | undefined;
  readonly createArgument?: unknown;
  readonly contractKey?: unknown;
  readonly signatories?: readonly string[] | null | undefined;
  readonly observers?: readonly string[] | null | undefined;
  readonly createdAt?: string | undefined;
  readonly createdEventBlob?: string | null | undefined;
  readonly offset?: number | undefined;
  readonly interfaceViews?: readonly InterfaceView[] | null | undefined;
}

/** What a choice's `fromEvent` reads of a v2 exercised event. The event types of other clients fit it. */
export interface ExercisedEvent {
  readonly contractId: string;
  readonly templateId: string;
  readonly packageName?: string | null | undefined;
  readonly interfaceId?: string | null | undefined;
  readonly choice: string;
  readonly choiceArgument?: unknown;
  readonly exerciseResult?: unknown;
}

/** One exercise of a choice. */
export interface Exercise<T, Argument, Result> {
  readonly contractId: ContractId<T>;
  readonly argument: Argument;
  readonly result: Result;
}

/** Immer's `Draft` makes a `readonly string[]` mutable, and then refuses one. The draft of this type takes one. */
export interface ReadonlyParties extends ReadonlyArray<string> {
  readonly push?: never;
}

/** A `readonly string[]` that goes into a Redux slice with no cast. */
export type Parties = readonly string[] | ReadonlyParties;

export interface Contract<T, Payload = T> {
  readonly contractId: ContractId<T>;
  /** The template's fields, or the interface's view. */
  readonly payload: Payload;
  /** The id of the template that created the contract, with its package id. */
  readonly templateId: string;
  readonly signatories: Parties;
  readonly observers: Parties;
  readonly createdAt?: string;
  /** Present when it was asked for. It discloses the contract to another party's command. */
  readonly createdEventBlob?: string;
  readonly offset?: number;
  /** Where the contract is now. Absent where the ledger did not say. */
  readonly synchronizerId?: string;
}

export interface KeyedContract<T, K> extends Contract<T> {
  /** Absent where the event has none. */
  readonly key?: K;
}

/** A template or an interface: what the ledger can be asked for. */
export interface ContractType<C> {
  readonly templateId: string;
  /**
   * Reads a v2 created event. Returns `undefined` for a contract of another kind.
   * @example const shipment = Shipment.fromEvent(event)?.payload;
   */
  fromEvent(event: CreatedEvent, options?: CodecOptions): C | undefined;
}

/** What the event lacks is left out, as JSON has no `undefined`. */
export function contractOf<T, Payload>(event: CreatedEvent, payload: Payload): Contract<T, Payload> {
  const { createdAt, createdEventBlob, offset } = event;
  return {
    contractId: event.contractId as ContractId<T>,
    payload,
    templateId: event.templateId,
    signatories: event.signatories ?? [],
    observers: event.observers ?? [],
    ...(createdAt && { createdAt }),
    ...(createdEventBlob && { createdEventBlob }),
    ...(offset !== undefined && { offset }),
  };
}
