// Runs one submission of a script on the ledger.
import { type Command, runCommands } from "../../engine/ledger/commands.js";
import { preferredCommand } from "../../engine/ledger/read-command.js";
import { ConversionError, convertValue } from "../../engine/values/convert.js";
import { asContractId, asText, fieldOf } from "../../engine/values/expect.js";
import type { Value } from "../../engine/values/values.js";
import type { Draft } from "../../runtime/memory/draft.js";
import type { StoredTransaction } from "../../runtime/memory/records.js";
import { absent, unknownParties } from "../../runtime/memory/refusals.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { RequestRefused, SubmissionFailed } from "../errors.js";
import type { SourcePlace } from "../results/views.js";
import type { Session, Submission } from "../session.js";
import { subjectOf } from "./commands.js";
import { blobOf } from "./queries.js";
import { checkVetting, preferenceOf } from "./vetting.js";

export interface Asked extends Pick<Submission, "actAs" | "readAs" | "preference" | "expectation"> {
  /** A command that is not exact runs at the preferred version of its package. */
  readonly commands: readonly { readonly command: Command; readonly isExact: boolean }[];
  readonly disclosures: readonly Value[];
  readonly place: SourcePlace | undefined;
}

export interface Committed {
  readonly transaction: StoredTransaction;
  /** One for each command, at the version that the script named. */
  readonly results: readonly Value[];
}

const disclosedId = (disclosure: Value): string => asContractId(fieldOf(disclosure, "contractId")).id;

function checkSubmitters({ actAs, readAs }: Asked, { state }: Session): void {
  const unknown = [...actAs, ...readAs].filter((party) => !state.parties.has(party));
  if (unknown.length > 0 && state.policy.checksParties) throw unknownParties(unknown);
}

/** Each must be of an active contract, even one that the transaction did not use. */
function checkDisclosures({ disclosures }: Asked, { state }: Session): void {
  for (const disclosure of disclosures) {
    const id = disclosedId(disclosure);
    const contract = state.contracts.get(id);
    if (!contract || contract.archived) throw absent(contract ? "archived" : "unknown", id, contract);
    if (asText(fieldOf(disclosure, "blob")) !== blobOf(id))
      throw new Rejection("INVALID_ARGUMENT", 8, `The disclosure of ${id} is not one that a query gave.`);
  }
}

function asScriptExpects(result: Value, asked: Command, ran: Command, { store }: Session): Value {
  const choice = asked.kind === "create" ? undefined : subjectOf(asked).choices.get(asked.choice);
  if (!choice || subjectOf(asked) === subjectOf(ran)) return result;
  try {
    return convertValue(store, choice.resultType, result);
  } catch (thrown) {
    if (!(thrown instanceof ConversionError)) throw thrown;
    throw new RequestRefused(`The result of ${choice.name} does not fit the script's version of it: ${thrown.message}`);
  }
}

/** Only a refusal by Daml or by the ledger is given back. An error of the engine ends the script. */
function interpret(
  asked: Asked,
  draft: Draft,
  session: Session,
): { submission: Submission; outcome: Value[] | Rejection } {
  const { store, machine, options } = session;
  const { actAs, readAs, expectation } = asked;
  const preference = preferenceOf(asked.preference, session);
  const commands = asked.commands.map(({ command }) => command);
  const disclosed = asked.disclosures.map(disclosedId);
  const submission = { actAs, readAs, disclosed, preference, time: draft.time, commands, expectation };
  try {
    asked.commands.forEach(({ command, isExact }, index) => {
      if (!isExact) commands[index] = preferredCommand(store, command, preference);
    });
    options.beforeSubmit?.(submission);
    checkSubmitters(asked, session);
    const results = runCommands(machine, draft, commands, preference);
    draft.finish();
    checkDisclosures(asked, session);
    checkVetting(draft.nodes, session);
    return { submission, outcome: results };
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    return { submission, outcome: thrown };
  }
}

/** Throws where the outcome is not the one that the script demands. */
export function submit(asked: Asked, session: Session): Committed | Rejection {
  const { state, steps, options } = session;
  const { actAs, readAs, place, expectation } = asked;
  const draft = state.begin({ actAs, readAs, disclosed: asked.disclosures.map(disclosedId) });
  session.draft = draft;
  const { submission, outcome } = interpret(asked, draft, session);
  session.draft = undefined;

  if (outcome instanceof Rejection) {
    options.onSubmit?.({ ...submission, refusal: outcome });
    if (expectation === "success") throw new SubmissionFailed(outcome.message, draft, place, outcome);
    steps.push({ kind: "refusal", time: draft.time, place, submission, refusal: outcome });
    return outcome;
  }
  if (expectation === "failure")
    throw new SubmissionFailed("The submission succeeded, but the script expected it to fail.", draft, place);

  const transaction = state.commit(draft, { commandId: `script-${state.end + 1}`, location: place });
  steps.push({ kind: "commit", time: draft.time, place, transaction });
  options.onSubmit?.({ ...submission, transaction });
  const results = outcome.map((result, index) =>
    asScriptExpects(result, asked.commands[index].command, submission.commands[index], session),
  );
  return { transaction, results };
}
