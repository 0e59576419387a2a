// What a scenario plays on: a node, real or not, with the purse model, and that model's generated code.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import WebSocket from "ws";
import type * as Client from "../../dist/runtime/ledger.js";
import type { Participant, User } from "../conformance/ledger/participant.js";
import { Skip } from "../corpus.js";
import { type Exports, type Generated, loadGenerated } from "../models.js";
import { scratch } from "../support/files.js";
import type { Operator } from "./operator.js";
import { purseDar, type PurseVariant } from "./purse-package.js";

export interface Purse extends PurseVariant {
  readonly dar: Uint8Array;
  readonly generated: Generated;
  /** `Coin`, `Account`, `Note` and `Valued`. */
  readonly types: Exports;
  /** The generated `runtime/ledger`. */
  readonly client: typeof Client;
}

export async function generatePurse(variant: PurseVariant): Promise<Purse> {
  const dar = purseDar(variant);
  const file = join(scratch(), "purse.dar");
  writeFileSync(file, dar);
  const generated = await loadGenerated([file]);
  const [types] = generated.modules.values();
  return { ...variant, dar, generated, types, client: await generated.load("runtime/ledger.js") };
}

/** A new party, with a user who may act as it. */
export interface Actor extends User {
  readonly party: string;
  readonly options: Client.LedgerOptions;
  readonly ledger: Client.Ledger;
  /** Another client of the same party. */
  connect(options: Partial<Client.LedgerOptions>): Client.Ledger;
  /** The command that creates a coin of this party. */
  coin(amount: number, watchers?: readonly string[]): Exports[string];
}

export class Stage {
  constructor(
    readonly participant: Participant,
    readonly purse: Purse,
    readonly operator: Operator,
  ) {}

  async actor(name = "alice"): Promise<Actor> {
    const party = await this.participant.party(name);
    const user = await this.participant.user([party]);
    const options = { url: this.participant.url, ...user, actAs: [party], WebSocket, retryDelay: 20 };
    const connect: Actor["connect"] = (more) => this.purse.client.createLedger({ ...options, ...more });
    const coin: Actor["coin"] = (amount, watchers = []) =>
      this.purse.types.Coin.create({ owner: party, watchers, amount: String(amount) });
    return { ...user, party, options, ledger: connect({}), connect, coin };
  }

  /** Leaves the scenario out on a node that lacks what it needs. */
  needs(what: "two synchronizers" | "keys" | "tokens for any user"): void {
    const { synchronizers, authenticated } = this.participant;
    const has = {
      "two synchronizers": synchronizers.length > 1,
      keys: this.purse.hasKeys,
      "tokens for any user": authenticated && this.participant.tokenFor("anyone"),
    };
    if (!has[what]) throw new Skip(`the node has no ${what}`);
  }

  /** Takes a contract off one synchronizer, and gives the function that puts it on the other. */
  async unassign(actor: Actor, contractId: string, source: string, target: string): Promise<() => Promise<void>> {
    type Answer = { reassignment: { events: { JsUnassignedEvent: { value: { reassignmentId: string } } }[] } };
    const send = async (command: object): Promise<Answer> => {
      const [commandId, { userId, party: submitter }] = [crypto.randomUUID(), actor];
      const reassignmentCommands = { commandId, userId, submitter, commands: [{ command }] };
      const token = actor.token?.();
      const response = await fetch(`${this.participant.url}/v2/commands/submit-and-wait-for-reassignment`, {
        method: "POST",
        headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
        body: JSON.stringify({ reassignmentCommands, eventFormat: { filtersByParty: { [submitter]: {} } } }),
      });
      if (!response.ok) throw new Error(`The reassignment was refused: ${await response.text()}`);
      return (await response.json()) as Answer;
    };
    const { reassignment } = await send({ UnassignCommand: { value: { contractId, source, target } } });
    const { reassignmentId } = reassignment.events[0].JsUnassignedEvent.value;
    return async () => void (await send({ AssignCommand: { value: { reassignmentId, source, target } } }));
  }
}

/** It passes unless it throws. */
export type Scenario = (stage: Stage) => Promise<void>;

/** What each file of topics/ exports. */
export interface Topic {
  readonly title: string;
  /** It leaves the node in a state that other topics cannot use. */
  readonly isLast?: boolean;
  readonly scenarios: Readonly<Record<string, Scenario>>;
}
