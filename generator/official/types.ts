// The type names that generated declarations use, defined on `@daml/types`.
// They ship as the layer's only declarations, in syntax that the TypeScript 3.8 of Daml 2's app template can read.
import type * as damlTypes from "@daml/types";

export type {
  Bool,
  ContractId,
  Date,
  Decimal,
  Int,
  List,
  Map,
  Numeric,
  Optional,
  Party,
  Text,
  TextMap,
  Time,
  Unit,
} from "@daml/types";

/** For generated scripts, which are not type-checked. The exact types of these would need the runtime's declarations. */
type Builder = (...args: unknown[]) => unknown;
export declare const contractInterface: Builder;
export declare const emptyRecord: Builder;
export declare const enumeration: Builder;
export declare const generic: Builder;
export declare const OptionalParameter: Builder;
export declare const own: Builder;
export declare const record: Builder;
export declare const template: Builder;
export declare const variant: Builder;

export type Serializable<T> = damlTypes.Serializable<T>;
export type Codec<T> = damlTypes.Serializable<T>;
export type Enum<T> = Codec<T> & { readonly keys: T[] };

export type Template<T extends object, Id extends string, Interfaces = never> = KeyedTemplate<
  T,
  undefined,
  Id,
  Interfaces
>;
export type KeyedTemplate<T extends object, Key, Id extends string, Interfaces = never> = damlTypes.Template<
  T,
  Key,
  Id
> &
  damlTypes.ToInterface<T, Interfaces>;

// As in the official declarations, `resultEncode` is left out: with it, casts between choices stop compiling.
export type Choice<T extends object, Argument, Result> = KeyedChoice<T, Argument, Result, undefined>;
export type KeyedChoice<T extends object, Argument, Result, Key> = damlTypes.Choice<T, Argument, Result, Key> &
  damlTypes.ChoiceFrom<damlTypes.Template<T, Key>>;
export type InterfaceChoice<T extends object, Argument, Result> = damlTypes.Choice<T, Argument, Result, undefined> &
  damlTypes.ChoiceFrom<damlTypes.InterfaceCompanion<T, undefined>>;

type AllOf<Union> = (Union extends unknown ? (member: Union) => void : never) extends (member: infer All) => void
  ? All
  : never;

export type InterfaceTag<Id> = damlTypes.Interface<Id>;
export type Interface<T extends object, Id extends string, Implementers = never> = damlTypes.InterfaceCompanion<
  T,
  undefined,
  Id
> &
  damlTypes.FromTemplate<T, AllOf<Implementers>>;

// The event types have the shapes of those in `@daml/ledger`, which Daml 3 no longer has.

interface Companion {
  templateId: string;
  decoder: { runWithException(json: unknown): unknown };
  keyDecoder: { runWithException(json: unknown): unknown };
}

type PayloadOf<C extends Companion> = ReturnType<C["decoder"]["runWithException"]>;

export type KeyOf<C extends Companion> = ReturnType<C["keyDecoder"]["runWithException"]>;

export type ArchiveEventOf<C extends Companion> = {
  templateId: C["templateId"];
  contractId: damlTypes.ContractId<PayloadOf<C>>;
};

export type CreateEventOf<C extends Companion> = ArchiveEventOf<C> & {
  signatories: string[];
  observers: string[];
  agreementText: string;
  key: KeyOf<C>;
  payload: PayloadOf<C>;
};

export type EventOf<C extends Companion> =
  | { created: CreateEventOf<C>; matchedQueries: number[] }
  | { created: CreateEventOf<C> }
  | { archived: ArchiveEventOf<C> };

export type QueryResultOf<C extends Companion> = { contracts: readonly CreateEventOf<C>[]; loading: boolean };
