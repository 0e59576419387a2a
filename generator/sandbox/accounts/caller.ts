// Who sends a request, and what they may do.
import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { Rejection } from "../../runtime/memory/rejection.js";
import { fromBase64, toBase64 } from "../bytes.js";
import type { Accounts, User } from "./accounts.js";

/** As on Canton, the answer does not say what was wrong. The message does, for whoever runs the sandbox. */
function hidden(category: number, reason: string): Rejection {
  const rejection = new Rejection("NA", category, "A security-sensitive error has been received", {
    errorCategory: -1,
  });
  return Object.assign(rejection, { message: reason });
}

export const unauthenticated = (reason: string): Rejection => hidden(6, reason);
export const denied = (reason: string): Rejection => hidden(7, reason);

const missingUser = (): Rejection =>
  new Rejection(
    "INVALID_TOKEN",
    8,
    "The submitted request is missing a user-id: Cannot default user_id field because claims do not specify an user-id. Is authentication turned on?",
  );

/** Any one of these rights will do. */
const rightsTo = {
  administer: ["ParticipantAdmin"],
  act: ["CanActAs", "CanActAsAnyParty"],
  execute: ["CanActAs", "CanActAsAnyParty", "CanExecuteAs", "CanExecuteAsAnyParty"],
  read: ["CanActAs", "CanActAsAnyParty", "CanReadAs", "CanReadAsAnyParty"],
  "read as any party": ["CanActAsAnyParty", "CanReadAsAnyParty"],
  "look up": ["ParticipantAdmin", "CanActAs", "CanActAsAnyParty", "CanReadAs", "CanExecuteAs", "CanReadAsAnyParty"],
} as const;

/** Without a user there is no authentication, and everything is allowed. */
export class Caller {
  /** `defaultUserId` is for requests that name no user, and carry no token that does. */
  constructor(
    readonly user?: User,
    private readonly defaultUserId = user?.id,
  ) {}

  require(action: keyof typeof rightsTo, parties: readonly (string | undefined)[] = [undefined]): void {
    if (!this.user) return;
    const kinds: readonly string[] = rightsTo[action];
    const rights = this.user.rights.filter(({ kind }) => kinds.includes(kind));
    for (const party of parties) {
      if (!rights.some((right) => (right.party ?? party) === party))
        throw denied(`The user ${this.user.id} has no right to ${action}${party ? ` for ${party}` : ""}.`);
    }
  }

  requireAdminOrSelf(userId: string): void {
    if (userId !== this.user?.id) this.require("administer");
  }

  /** The user of a command: the one that it names, or else that of the token. */
  userFor(named?: string): string {
    const userId = named || this.defaultUserId;
    if (!userId) throw missingUser();
    if (this.user && userId !== this.user.id) throw denied(`The token is for ${this.user.id}, not for ${userId}.`);
    return userId;
  }
}

export type Authenticate = (token: string | undefined, accounts: Accounts) => User | undefined;

function claimsOf(token: string, secret: string): { sub?: unknown; exp?: unknown } | undefined {
  const [header, payload, signature] = token.split(".");
  const standard = (text: string): string => text.replaceAll("-", "+").replaceAll("_", "/");
  try {
    const expected = toBase64(hmac(sha256, secret, `${header}.${payload}`));
    if (toBase64(fromBase64(standard(signature))) !== expected) return undefined;
    return JSON.parse(new TextDecoder().decode(fromBase64(standard(payload))));
  } catch {
    return undefined;
  }
}

/** As Canton's `unsafe-jwt-hmac-256`: a token is signed with HS256, and its subject is a user. */
export const withSecret =
  (secret: string): Authenticate =>
  (token, accounts) => {
    if (!token) throw unauthenticated("The request has no token.");
    const { sub, exp } = claimsOf(token, secret) ?? {};
    if (typeof sub !== "string") throw unauthenticated("The token is not signed with the secret, or has no subject.");
    if (typeof exp === "number" && exp * 1000 < Date.now()) throw unauthenticated("The token has expired.");
    const user = accounts.users.get(sub);
    if (!user || user.isDeactivated) throw denied(`There is no active user ${sub}.`);
    return user;
  };
