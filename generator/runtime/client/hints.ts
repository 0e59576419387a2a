// The way out of the usual mistakes, which the ledger's own messages do not name.

/** What the client sent. It stands in for the reason, which the ledger hides where security is concerned. */
export interface Sent {
  readonly token?: string;
  readonly body?: object;
}

export const urlHint = "Check that `url` leads to the JSON Ledger API of a running Canton 3.";

const suffixHint = (party: string): string => `Use the whole party id, such as "${party}::1220…", not its name alone.`;

const hintsByMessage: readonly (readonly [RegExp, string])[] = [
  [/missing a user-id/, "Pass `userId` to createLedger, as no token names the user."],
  [/^UNKNOWN_(INFORMEES|SUBMITTERS)/, "Check the party ids, and that each party is allocated on this synchronizer."],
  [/^PACKAGE_(NAMES_NOT_FOUND|NOT_FOUND|SELECTION_FAILED)/, "Upload the model's DAR to the ledger, and vet it."],
  [
    /^TEMPLATES_OR_INTERFACES_NOT_FOUND|^NO_\w+_FOR_PACKAGE_NAME|Unexpected fields|Invalid template.* or choice/,
    "The generated code seems newer than the ledger's package: upload its DAR.",
  ],
  [/Missing non-optional fields/, "The generated code seems older than the ledger's package: generate it again."],
  [/^UNKNOWN_CONTRACT_SYNC.*reassignments/, "If the contract is moving between synchronizers, try again later."],
  [/^HTTP 40[45]/, urlHint],
];

/** The parties of a command or of a filter, wherever the route has them. */
function partiesIn(body: unknown): string[] {
  if (typeof body !== "object" || !body) return [];
  const { actAs, readAs = [], filtersByParty } = body as Record<string, string[] | undefined>;
  if (actAs) return [...actAs, ...readAs];
  return [...new Set(filtersByParty ? Object.keys(filtersByParty) : Object.values(body).flatMap(partiesIn))];
}

export function hintFor(kind: string, message: string, { token, body }: Sent, unknownParties = ""): string | undefined {
  if (kind === "token-expired")
    return token ? "Get a new token: this one has expired, or is not for this ledger." : "Pass a `token`.";
  if (kind === "permission-denied") {
    const parties = partiesIn(body);
    const bare = parties.find((party) => !party.includes("::"));
    if (bare) return suffixHint(bare);
    if (parties.length > 0) return `Grant the token's user rights for ${parties.join(", ")}, and pass no other userId.`;
    return JSON.stringify(body)?.includes("filtersForAnyParty")
      ? "Name the parties in `actAs` or `readAs`."
      : "Check that the token's user exists, is active and has the right to do this.";
  }
  const bare = /[(,] ?([^:,()]+)[,)]/.exec(unknownParties)?.[1];
  return bare ? suffixHint(bare) : hintsByMessage.find(([pattern]) => pattern.test(message))?.[1];
}
