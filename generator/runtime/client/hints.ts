// What to do about the usual mistakes, which the ledger's own messages do not say.
import type { LedgerErrorDetail } from "./errors.js";
import { partiesIn } from "./formats.js";

interface Refused {
  readonly kind: string;
  readonly status?: number | undefined;
  readonly detail?: LedgerErrorDetail | undefined;
}

/** What the client sent. It must do for the reason, which the ledger hides where security is concerned. */
export interface Sent {
  readonly address?: string;
  readonly token?: string | undefined;
  readonly body?: object | undefined;
  /** The caller's own hints, which are tried before the general ones. */
  readonly hints?: readonly Hint[] | undefined;
}

/** It fits a refusal that meets each of its conditions. */
export interface Hint {
  readonly kind?: string;
  readonly code?: RegExp;
  readonly cause?: RegExp;
  readonly text: string | ((sent: Sent, context: Readonly<Record<string, string>>) => string);
}

export const urlHint =
  "Check that `url` leads to the JSON Ledger API of a running node, such as http://localhost:7575.";

export const rewoundHint =
  "The ledger may have been reset or restored from a backup, which uses its offsets anew. " +
  "Start again from a new list of the active contracts.";

/** Every party id ends in `::` and the fingerprint of a key. */
export function wholeIdHint(parties: readonly string[]): string | undefined {
  const bare = parties.find((party) => !party.includes("::"));
  return bare && `Pass the whole party id, as in "${bare}::1220…", and not only its name.`;
}

function rightsHint({ body }: Sent): string {
  const parties = partiesIn(body);
  if (!parties) return "Check that the token's user is active and has the rights for this call.";
  if (parties.length === 0)
    return "Pass `actAs` or `readAs`. Without them the client reads as every party, which this user may not do.";
  return wholeIdHint(parties) ?? `Check that the token's user is active and has rights for ${parties.join(", ")}.`;
}

/** The ledger writes them as `Set(alice, bob)`. */
const partiesInSet = (set = ""): string[] => set.slice("Set(".length, -1).split(", ").filter(Boolean);

function prunedHint({ body = {} }: Sent, { earliest_offset: pruned }: Readonly<Record<string, string>>): string {
  const { activeAtOffset, updateFormat } = body as { activeAtOffset?: number; updateFormat?: object };
  const fact = `The node has pruned its history${pruned ? `, and the first offset left is ${Number(pruned) + 1}` : ""}.`;
  if (activeAtOffset !== undefined) return `${fact} Pass a later \`activeAtOffset\`, or none.`;
  if (!updateFormat) return fact;
  // Only `stream` asks for moves. With a later `after`, its list would lack the changes in between.
  if ("includeReassignments" in updateFormat) return `${fact} Leave out \`after\`, to start from a new list.`;
  return `${fact} Pass ${pruned ? `\`after: ${pruned}\`` : "a later `after`"} to read what is left.`;
}

const newerCode = "The generated code is newer than the ledger's package: upload the DAR.";

/** The refusals of a command that does not fit its package. Others may quote a key or a payload, which is any text. */
const misfit = /^(INVALID_ARGUMENT|COMMAND_PREPROCESSING_FAILED|LEDGER_API_INTERNAL_ERROR)$/;

const generalHints: readonly Hint[] = [
  {
    kind: "token-expired",
    text: ({ token }) =>
      token
        ? "Pass a new `token`, or a function that gives one: this one has expired or is not valid for this node."
        : "Pass a `token`: this node requires one.",
  },
  { kind: "permission-denied", text: rightsHint },
  { code: /^INVALID_/, cause: /missing a user-id/, text: "Pass `userId`, as no token names the user." },
  {
    code: /^UNKNOWN_INFORMEES/,
    text: (_sent, { unknownInformees }) =>
      wholeIdHint(partiesInSet(unknownInformees)) ?? "Check that the party is allocated on this network.",
  },
  { code: /^PARTICIPANT_PRUNED_DATA_ACCESSED$/, text: prunedHint },
  { code: /^OFFSET_AFTER_LEDGER_END$/, text: rewoundHint },
  { code: /^PACKAGE_/, text: "Upload the DAR that the code was generated from." },
  { code: /TEMPLATES_|NO_INTERFACE/, text: newerCode },
  { code: misfit, cause: /Unexpected fields|Invalid template/, text: newerCode },
  {
    code: misfit,
    cause: /non-optional|ujson/,
    text: "The generated code is older than the ledger's package: generate it again.",
  },
];

function fits({ kind, code, cause }: Hint, refused: Refused): boolean {
  return (
    (!kind || kind === refused.kind) &&
    (!code || code.test(refused.detail?.code ?? "")) &&
    (!cause || cause.test(refused.detail?.cause ?? ""))
  );
}

export function hintFor(refused: Refused, sent: Sent): string | undefined {
  // These quote the model, whose words may look like any of the ledger's.
  if (refused.kind === "assertion-failed" || refused.kind === "missing-authorization") return undefined;
  const text = [...(sent.hints ?? []), ...generalHints].find((hint) => fits(hint, refused))?.text;
  if (typeof text === "function") return text(sent, refused.detail?.context ?? {});
  return text ?? (refused.status === 404 && !refused.detail ? urlHint : undefined);
}
