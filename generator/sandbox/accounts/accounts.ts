// The participant's parties, users and rights.
import { checkParty, checkUserId } from "../../runtime/memory/identifiers.js";
import type { LedgerState } from "../../runtime/memory/state.js";
import { invalidArgument, Rejection } from "../refusals.js";
import type { PublicKey } from "../signing/keys.js";
import { checkHint } from "./names.js";

export interface Metadata {
  readonly resourceVersion: string;
  readonly annotations: Readonly<Record<string, string>>;
}

export interface PartyRecord {
  readonly synchronizers: readonly string[];
  readonly metadata: Metadata;
  /** Only an external party has one. */
  readonly key?: PublicKey | undefined;
}

export interface Right {
  readonly kind: string;
  readonly party?: string | undefined;
}

export interface User {
  readonly id: string;
  readonly primaryParty: string;
  readonly isDeactivated: boolean;
  readonly metadata: Metadata;
  readonly rights: readonly Right[];
}

export type NewUser = Pick<User, "id"> & Partial<User>;

/** It is the same in each run, so that a page which remembers a party still works after a restart. */
export const namespace = `1220${"5a9d".repeat(16)}`;

export const participantId = `sandbox::${namespace}`;

export const administrator = "participant_admin";

export const rightsPerUser = 1000;

const firstMetadata: Metadata = { resourceVersion: "0", annotations: {} };

const isAmong = (rights: readonly Right[], { kind, party }: Right): boolean =>
  rights.some((other) => other.kind === kind && other.party === party);

/** Every change goes through the ledger's journal, so that a snapshot holds it. */
export class Accounts {
  private readonly partyRecords = new Map<string, PartyRecord>();
  private readonly userRecords = new Map<string, User>();
  readonly parties: ReadonlyMap<string, PartyRecord> = this.partyRecords;
  readonly users: ReadonlyMap<string, User> = this.userRecords;

  constructor(private readonly state: LedgerState) {
    this.saveParty(participantId, { synchronizers: state.synchronizers, metadata: firstMetadata });
    this.createUser({ id: administrator, rights: [{ kind: "ParticipantAdmin" }] });
  }

  saveParty(party: string, record: PartyRecord): void {
    this.state.allocateParty(party);
    this.state.journal.set(this.partyRecords, party, record);
  }

  saveUser(user: User): User {
    this.state.journal.set(this.userRecords, user.id, user);
    return user;
  }

  /** An external party has the fingerprint of its key after its name. */
  allocate(hint: string, synchronizerId: string, { key, metadata = firstMetadata }: Partial<PartyRecord> = {}): string {
    const party = `${checkHint(hint)}::${key?.fingerprint ?? namespace}`;
    const { synchronizers = [] } = this.parties.get(party) ?? {};
    if (synchronizers.includes(synchronizerId))
      throw invalidArgument(`Party already exists: party ${party} is already allocated on this node`);
    this.saveParty(party, { synchronizers: [...synchronizers, synchronizerId], metadata, key });
    return party;
  }

  /** `operation` is what the refusal says was being done. */
  user(id: string, operation = "getting user"): User {
    const user = this.users.get(id);
    if (user) return user;
    const resources = [["ErrorResource(USER)", id]] as const;
    throw new Rejection("USER_NOT_FOUND", 11, `${operation} failed for unknown user "${id}"`, { resources });
  }

  createUser({ id, primaryParty = "", isDeactivated = false, metadata = firstMetadata, rights = [] }: NewUser): User {
    checkUserId(id, "id");
    if (primaryParty) checkParty(primaryParty);
    if (this.users.has(id)) {
      const resources = [["ErrorResource(USER)", id]] as const;
      throw new Rejection("USER_ALREADY_EXISTS", 10, `creating user failed, as user "${id}" already exists`, {
        resources,
      });
    }
    return this.add({ id, primaryParty, isDeactivated, metadata, rights: [] }, rights);
  }

  deleteUser(id: string): void {
    this.state.journal.set(this.userRecords, this.user(id, "deleting user").id, undefined);
  }

  private add(user: User, more: readonly Right[]): User {
    const rights = [...user.rights];
    for (const right of more) {
      if (right.party !== undefined) checkParty(right.party);
      if (!isAmong(rights, right)) rights.push(right);
      if (rights.length > rightsPerUser)
        throw new Rejection("TOO_MANY_USER_RIGHTS", 9, `User "${user.id}" would have too many rights.`);
    }
    return this.saveUser({ ...user, rights });
  }

  /** Gives those that were new. */
  grant(id: string, rights: readonly Right[]): Right[] {
    const user = this.user(id, "grant user rights");
    return this.add(user, rights).rights.slice(user.rights.length);
  }

  /** Gives those that the user had. */
  revoke(id: string, rights: readonly Right[]): Right[] {
    const user = this.user(id, "revoke user rights");
    this.saveUser({ ...user, rights: user.rights.filter((right) => !isAmong(rights, right)) });
    return user.rights.filter((right) => isAmong(rights, right));
  }
}
