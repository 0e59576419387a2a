// Parties, users and their rights, and who may send what.
import { createHmac } from "node:crypto";
import { Rejection } from "../../dist/runtime/memory/rejection.js";

export interface Right {
  readonly kind: Readonly<Record<string, { readonly value: { readonly party?: string } }>>;
}

export interface User {
  readonly id: string;
  readonly primaryParty?: string;
  readonly isDeactivated?: boolean;
}

export const adminUser = "participant_admin";

const namespace = `1220${"ab".repeat(32)}`;

const signatureOf = (text: string, secret: string): string =>
  createHmac("sha256", secret).update(text).digest("base64url");

/** A token for a node that has `unsafe-jwt-hmac-256` authentication. */
export function signToken(secret: string, claims: object): string {
  const parts = [{ alg: "HS256", typ: "JWT" }, claims].map((part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url"),
  );
  return [...parts, signatureOf(parts.join("."), secret)].join(".");
}

/** As on Canton, the answer does not say what was wrong. */
const hidden = (category: number): Rejection =>
  new Rejection("NA", category, "A security-sensitive error has been received", { errorCategory: -1 });

export const unauthenticated = (): Rejection => hidden(6);
export const denied = (): Rejection => hidden(7);

export class Accounts {
  readonly parties = new Set<string>();
  readonly users = new Map<string, { user: User; rights: Right[] }>([
    [adminUser, { user: { id: adminUser }, rights: [{ kind: { ParticipantAdmin: { value: {} } } }] }],
  ]);

  allocate(hint: string): string {
    const party = `${hint}::${namespace}`;
    this.parties.add(party);
    return party;
  }

  checkKnown(parties: readonly string[]): void {
    const unknown = parties.filter((party) => !this.parties.has(party));
    if (unknown.length === 0) return;
    const cause = "The participant is not connected to any synchronizer where the given informees are known.";
    throw new Rejection("UNKNOWN_INFORMEES", 11, cause, {
      context: { unknownInformees: `Set(${unknown.join(", ")})` },
    });
  }

  /** The user that a token names. */
  authenticate(token: string | undefined, secret: string): string {
    const [header, payload, signature] = token?.split(".") ?? [];
    if (signature !== signatureOf(`${header}.${payload}`, secret)) throw unauthenticated();
    const { sub, exp = Infinity } = JSON.parse(Buffer.from(payload, "base64url").toString());
    if (exp * 1000 < Date.now()) throw unauthenticated();
    if (!this.users.has(sub) || this.users.get(sub)!.user.isDeactivated) throw denied();
    return sub;
  }

  /** Refuses a user who has none of these rights. A right over a party must be over this one. */
  require(userId: string, kinds: readonly string[], party?: string): void {
    const grants = ({ kind }: Right): boolean =>
      kinds.some((name) => kind[name] && (kind[name].value.party ?? party) === party);
    if (!this.users.get(userId)!.rights.some(grants)) throw denied();
  }
}
