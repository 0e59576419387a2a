// The requests that one node is sent, and its answers without what any two nodes would differ in.
import type { Participant } from "../ledger/participant.js";
import type { Exports } from "../../models.js";

export interface Outcome {
  readonly status: number;
  readonly body: unknown;
}

/** Each topic plays once on each node. */
export type Topic = (conversation: Conversation) => Promise<void>;

const offsets = /^(offset|completionOffset|activeAtOffset|topologySerial|resourceVersion)$/;

/** Of these, only whether they are empty counts. */
const opaque =
  /^(createdEventBlob|contractKeyHash|\w*Token|preparedTransaction\w*|participantId|multiHash|topologyTransactions)$/;

/** Canton's tracing and traffic, and the words of a completion's refusal. */
const ignored = /^(traceContext|paidTrafficCost|costEstimation|message|details|synchronizerAlias|version)$/;

const idsAndTimes =
  /\b(00|1220)?[\da-f]{64,}\b|\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b20[2-3]\d-\d\d-\d\dT[\d:.]+Z/g;

export class Conversation {
  readonly outcomes = new Map<string, Outcome>();
  readonly synchronizerId: string;

  /** Names that end in `suffix` are new to the node. */
  constructor(
    private readonly participant: Participant,
    readonly suffix: string,
  ) {
    [this.synchronizerId] = participant.synchronizers;
  }

  get hasTokens(): boolean {
    return this.participant.tokenFor("anyone") !== undefined;
  }

  /** Sends a request such as `GET users`, and notes the answer under `name`. Without a method it is a POST. */
  async ask(name: string, route: string, body?: unknown, userId = "participant_admin"): Promise<Exports> {
    const [, method = "POST", path] = /^(?:([A-Z]+) )?(.*)/.exec(route)!;
    const token = this.participant.tokenFor(userId);
    const isBinary = body instanceof Uint8Array;
    const response = await fetch(`${this.participant.url}/v2/${path}`, {
      method,
      headers: {
        "content-type": isBinary ? "application/octet-stream" : "application/json",
        ...(token && { authorization: `Bearer ${token}` }),
      },
      body: isBinary ? new Uint8Array(body) : JSON.stringify(body),
    });
    const text = await response.text();
    const answer = /^[[{]/.test(text) ? JSON.parse(text) : undefined;
    const { code, errorCategory, grpcCodeValue } = answer ?? {};
    const key = `${name} (${method} ${path.split(/[/?]/)[0]})`;
    if (this.outcomes.has(key)) throw new Error(`Two requests are named ${key}.`);
    const kept = response.ok ? this.plain(answer) : { code, errorCategory, grpcCodeValue };
    this.outcomes.set(key, { status: response.status, body: kept });
    return answer ?? {};
  }

  async party(hint: string): Promise<string> {
    const body = { partyIdHint: hint + this.suffix, synchronizerId: this.synchronizerId };
    const { party } = (await this.ask(`allocate ${hint}`, "parties", body)).partyDetails;
    await this.allow(party);
    return party;
  }

  /** Lets the administrator act as the party, on a node that checks rights. */
  async allow(party: string): Promise<void> {
    const body = { userId: "participant_admin", rights: [{ kind: { CanActAs: { value: { party } } } }] };
    if (this.hasTokens) await this.participant.call("users/participant_admin/rights", body);
  }

  upload(name: string, dar: Uint8Array, route = "dars?"): Promise<Exports> {
    return this.ask(name, `${route}&synchronizerId=${encodeURIComponent(this.synchronizerId)}`, dar);
  }

  private plain(json: unknown, key = ""): unknown {
    if (offsets.test(key)) return typeof json;
    if (opaque.test(key)) return json === null || json === "" ? json : "…";
    if (typeof json === "string") return json.replaceAll(this.synchronizerId, "…").replace(idsAndTimes, "…");
    if (typeof json !== "object" || json === null) return json;
    if (key === "DeduplicationOffset") return "…";
    if (!Array.isArray(json)) {
      const entries = Object.entries(json).filter(([name]) => !ignored.test(name));
      return Object.fromEntries(entries.map(([name, value]) => [name, this.plain(value, name)]));
    }
    // A node sends checkpoints when it likes, and sets of parties and of rights in any order.
    const items = json
      .filter((item) => !JSON.stringify(item).includes('"OffsetCheckpoint"'))
      .map((item) => this.plain(item));
    const isSet = items.every((item) => typeof item === "string") || /rights$/i.test(key);
    return isSet ? items.sort((left, right) => JSON.stringify(left).localeCompare(JSON.stringify(right))) : items;
  }
}
