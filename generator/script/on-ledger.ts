// Runs one script by its name on a ledger that is already there, with JSON in and out.
import { CommandError, commandProblem } from "../diagnostics/command-error.js";
import { listSome, nearestName } from "../diagnostics/diagnostics.js";
import type { Package } from "../engine/packages/package.js";
import type { PackageStore } from "../engine/packages/store.js";
import { showType } from "../engine/packages/types.js";
import { fromJson } from "../engine/values/from-json.js";
import type { Value } from "../engine/values/values.js";
import { Rejection } from "../runtime/memory/rejection.js";
import type { ScriptHost } from "./host.js";
import { describeRun, resultJson } from "./results/describe-run.js";
import { failureText } from "./results/text.js";
import type { FailureView, FileFinder } from "./results/views.js";
import { runScript } from "./run.js";
import { type Script, scriptsIn } from "./scripts.js";

export class ScriptError extends Error {
  override readonly name: string = "ScriptError";

  constructor(
    message: string,
    readonly failure: FailureView,
  ) {
    super(message);
  }
}

function findScript(store: PackageStore, packages: readonly Package[], name: string): Script {
  const names: string[] = [];
  for (const pkg of packages) {
    for (const script of scriptsIn(store, pkg)) {
      if (script.name === name) return script;
      names.push(script.name);
    }
  }
  const nearest = names.find((known) => known.endsWith(`:${name}`)) ?? nearestName(name, names);
  const known = names.length > 0 ? `The scripts are ${listSome(names)}.` : "No DAR has a script in its main package.";
  const hint = nearest ? `Did you mean ${nearest}?` : known;
  throw new CommandError([commandProblem("NO_SCRIPT", `there is no script ${name}`, undefined, hint)]);
}

function inputOf(store: PackageStore, { name, inputType }: Script, json: unknown): Value | undefined {
  const wrongInput = (message: string): CommandError =>
    new CommandError([commandProblem("SCRIPT_INPUT", `${name} ${message}`)]);
  if (!inputType) {
    if (json !== undefined) throw wrongInput("takes no input");
    return undefined;
  }
  const wanted = `takes an input of type ${showType(inputType)}`;
  if (json === undefined) throw wrongInput(`${wanted}, but was given none`);
  try {
    return fromJson(store, inputType, json);
  } catch (thrown) {
    throw thrown instanceof Rejection ? wrongInput(`${wanted}: ${thrown.message}`) : thrown;
  }
}

/** The transactions before a failure stay committed. A result that is not serializable gives `undefined`. */
export function runOnLedger(
  store: PackageStore,
  packages: readonly Package[],
  name: string,
  input: unknown,
  host: ScriptHost,
  fileOf?: FileFinder,
): unknown {
  const script = findScript(store, packages, name);
  const run = runScript(store, script, { host, input: inputOf(store, script, input) });
  if (!run.failure) return resultJson(run);
  const view = describeRun(run);
  throw new ScriptError(failureText(view, { fileOf }).join("\n"), view.failure!);
}
