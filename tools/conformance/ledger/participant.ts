// Sets a running participant up for a check. It sends its own requests, so that it does not lean on the client under test.
import { createHmac, randomBytes } from "node:crypto";

export interface Access {
  readonly url: string;
  /** An administrator's. */
  readonly token?: string;
  /** With the secret of `unsafe-jwt-hmac-256`, a token can be made for any user. */
  readonly secret?: string;
}

/** What `createLedger` needs to act as a user. */
export interface User {
  readonly userId: string;
  readonly token?: () => string | undefined;
}

/** Canton refuses a token that lives longer than five minutes, unless it is told otherwise. */
const tokenSeconds = 240;

const base64 = (json: object): string => Buffer.from(JSON.stringify(json)).toString("base64url");

/** A ledger outlives a run, so each name gets a suffix of its own. */
export const freshName = (hint: string): string => `${hint}-${randomBytes(4).toString("hex")}`;

export class Participant {
  /** The ids of those that it is connected to, sorted. */
  synchronizers: readonly string[] = [];
  readonly url: string;

  private constructor(private readonly access: Access) {
    this.url = access.url.replace(/(\/v2)?\/?$/, "");
  }

  static async connect(access: Access): Promise<Participant> {
    const participant = new Participant(access);
    const { connectedSynchronizers = [] } = await participant.call<{
      connectedSynchronizers?: { synchronizerId: string }[];
    }>("state/connected-synchronizers");
    if (connectedSynchronizers.length === 0) throw new Error(`${access.url} is connected to no synchronizer`);
    participant.synchronizers = connectedSynchronizers.map(({ synchronizerId }) => synchronizerId).sort();
    return participant;
  }

  get authenticated(): boolean {
    return Boolean(this.access.token ?? this.access.secret);
  }

  /** Gives `undefined` without the secret. Negative `seconds` give an expired token. */
  tokenFor(userId: string, seconds = tokenSeconds): string | undefined {
    const { secret } = this.access;
    if (!secret) return undefined;
    const claims = { sub: userId, scope: "daml_ledger_api", exp: Math.floor(Date.now() / 1000) + seconds };
    const signed = `${base64({ alg: "HS256", typ: "JWT" })}.${base64(claims)}`;
    return `${signed}.${createHmac("sha256", secret).update(signed).digest("base64url")}`;
  }

  /** A request under `/v2`, as the administrator. Without a body it is a GET. */
  async call<Answer>(route: string, body?: object): Promise<Answer> {
    const token = this.access.token ?? this.tokenFor("participant_admin");
    const isBinary = body instanceof Uint8Array;
    const response = await fetch(`${this.url}/v2/${route}`, {
      method: body ? "POST" : "GET",
      headers: {
        ...(body && { "content-type": isBinary ? "application/octet-stream" : "application/json" }),
        ...(token && { authorization: `Bearer ${token}` }),
      },
      body: isBinary ? new Uint8Array(body) : JSON.stringify(body),
    });
    const text = await response.text();
    if (response.ok) return JSON.parse(text);
    const advice = response.status === 401 ? " Set DAML_LEDGER_TOKEN or DAML_LEDGER_SECRET." : "";
    throw new Error(`${route.split("?")[0]} gave ${response.status}: ${text}${advice}`);
  }

  /** Uploads a DAR and vets it. */
  async upload(dar: Uint8Array, synchronizers = this.synchronizers): Promise<void> {
    for (const id of synchronizers) await this.call(`packages?synchronizerId=${encodeURIComponent(id)}`, dar);
  }

  /** A new party. */
  async party(hint: string, synchronizers = this.synchronizers): Promise<string> {
    const partyIdHint = freshName(hint);
    let party = "";
    for (const synchronizerId of synchronizers) {
      const body = { partyIdHint, synchronizerId, identityProviderId: "" };
      party = (await this.call<{ partyDetails: { party: string } }>("parties", body)).partyDetails.party;
    }
    return party;
  }

  /** A new user with these rights. With a token but no secret, the token's own user gains them instead. */
  async user(actAs: readonly string[], readAs: readonly string[] = []): Promise<User> {
    const rights = [
      ...actAs.map((party) => ({ kind: { CanActAs: { value: { party } } } })),
      ...readAs.map((party) => ({ kind: { CanReadAs: { value: { party } } } })),
    ];
    const { token, secret } = this.access;
    if (token && !secret) {
      const userId = (await this.call<{ user: { id: string } }>("authenticated-user")).user.id;
      await this.call(`users/${encodeURIComponent(userId)}/rights`, { userId, rights, identityProviderId: "" });
      return { userId, token: () => token };
    }
    const userId = freshName("conformance");
    await this.call("users", {
      user: { id: userId, primaryParty: "", isDeactivated: false, identityProviderId: "" },
      rights,
    });
    return { userId, token: () => this.tokenFor(userId) };
  }
}
