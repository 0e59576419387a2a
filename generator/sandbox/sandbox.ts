// What `createSandbox` takes and gives.
import type { Transport } from "../runtime/client/transport.js";

/** What `simulate` gives. */
export interface SimulatedTemplate {
  readonly templateId: string;
  readonly rules: object;
}

export interface SandboxOptions {
  /** The compiled model. Each DAR is a path, a `file:` URL or its bytes. A browser has only bytes. */
  readonly dars?: readonly (string | { readonly href: string } | Uint8Array | ArrayBuffer)[] | undefined;
  /** A script that seeds the ledger, as `Module:name`. */
  readonly init?: string | undefined;
  /** From `simulate`, for a model that has no DAR. These rules stand in for the Daml. */
  readonly templates?: readonly SimulatedTemplate[] | undefined;
  /** With it, each request needs an HS256 token that is signed with it, and the rights of the token's user are checked. */
  readonly secret?: string | undefined;
}

declare const brand: unique symbol;

/** A moment of one sandbox. */
export interface SandboxSnapshot {
  readonly [brand]: true;
}

/** One participant in memory, for development and tests. */
export interface Sandbox {
  /** For `createLedger` and `createAdmin`. A command that names no user is that of `participant_admin`. */
  readonly transport: Transport;
  /**
   * Gives the id of a new party. Each hint can be used once.
   * @example const alice = sandbox.allocateParty("alice");
   */
  allocateParty(hint: string): string;
  /**
   * Runs a Daml Script of the DARs on this ledger. Its input and its result are JSON, as the ledger spells it.
   * @example const parties = Parties.decode(sandbox.runScript("Main:setup", { issuer: bank }));
   */
  runScript(name: string, input?: unknown): unknown;
  /**
   * Sets the ledger's clock, which from then on does not follow the wall's.
   * @example sandbox.setTime("2030-01-01T00:00:00Z");
   */
  setTime(iso: string): void;
  /**
   * Moves the ledger's clock forward, which from then on does not follow the wall's.
   * @example sandbox.advanceTime(24 * 60 * 60 * 1000);
   */
  advanceTime(milliseconds: number): void;
  /**
   * Marks the contracts, history, parties, users, packages and clock as they are now. It copies nothing.
   * @example const seeded = sandbox.snapshot();
   */
  snapshot(): SandboxSnapshot;
  /**
   * Goes back to a snapshot, as often as you like. Open streams end with an error, and stores list anew.
   * @example afterEach(() => sandbox.restore(seeded));
   */
  restore(snapshot: SandboxSnapshot): void;
  /**
   * The refusal behind an error of the client, with the Daml stack and the partial transaction. Without an error it
   * is the latest refusal. The last 100 are kept.
   * @example await ledger.submit(command).catch((error) => console.log(sandbox.explain(error)));
   */
  explain(error?: unknown): string | undefined;
  /**
   * Serves the JSON Ledger API v2 on loopback, and gives its URL. Port 0, the default, picks a free one.
   * @example const url = await sandbox.listen(7575);
   */
  listen(port?: number): Promise<string>;
  /**
   * Stops listening. The transport goes on working.
   * @example afterAll(() => sandbox.close());
   */
  close(): Promise<void>;
}
