// Whether a node can send a submission anywhere. Canton asks some of this before it runs the commands, and some after.
import { bodyOf, type Submission } from "./behaviour.js";
import type { Draft } from "./draft.js";
import type { StoredValue } from "./records.js";
import { unknownParties } from "./refusals.js";
import { Rejection } from "./rejection.js";
import type { LedgerState } from "./state.js";

function checkConnected({ synchronizers }: LedgerState, synchronizerId: string | undefined): void {
  if (!synchronizerId || synchronizers.includes(synchronizerId)) return;
  const cause = `Cannot submit transaction to prescribed synchronizer \`${synchronizerId}\`, as the participant is not connected to it.`;
  throw new Rejection("INVALID_PRESCRIBED_SYNCHRONIZER_ID", 9, cause);
}

const isUnknown = (state: LedgerState, party: string): boolean =>
  !!state.policy.checksParties && !state.parties.has(party);

function checkSubmitters(state: LedgerState, actAs: readonly string[]): void {
  const unknown = actAs.filter((party) => isUnknown(state, party));
  if (unknown.length === 0) return;
  const cause = "The participant is not connected to any synchronizer where the given submitters are known.";
  throw new Rejection("UNKNOWN_SUBMITTERS", 11, cause, {
    context: { unknownSubmitters: `Set(${unknown.join(", ")})` },
  });
}

export function routeSubmission(state: LedgerState, { synchronizerId, actAs: [first], commands }: Submission): void {
  checkConnected(state, synchronizerId);
  // To pick a version of a package, Canton asks which ones the first submitter has.
  if (isUnknown(state, first) && commands.some((command) => bodyOf(command).templateId.startsWith("#")))
    throw unknownParties([first]);
  checkSubmitters(state, [first]);
}

export function routeDraft(state: LedgerState, { disclosedContracts = [] }: Submission, draft: Draft): void {
  checkSubmitters(state, draft.actAs);
  const placed = disclosedContracts.filter(({ synchronizerId }) => synchronizerId);
  const used = new Set(placed.length > 0 ? draft.inputs().map(({ contractId }) => contractId) : []);
  for (const { createdEventBlob, synchronizerId } of placed)
    if (used.has(atob(createdEventBlob))) checkConnected(state, synchronizerId);
}

/** What a synchronizer takes in one request, by default. */
const maxRequestBytes = 10_485_760;

/** A request holds each contract that it uses or creates, and each argument. Their JSON stands in for Canton's encoding. */
export function checkSize({ nodes }: Draft): void {
  const values = new Set<StoredValue>();
  for (const node of nodes) {
    if ("contract" in node) values.add(node.contract.value);
    if (node.kind === "exercise") values.add(node.call.argument);
  }
  const encoder = new TextEncoder();
  const bytes = [...values].reduce((sum, { json }) => sum + encoder.encode(JSON.stringify(json)).length, 0);
  if (bytes <= maxRequestBytes) return;
  const cause = `Malformed request: the transaction's values take ${bytes} bytes, and the limit is ${maxRequestBytes}.`;
  throw new Rejection("MALFORMED_REQUEST", 8, cause);
}
