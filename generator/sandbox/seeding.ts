// Fills a new node: its DARs, and what a script does to it.
import { CommandError, commandProblem } from "../diagnostics/command-error.js";
import { Failure } from "../diagnostics/diagnostics.js";
import type { Dalf } from "../lf/dalf.js";
import { unpackDar } from "../lf/unpack.js";
import type { ScriptHost } from "../script/host.js";
import { runOnLedger, ScriptError } from "../script/on-ledger.js";
import { namespace } from "./accounts/accounts.js";
import { Rejection } from "./refusals.js";
import type { SandboxNode } from "./node.js";

export interface Dar {
  /** What messages call it. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

export function loadDars({ packages, state }: SandboxNode, dars: readonly Dar[]): void {
  const known = new Map<string, Dalf>();
  for (const { path, bytes } of dars) {
    try {
      packages.upload(unpackDar(path, bytes, known), state.synchronizers);
    } catch (thrown) {
      if (thrown instanceof Failure)
        throw new CommandError(thrown.diagnostics.map((found) => ({ file: path, ...found })));
      if (!(thrown instanceof Rejection)) throw thrown;
      const hint = "Canton would refuse these DARs together too. Leave one of them out.";
      throw new CommandError([commandProblem("PACKAGE_CONFLICT", thrown.message, { file: path }, hint)]);
    }
  }
}

function hostOf({ state, accounts }: SandboxNode): ScriptHost {
  return {
    state,
    isParticipant: true,
    allocateParty: (hint) =>
      accounts.parties.has(`${hint}::${namespace}`) ? undefined : accounts.allocate(hint, state.synchronizers[0]),
    users: {
      keys: () => accounts.users.keys(),
      get(id) {
        const user = accounts.users.get(id);
        return user && { rights: user.rights, primaryParty: user.primaryParty || undefined };
      },
      set(id, { primaryParty = "", rights }) {
        accounts.saveUser({ ...(accounts.users.get(id) ?? accounts.createUser({ id })), primaryParty, rights });
      },
      delete: (id) => accounts.deleteUser(id),
    },
  };
}

/** As on a real ledger, what the script committed before a failure stays. */
export function runScriptOn(node: SandboxNode, name: string, input?: unknown): unknown {
  const { store, mains } = node.packages;
  return runOnLedger(store, mains.toReversed(), name, input, hostOf(node));
}

/** Runs the script of `init`, whose failure is a fault of the input. */
export function initialize(node: SandboxNode, name: string): void {
  try {
    runScriptOn(node, name);
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    throw new CommandError([
      commandProblem("INIT_FAILED", `${name} could not seed the ledger`, undefined, thrown.message),
    ]);
  }
}
