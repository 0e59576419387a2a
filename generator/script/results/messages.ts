// Canton hides much in its errors, such as whether a contract is archived or only not visible. A test may say it all.
import { DamlError } from "../../engine/errors.js";
import { timeText } from "../../runtime/memory/clock.js";
import { type Reason, Refusal } from "../../runtime/memory/refusals.js";
import { SubmissionFailed } from "../errors.js";
import { raisedBy } from "../requests/exceptions.js";
import type { NodeIndex } from "./describe-nodes.js";
import { linkedStored, partiesText, typeText, withLinks } from "./show.js";
import { plainText } from "./views.js";

function authorizationText({
  action,
  template,
  choice,
  required,
  given,
}: Extract<Reason, { kind: "authorization" }>): string {
  const [name, missing] = [typeText(template), partiesText(required.filter((party) => !given.includes(party)))];
  if (action === "maintainers") return `The key of ${name} has maintainers who are not signatories: ${missing}.`;
  const subject = {
    create: "The create",
    exercise: `The exercise of ${choice}`,
    fetch: "The fetch",
    lookUp: "The lookup by key",
  }[action];
  const head = `${subject} ${action === "exercise" ? "on" : "of"} ${name}`;
  if (required.length === 0) return `${head} has no ${action === "create" ? "signatories" : "controllers"}.`;
  const needed = action === "fetch" ? `one of its stakeholders, ${missing}` : missing;
  return `${head} is missing authorization from ${needed}. It is authorized by ${partiesText(given)}.`;
}

function absenceText(
  { absence, contractId, contract }: Extract<Reason, { kind: "contract" }>,
  index: NodeIndex,
): string {
  const name = `The contract ${index.labelOf(contractId) ?? contractId}${contract ? ` (${typeText(contract.template)})` : ""}`;
  if (absence === "unknown" || !contract) return `${name} does not exist.`;
  return {
    archived: `${name} is not active: ${index.consumerOf(contractId) ?? "an earlier transaction"} consumed it.`,
    consumed: `${name} is not active: this transaction has already consumed it.`,
    hidden: `${name} is not visible to the submitters. Its stakeholders are ${partiesText(contract.stakeholders)}.`,
    future: `${name} is not yet effective: it was created at ${timeText(contract.createdAt)}.`,
  }[absence];
}

function refusalText(reason: Reason, index: NodeIndex): string {
  const { labelOf } = index;
  switch (reason.kind) {
    case "authorization":
      return authorizationText(reason);
    case "contract":
      return absenceText(reason, index);
    case "unknownParties":
      return `These parties have not been allocated: ${partiesText(reason.parties)}.`;
    case "effectfulRollback":
      return "An exception was caught after its try block had created or archived a contract, which cannot be undone.";
    default: {
      const key = `the key ${plainText(linkedStored(reason.key.value, labelOf))} of ${typeText(reason.template)}`;
      const holder = reason.contract && (labelOf(reason.contract.contractId) ?? reason.contract.contractId);
      if (reason.kind === "keyNotFound") return `No active contract has ${key}.`;
      if (reason.kind === "duplicateKey") return `The active contract ${holder} already has ${key}.`;
      return `The contract ${holder} has ${key}, but is not visible to the submitters.`;
    }
  }
}

export function failureMessage(error: Error, index: NodeIndex): string {
  const cause = error instanceof SubmissionFailed && error.cause instanceof Error ? error.cause : error;
  if (cause instanceof Refusal) return refusalText(cause.reason, index);
  const raised = raisedBy(cause);
  if (!raised) return cause instanceof DamlError ? plainText(withLinks(cause.summary, index.labelOf)) : cause.message;
  const { errorId, category, message, meta } = raised.status;
  if (raised.exception) return `Unhandled exception ${errorId.replace(/^.*[/:]/, "")}: ${message}`;
  const details = Object.entries(meta).map(([key, value]) => `\n${key} = ${value}`);
  return `Failed with status ${errorId} (category ${category}): ${message}${details.join("")}`;
}
