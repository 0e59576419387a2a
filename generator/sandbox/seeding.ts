// Fills a new node: its DARs, and what a script does to it.
import { CommandError, commandProblem } from "../diagnostics/command-error.js";
import { Failure } from "../diagnostics/diagnostics.js";
import type { Archive } from "../lf/dar.js";
import type { ScriptHost } from "../script/host.js";
import { runOnLedger, ScriptError } from "../script/on-ledger.js";
import { namespace } from "./accounts/accounts.js";
import { Rejection } from "./refusals.js";
import type { SandboxNode } from "./node.js";

/** What is wrong with a DAR, as a fault of the input. */
export function faultOfDar(file: string, thrown: unknown): unknown {
  if (thrown instanceof Failure) return new CommandError(thrown.diagnostics.map((found) => ({ file, ...found })));
  if (!(thrown instanceof Rejection)) return thrown;
  const hint = "Canton would refuse these DARs together too. Leave one of them out.";
  return new CommandError([commandProblem("PACKAGE_CONFLICT", thrown.message, { file }, hint)]);
}

export function loadDars({ packages, state }: SandboxNode, archives: readonly Archive[]): void {
  for (const archive of archives) {
    try {
      packages.upload(archive, state.synchronizers);
    } catch (thrown) {
      throw faultOfDar(archive.file, thrown);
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
  return runOnLedger(store, mains.toReversed(), name, input, hostOf(node), node.options.fileOf);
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
