// Parties, users and their rights, and who may send what.
import { createHmac, type KeyObject } from "node:crypto";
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

export const participantId = `participant::${namespace}`;

const signatureOf = (text: string, secret: string): string =>
  createHmac("sha256", secret).update(text).digest("base64url");

/** As on Canton, the answer does not say what was wrong. */
const hidden = (category: number): Rejection =>
  new Rejection("NA", category, "A security-sensitive error has been received", { errorCategory: -1 });

export const unauthenticated = (): Rejection => hidden(6);
export const denied = (): Rejection => hidden(7);

export const missingUser = (): Rejection =>
  new Rejection("INVALID_TOKEN", 8, "The submitted request is missing a user-id");

export const actingAs = (party: string): Right => ({ kind: { CanActAs: { value: { party } } } });

const hasRight = (rights: readonly Right[], right: Right): boolean =>
  rights.some((other) => JSON.stringify(other) === JSON.stringify(right));

export class Accounts {
  /** The synchronizers on which each party is hosted. */
  readonly parties = new Map<string, Set<string>>();
  /** The public key of each external party. */
  readonly keys = new Map<string, KeyObject>();
  readonly users = new Map<string, { user: User; rights: Right[] }>([
    [adminUser, { user: { id: adminUser }, rights: [{ kind: { ParticipantAdmin: { value: {} } } }] }],
  ]);

  /** An external party has the fingerprint of its key after its name. */
  allocate(hint: string, synchronizerId = "", fingerprint = namespace): string {
    const [stray] = /[^\w :-]/.exec(hint) ?? [];
    if (stray) throw new Rejection("INVALID_ARGUMENT", 8, `non expected character ${stray} in Daml-LF Party "${hint}"`);
    const party = `${hint}::${fingerprint}`;
    const hosts = this.parties.get(party) ?? new Set();
    if (hosts.has(synchronizerId)) throw new Rejection("INVALID_ARGUMENT", 8, `Party ${party} already exists`);
    this.parties.set(party, hosts.add(synchronizerId));
    return party;
  }

  checkNotExternal(submitters: readonly string[]): void {
    if (!submitters.some((party) => this.keys.has(party))) return;
    const cause = "This participant cannot submit as the given submitter on any connected synchronizer";
    throw new Rejection("NO_SYNCHRONIZER_ON_WHICH_ALL_SUBMITTERS_CAN_SUBMIT", 11, cause);
  }

  account(userId: string): { user: User; rights: Right[] } {
    const found = this.users.get(userId);
    if (!found) throw new Rejection("USER_NOT_FOUND", 11, `unknown user "${userId}"`);
    return found;
  }

  /** Gives those that were new. */
  grant(userId: string, rights: readonly Right[]): Right[] {
    const account = this.account(userId);
    const added = rights.filter((right) => !hasRight(account.rights, right));
    account.rights.push(...added);
    return added;
  }

  /** Gives those that the user had. */
  revoke(userId: string, rights: readonly Right[]): Right[] {
    const account = this.account(userId);
    const removed = account.rights.filter((right) => hasRight(rights, right));
    account.rights = account.rights.filter((right) => !removed.includes(right));
    return removed;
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
