// The `Ledger` interface, and the one object that implements it, however commands are signed and sent.
import type { ResultOf } from "../core/commands.js";
import type { ContractType } from "../core/events.js";
import type { Given } from "../core/given.js";
import type { Types } from "./formats.js";
import { type HistoryTransaction, transactions } from "./history.js";
import { snapshot } from "./list.js";
import { contractById, contractByKey, type Keyed } from "./look-up.js";
import type { CallOptions, LedgerOptions, ListOptions, RangeOptions, ReadOptions, SubmitOptions } from "./options.js";
import type { ContractOf, Identified } from "./reading.js";
import { ledgerEnd } from "./requests.js";
import type { AnyCommand, Committed } from "./results.js";
import type { Sender } from "./submission.js";
import { stream, type StreamEvent, type StreamOptions } from "./stream.js";
import { transact } from "./submit.js";

export type ResultsOf<Commands> = { -readonly [Index in keyof Commands]: ResultOf<Commands[Index]> };

/** A contract that was read with `includeCreatedEventBlob`. */
export type WithBlob<C> = C & { readonly createdEventBlob: string };

interface AskingForBlob {
  readonly includeCreatedEventBlob: true;
}

type AnyType = ContractType<unknown>;

export interface Ledger {
  readonly options: LedgerOptions;

  /**
   * Submits a command and waits for its result. Throws a `LedgerError`.
   * @example const id = await ledger.submit(Iou.create(iou));
   */
  submit<C extends AnyCommand>(command: C, options?: SubmitOptions): Promise<ResultOf<C>>;
  /**
   * Submits commands as one transaction: all commit, or none.
   * @example const [first, second] = await ledger.submit([Iou.create(one), Iou.create(two)]);
   */
  submit<const Commands extends readonly AnyCommand[]>(
    commands: Commands,
    options?: SubmitOptions,
  ): Promise<ResultsOf<Commands>>;

  /**
   * As `submit`, but gives a receipt: the results, the transaction's id, offset and record time, and what it created.
   * @example const { results, offset } = await ledger.transact([Iou.create(iou)]);
   */
  transact<const Commands extends readonly AnyCommand[]>(
    commands: Commands,
    options?: SubmitOptions,
  ): Promise<Committed<ResultsOf<Commands>>>;

  /** The active contracts of several types, each ready to be disclosed. */
  activeContracts<Type extends AnyType>(
    types: readonly Type[],
    options: ListOptions & AskingForBlob,
  ): Promise<WithBlob<ContractOf<Type>>[]>;
  /**
   * The active contracts of several types, at one offset. `type` tells them apart.
   * @example for (const c of await ledger.activeContracts([Iou, Offer])) if (c.type === Iou.templateId) show(c.payload);
   */
  activeContracts<Type extends AnyType>(types: readonly Type[], options?: ListOptions): Promise<ContractOf<Type>[]>;
  /** The active contracts of a template or an interface, each ready to be disclosed. */
  activeContracts<C>(type: ContractType<C>, options: ListOptions & AskingForBlob): Promise<WithBlob<C>[]>;
  /**
   * All active contracts of a template or an interface, however many.
   * @example const ious = await ledger.activeContracts(Iou);
   */
  activeContracts<C>(type: ContractType<C>, options?: ListOptions): Promise<C[]>;

  /** A contract by its id, ready to be disclosed. */
  contractById<C extends Identified>(
    type: ContractType<C>,
    contractId: Given<C>["contractId"],
    options: ReadOptions & AskingForBlob,
  ): Promise<WithBlob<C> | undefined>;
  /**
   * Gives `undefined` for a contract that is archived, unknown or not visible.
   * @example const iou = await ledger.contractById(Iou, id);
   */
  contractById<C extends Identified>(
    type: ContractType<C>,
    contractId: Given<C>["contractId"],
    options?: ReadOptions,
  ): Promise<C | undefined>;

  /** A contract by its key, ready to be disclosed. */
  contractByKey<C, Key>(
    template: Keyed<C, Key>,
    key: Given<Key>,
    options: ListOptions & AskingForBlob,
  ): Promise<WithBlob<C> | undefined>;
  /**
   * The active contract with this key, or the last listed if several have it. It reads the template's whole list.
   * @example const account = await ledger.contractByKey(Account, { _1: bank, _2: "0042" });
   */
  contractByKey<C, Key>(template: Keyed<C, Key>, key: Given<Key>, options?: ListOptions): Promise<C | undefined>;

  /**
   * The offset of the newest update.
   * @example const activeAtOffset = await ledger.ledgerEnd();
   */
  ledgerEnd(options?: Pick<CallOptions, "signal">): Promise<number>;

  /** One stream for several types, each contract ready to be disclosed. */
  stream<Type extends AnyType>(
    types: readonly Type[],
    options: StreamOptions & AskingForBlob,
  ): AsyncGenerator<StreamEvent<WithBlob<ContractOf<Type>>>, void>;
  /** One stream for several types. A contract's `type` tells them apart. */
  stream<Type extends AnyType>(
    types: readonly Type[],
    options?: StreamOptions,
  ): AsyncGenerator<StreamEvent<ContractOf<Type>>, void>;
  /** A stream of contracts that are ready to be disclosed. */
  stream<C extends Identified>(
    type: ContractType<C>,
    options: StreamOptions & AskingForBlob,
  ): AsyncGenerator<StreamEvent<WithBlob<C>>, void>;
  /**
   * A snapshot, and then each change. It reconnects by itself, and ends when `signal` aborts or the loop is left.
   * @example for await (const event of ledger.stream(Iou)) ious = applyEvent(ious, event);
   */
  stream<C extends Identified>(type: ContractType<C>, options?: StreamOptions): AsyncGenerator<StreamEvent<C>, void>;

  /**
   * The transactions that touch these types, from `after` or the beginning, up to `until` or else live.
   * @example for await (const { events } of ledger.transactions(Iou, { until: await ledger.ledgerEnd() })) show(events);
   */
  transactions<Type extends AnyType>(
    types: Type | readonly Type[],
    options?: RangeOptions,
  ): AsyncGenerator<HistoryTransaction<Type>, void>;
}

export function ledgerWith(ledger: LedgerOptions, sender: Sender): Ledger {
  return {
    options: ledger,
    async submit(commands: AnyCommand | readonly AnyCommand[], options: SubmitOptions = {}): Promise<unknown> {
      const { results } = await transact(ledger, sender, [commands].flat(), options);
      return Array.isArray(commands) ? results : results[0];
    },
    transact: (commands: readonly AnyCommand[], options: SubmitOptions = {}) =>
      transact(ledger, sender, commands, options),
    activeContracts: async (types: Types, options: ListOptions = {}) =>
      (await snapshot(ledger, types, options)).contracts,
    contractById: (type: AnyType, contractId: string, options: ReadOptions = {}) =>
      contractById(ledger, type, contractId, options),
    contractByKey: (template: never, key: unknown, options: ListOptions = {}) =>
      contractByKey(ledger, template, key, options),
    ledgerEnd: (options: CallOptions = {}) => ledgerEnd(ledger, options.signal),
    stream: (types: Types, options: StreamOptions = {}) => stream(ledger, types, options),
    transactions: (types: Types, options: RangeOptions = {}) => transactions(ledger, types, options),
  } satisfies Record<keyof Ledger, unknown> as unknown as Ledger;
}
