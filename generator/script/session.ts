// All that one run of a script keeps.
import type { SourceLocation } from "../engine/errors.js";
import type { Command } from "../engine/ledger/commands.js";
import { Machine } from "../engine/machine.js";
import type { PackageStore } from "../engine/packages/store.js";
import type { Draft } from "../runtime/memory/draft.js";
import type { StoredTransaction } from "../runtime/memory/records.js";
import type { Rejection } from "../runtime/memory/rejection.js";
import type { LedgerState } from "../runtime/memory/state.js";
import { type ScriptHost, scriptLedger } from "./host.js";
import { Library } from "./library.js";
import { partySuffixes } from "./requests/parties.js";
import type { SourcePlace } from "./results/views.js";
import type { Script } from "./scripts.js";

export interface Submission {
  readonly actAs: readonly string[];
  readonly readAs: readonly string[];
  /** The ids of the disclosed contracts. */
  readonly disclosed: readonly string[];
  /** Package ids. */
  readonly preference: readonly string[];
  readonly time: bigint;
  /** Each at the version that runs. */
  readonly commands: readonly Command[];
  readonly expectation: "success" | "failure" | "either";
}

export interface Submitted extends Submission {
  readonly transaction?: StoredTransaction | undefined;
  readonly refusal?: Rejection | undefined;
}

export interface RunOptions {
  /** The default is an empty ledger of the script's own. */
  readonly host?: ScriptHost | undefined;
  readonly stepLimit?: number | undefined;
  /** Called while the ledger is still as the submission finds it. */
  beforeSubmit?(submission: Submission): void;
  onSubmit?(submitted: Submitted): void;
}

/** Daml Studio numbers these, so `#3:0` is the first node of the fourth step. */
export type Step = { readonly time: bigint; readonly place?: SourcePlace | undefined } & (
  | { readonly kind: "commit"; readonly transaction: StoredTransaction }
  | { readonly kind: "refusal"; readonly submission: Submission; readonly refusal: Rejection }
  | { readonly kind: "setTime" }
);

export class Session {
  readonly host: ScriptHost;
  readonly state: LedgerState;
  readonly machine: Machine;
  readonly library: Library;
  readonly steps: Step[] = [];
  readonly trace: { readonly message: string; readonly location: SourceLocation | undefined }[] = [];
  readonly partySuffixes = partySuffixes();
  readonly displayNames = new Map<string, string>();
  /** Package ids. */
  readonly unvetted = new Set<string>();
  /** The transaction that is being built. It is still here after an error of the engine. */
  draft: Draft | undefined;

  constructor(
    readonly store: PackageStore,
    readonly script: Script,
    readonly options: RunOptions,
  ) {
    this.host = options.host ?? scriptLedger(script);
    this.state = this.host.state;
    this.library = new Library(store, script.library);
    this.machine = new Machine(store, {
      stepLimit: options.stepLimit,
      onTrace: (message, location) => this.trace.push({ message, location }),
    });
  }
}
