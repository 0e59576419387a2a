// A client for the JSON Ledger API v2, for browsers and Node.
import { contractById, snapshot } from "./client/contracts.js";
import type { LedgerOptions, ReadOptions, SubmitOptions } from "./client/options.js";
import { stream, type StreamEvent, type StreamOptions } from "./client/stream.js";
import { type Committed, transact } from "./client/submit.js";
import type { Command, ResultOf } from "./core/commands.js";
import type { ContractType } from "./core/events.js";
import type { Given } from "./core/given.js";

export { isLedgerError, type LedgerError, type LedgerErrorDetail } from "./client/errors.js";
export type { LedgerEvent } from "./client/formats.js";
export type {
  DisclosedContract,
  Fetch,
  LedgerOptions,
  ReadOptions,
  SocketClass,
  SubmitOptions,
} from "./client/options.js";
export { applyEvent, type StreamEvent, type StreamOptions } from "./client/stream.js";
export type { Committed } from "./client/submit.js";

export type ResultsOf<Commands> = { -readonly [Index in keyof Commands]: ResultOf<Commands[Index]> };

interface Identified {
  readonly contractId: string;
}

export interface Ledger {
  readonly options: LedgerOptions;
  /** Submits a command and waits for its result. Throws a `LedgerError`. */
  submit<C extends Command>(command: C, options?: SubmitOptions): Promise<ResultOf<C>>;
  /** Submits commands as one transaction: all commit, or none. */
  submit<const Commands extends readonly Command[]>(
    commands: Commands,
    options?: SubmitOptions,
  ): Promise<ResultsOf<Commands>>;
  /** As `submit`, and also gives the transaction's id, offset and events. */
  transact<const Commands extends readonly Command[]>(
    commands: Commands,
    options?: SubmitOptions,
  ): Promise<Committed<ResultsOf<Commands>>>;
  /** All active contracts of a template or an interface, however many. */
  activeContracts<C>(type: ContractType<C>, options?: ReadOptions): Promise<C[]>;
  /** Gives `undefined` for a contract that is archived, unknown or not visible. */
  contractById<C extends Identified>(
    type: ContractType<C>,
    contractId: Given<C>["contractId"],
    options?: ReadOptions,
  ): Promise<C | undefined>;
  /** A snapshot, and then each change. It reconnects by itself, and ends when `signal` aborts or the loop is left. */
  stream<C extends Identified>(type: ContractType<C>, options?: StreamOptions): AsyncGenerator<StreamEvent<C>, void>;
}

/** @example const ledger = createLedger({ url: "http://localhost:7575", token, actAs: [party] }); */
export function createLedger(ledger: LedgerOptions): Ledger {
  const submit = async (commands: Command | readonly Command[], options: SubmitOptions = {}): Promise<unknown> => {
    const { results } = await transact(ledger, [commands].flat(), options);
    return Array.isArray(commands) ? results : results[0];
  };
  return {
    options: ledger,
    submit: submit as Ledger["submit"],
    transact: (commands, options = {}) => transact(ledger, commands, options) as Promise<Committed<never>>,
    activeContracts: async (type, options = {}) => (await snapshot(ledger, type, options)).contracts,
    contractById: (type, contractId, options = {}) => contractById(ledger, type, contractId, options),
    stream: (type, options = {}) => stream(ledger, type, options),
  };
}
