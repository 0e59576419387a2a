// The ledger that a script runs on.
import { LedgerState } from "../runtime/memory/state.js";
import type { Script } from "./scripts.js";

export interface ScriptRight {
  /** The constructor's name in Daml, such as `CanActAs`. */
  readonly kind: string;
  readonly party?: string | undefined;
}

export interface ScriptUser {
  readonly primaryParty?: string | undefined;
  readonly rights: readonly ScriptRight[];
}

export interface ScriptUsers {
  get(id: string): ScriptUser | undefined;
  set(id: string, user: ScriptUser): unknown;
  delete(id: string): unknown;
  keys(): Iterable<string>;
}

export interface ScriptHost {
  readonly state: LedgerState;
  /** Gives the party's id, or nothing if the hint is taken. */
  allocateParty(hint: string): string | undefined;
  readonly users: ScriptUsers;
  /** As on Canton, a query then sees every version of a template. The script cannot change what is vetted. */
  readonly isParticipant?: boolean | undefined;
  /** Without it `sleep` returns at once, since waiting does not move a static clock. */
  sleep?(micros: bigint): void;
}

/** What `daml test` gives each script: an empty ledger whose clock stands at the start of 1970. */
export function scriptLedger({ library }: Script): ScriptHost {
  const state = new LedgerState({
    checksParties: true,
    refusesFutureContracts: true,
    usesDivulged: library.major === 1,
  });
  state.clock.set(0n);
  return { state, allocateParty: (hint) => (state.allocateParty(hint) ? hint : undefined), users: new Map() };
}
