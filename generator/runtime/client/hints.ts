// The way out of the usual mistakes, which the ledger's own messages do not name.

/** What the client sent. It stands in for the reason, which the ledger hides where security is concerned. */
export interface Sent {
  readonly token?: string;
  readonly body?: object;
}

export const urlHint = "Check `url`.";

const hints: readonly (readonly [RegExp, string])[] = [
  [/missing a user-id/, "Pass `userId`."],
  [/^UNKNOWN_INFORMEES/, "Check that the party is allocated."],
  [/^PACKAGE_/, "Upload the DAR."],
  [
    /TEMPLATES_|NO_INTERFACE|Unexpected fields|Invalid template/,
    "The generated code is newer than the ledger's package: upload the DAR.",
  ],
  [/non-optional|ujson/, "The generated code is older than the ledger's package: generate it again."],
  [/^HTTP 404/, urlHint],
];

export function hintFor(kind: string, message: string, { token, body }: Sent, unknownParties = ""): string | undefined {
  if (kind === "token-expired") return token ? "Pass a new `token`." : "Pass a `token`.";
  const isDenied = kind === "permission-denied";
  // Every command and every read has its parties as the keys of a filter.
  const request = JSON.stringify(body) ?? "";
  const parties = isDenied ? request.match(/[^"]+(?=":{"cumulative)/g) : unknownParties.match(/[^(), ]+(?=[,)])/g);
  if (parties?.includes("filtersForAnyParty")) return "Pass `actAs` or `readAs`.";
  const bare = parties?.find((party) => !party.includes("::"));
  if (bare) return `Pass the whole party id: "${bare}::1220…".`;
  if (isDenied) return `Check that the token's user is active and has rights for ${[...new Set(parties ?? ["this"])]}.`;
  return hints.find(([pattern]) => pattern.test(message))?.[1];
}
