// Whether the sandbox's answer is Canton's. By now both use Canton's ids.
import assert from "node:assert/strict";
import { assertSameText } from "../tally.js";
import type { Answer, Call } from "./recording.js";

/** These differ between any two nodes, or name what the sandbox does not have. */
const ofTheNode = new Set([
  ...["offset", "updateId", "recordTime", "synchronizerId", "traceContext", "paidTrafficCost"],
  ...["contractKeyHash", "streamContinuationToken"],
]);
const partySets = new Set(["witnessParties", "signatories", "observers", "actingParties"]);
const interfaceLists = new Set(["interfaceViews", "implementedInterfaces"]);
const damlValues = new Set(["createArgument", "contractKey", "choiceArgument", "exerciseResult", "viewValue"]);

export const contractIds = /\b00[\da-f]{64}ca[\da-f]{70}\b/g;

const inOrder = (items: readonly unknown[]): unknown[] =>
  items
    .map((item) => JSON.stringify(item))
    .sort()
    .map((text) => JSON.parse(text));

function withMembers(json: object, map: (name: string, value: unknown) => unknown): object {
  const members = Object.entries(json).sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(members.map(([name, value]) => [name, map(name, value)]));
}

const isKeyedById = (entry: unknown): boolean =>
  Array.isArray(entry) && entry.length === 2 && JSON.stringify(entry[0]).search(contractIds) >= 0;

/** A Map is sorted by its keys, and each ledger's contract ids have an order of their own. */
function plainValue(json: unknown): unknown {
  if (Array.isArray(json)) return json.every(isKeyedById) ? inOrder(json.map(plainValue)) : json.map(plainValue);
  return typeof json === "object" && json ? withMembers(json, (_, value) => plainValue(value)) : json;
}

function plain(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(plain);
  if (typeof json !== "object" || !json) return json;
  return withMembers(json, (name, value) => {
    if (ofTheNode.has(name)) return undefined;
    if (damlValues.has(name)) return plainValue(value);
    if (name === "createdEventBlob") return value !== "";
    if (name === "viewStatus") return (value as { code: number }).code;
    const isSet = partySets.has(name) || interfaceLists.has(name);
    return isSet ? inOrder(plain(value) as unknown[]) : plain(value);
  });
}

/** Canton does not tell a client the code of an internal error. */
const verdictOf = ({ status, answer }: Call): string =>
  status === 200 ? "agreed" : `${status} ${status === 500 ? "" : ((answer as Answer).code ?? "")}`.trim();

/** An id, and the model's words. Those may quote the ledger time, which a refusal does not give to the microsecond. */
const modelFailureOf = ({ context, cause = "" }: Answer): string =>
  `${context?.error_id}: ${cause.slice(cause.indexOf("User failure")).replace(/(?<=:\d\d\.)\d{6}(?=Z)/g, "......")}`;

/**
 * A node may hold other versions of an interface, from the DARs of other runs, even from one that it refused to vet.
 * It lists those too, though no package of this run implements them.
 */
export function withoutOtherInterfaces(call: Call, packageIds: ReadonlySet<string>): Call {
  const isOfRun = (item: string | { interfaceId: string }): boolean =>
    packageIds.has((typeof item === "string" ? item : item.interfaceId).split(":")[0]);
  return JSON.parse(JSON.stringify(call), (name, value) => (interfaceLists.has(name) ? value.filter(isOfRun) : value));
}

export function assertSameAnswer(sandbox: Call, canton: Call): void {
  const [ours, theirs] = [sandbox.answer as Answer, canton.answer as Answer];
  if (verdictOf(sandbox) !== verdictOf(canton)) {
    const describe = (call: Call, { cause = "" }: Answer): string => `${verdictOf(call)} (${cause.slice(0, 220)})`;
    const danger = sandbox.status === 200 ? "THE SANDBOX ACCEPTED IT. " : "";
    assert.fail(`${danger}Canton: ${describe(canton, theirs)}; the sandbox: ${describe(sandbox, ours)}`);
  }
  if (canton.status !== 200) return;
  // A list of active contracts has no order.
  const textOf = (json: unknown): string => JSON.stringify(Array.isArray(json) ? inOrder(json) : json);
  assertSameText(textOf(plain(ours)), textOf(plain(theirs)));
}

/** Canton cuts a long message short. */
export function assertSameModelFailure(sandbox: Answer, canton: Answer): void {
  const [ours, theirs] = [sandbox, canton].map(modelFailureOf);
  const length = theirs.endsWith("...") ? theirs.length - "...".length : undefined;
  assertSameText(ours.slice(0, length), theirs.slice(0, length));
}
