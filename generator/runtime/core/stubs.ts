// The types of templates, interfaces and choices.
import type { Codec } from "./codec.js";
import type { CreateAndExerciseCommand, CreateCommand, ExerciseByKeyCommand, ExerciseCommand } from "./commands.js";
import type { Contract, ContractType, Exercise, ExercisedEvent, KeyedContract } from "./events.js";
import type { CodecOptions } from "./pass.js";
import type { ContractId } from "./scalars.js";

/**
 * Tells templates with equal fields apart, and so their contract ids. It exists at compile time only.
 * `Name` is of one version of a template, and `Lineage` is the same in all versions that share their contracts.
 * The tag is protected and optional: an object literal needs none, and `keyof` and spreads do not see it.
 */
export declare class Tagged<Name extends string, Lineage extends string = Name> {
  protected readonly $tag?: Name;
  protected readonly $lineage?: Lineage;
}

export interface InterfaceChoice<T, Argument, Result, View = unknown> {
  /** Lets the interface's view be inferred from its choice. It exists at compile time only. */
  readonly "~view"?: View;
  readonly choiceName: string;
  /** The Daml-LF flag. It is false for preconsuming and postconsuming choices, which archive the contract too. */
  readonly consuming: boolean;
  readonly argument: Codec<Argument>;
  readonly result: Codec<Result>;
  /**
   * The command that exercises the choice.
   * @example await ledger.submit(Shipment.Deliver.exercise(contractId, { note: null }));
   */
  exercise(contractId: ContractId<T>, argument: Argument, options?: CodecOptions): ExerciseCommand<Result>;
  /**
   * Reads a v2 exercised event. Returns `undefined` for another choice.
   * @example const note = Shipment.Deliver.fromEvent(event)?.argument.note;
   */
  fromEvent(event: ExercisedEvent, options?: CodecOptions): Exercise<T, Argument, Result> | undefined;
}

export interface Choice<T, Argument, Result> extends InterfaceChoice<T, Argument, Result> {
  /**
   * The command that creates a contract and exercises the choice on it, in one transaction.
   * @example await ledger.submit(Shipment.Deliver.createAndExercise(shipment, { note: null }));
   */
  createAndExercise(payload: T, argument: Argument, options?: CodecOptions): CreateAndExerciseCommand<Result>;
}

export interface KeyedChoice<T, Argument, Result, Key> extends Choice<T, Argument, Result> {
  /**
   * The command that exercises the choice on the contract with this key.
   * @example await ledger.submit(Dock.Archive.exerciseByKey(key, {}));
   */
  exerciseByKey(key: Key, argument: Argument, options?: CodecOptions): ExerciseByKeyCommand<Result>;
}

/** Marks an interface that declares instances for the templates `T` itself. */
export interface ImplementedBy<T> {
  readonly "~implementers": (template: T) => void;
}

/** Conversions of the contract ids of `T` to and from the interfaces `Targets`. The id itself never changes. */
export interface Convertible<T, Targets> {
  /**
   * The same id, as one of an interface.
   * @example const passId = Ticket.toInterface(Pass, ticketId);
   */
  toInterface<I extends Targets>(target: ContractType<Contract<I, unknown>>, id: ContractId<T>): ContractId<I>;
  toInterface<I>(target: ContractType<Contract<I, unknown>> & ImplementedBy<T>, id: ContractId<T>): ContractId<I>;
  /**
   * The same id, as one of this type. Unchecked: only the ledger knows what the contract is.
   * @example const ticketId = Ticket.unsafeFromInterface(Pass, passId);
   */
  unsafeFromInterface<I extends Targets>(source: ContractType<Contract<I, unknown>>, id: ContractId<I>): ContractId<T>;
}

interface TemplateStubs<T, Id extends string, Interfaces> extends Codec<T>, Convertible<T, Interfaces> {
  readonly templateId: Id;
  /**
   * The command that creates a contract.
   * @example const contractId = await ledger.submit(Shipment.create(shipment));
   */
  create(payload: T, options?: CodecOptions): CreateCommand<ContractId<T>>;
}

export interface Template<T, Id extends string = string, Interfaces = never>
  extends TemplateStubs<T, Id, Interfaces>, ContractType<Contract<T>> {
  readonly templateId: Id;
}

export interface KeyedTemplate<T, Key, Id extends string = string, Interfaces = never>
  extends TemplateStubs<T, Id, Interfaces>, ContractType<KeyedContract<T, Key>> {
  readonly templateId: Id;
  readonly key: Codec<Key>;
  /**
   * A test for contracts with this key, as Daml compares keys.
   * @example contracts.find(Dock.matchKey(key))
   */
  matchKey(key: Key): (contract: KeyedContract<T, Key>) => boolean;
}

export interface Interface<I, View, Id extends string = string, Required = never>
  extends ContractType<Contract<I, View>>, Convertible<I, Required> {
  readonly templateId: Id;
  readonly view: Codec<View>;
}
