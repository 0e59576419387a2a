// One run on a real Canton. Each command is recorded, and given to a sandbox at once.
import { randomUUID } from "node:crypto";
import type { Random } from "../../../dist/runtime/core/random.js";
import type { CommandBody } from "../../../dist/runtime/memory/behaviour.js";
import type { Canton } from "./canton.js";
import type { Model } from "./model.js";
import { type Answer, eventsOf, type Exchange, type WireEvent, type WireTransaction } from "./recording.js";
import type { Replay } from "./replay.js";

export type WireCommand = Readonly<Record<string, CommandBody>>;

export interface Attempt {
  readonly commands: readonly WireCommand[];
  readonly actAs: readonly string[];
  readonly readAs: readonly string[];
  /** Contract ids. */
  readonly disclosed: readonly string[];
  /** One package id for each name, so that what else the node holds does not matter. */
  readonly preference: readonly string[];
}

export interface Stage {
  readonly name: string;
  readonly model: Model;
  readonly canton: Canton;
  readonly replay: Replay;
  readonly parties: readonly string[];
  /** It is allocated, and no contract names it unless a command was spoiled. */
  readonly stranger: string;
  readonly random: Random;
  save(line: string): void;
}

const [effects, delta] = ["TRANSACTION_SHAPE_LEDGER_EFFECTS", "TRANSACTION_SHAPE_ACS_DELTA"];

const formatFor = (parties: readonly string[], ...filters: object[]): object => ({
  filtersByParty: Object.fromEntries(
    parties.map((party) => [party, { cumulative: filters.map((identifierFilter) => ({ identifierFilter })) }]),
  ),
  verbose: true,
});

/** A blob is long, and of no use to a sandbox. */
const withoutBlobs = (name: string, value: unknown): unknown => (name === "createdEventBlob" && value ? "blob" : value);

export class Session {
  /** The created event of each contract so far. */
  readonly contracts = new Map<string, WireEvent>();
  readonly archived = new Set<string>();
  private readonly id = randomUUID().slice(0, 8);
  private readonly everyone: readonly string[];
  private seq = 0;
  private lastOffset = 0;

  constructor(readonly stage: Stage) {
    this.everyone = [...stage.parties, stage.stranger];
  }

  get active(): WireEvent[] {
    return [...this.contracts.values()].filter(({ contractId }) => !this.archived.has(contractId));
  }

  /** Asks only the sandbox, to find out cheaply which commands go deep. Canton then judges them. */
  async rehearse(attempt: Attempt): Promise<Answer> {
    return this.stage.replay.rehearse(this.requestOf(attempt));
  }

  /** With `views`, it also lists the contracts of those interfaces after a commit. */
  async send(probe: string, attempt: Attempt, { reads = true, views = [] as readonly string[] } = {}): Promise<Answer> {
    const { name, model, canton, replay, save } = this.stage;
    const sentAt = new Date().toISOString();
    const call = await canton.submit(this.requestOf(attempt), this.lastOffset);
    const { transaction } = call.answer;
    this.lastOffset = transaction?.offset ?? this.lastOffset;
    for (const event of eventsOf(transaction)) {
      if ("createArgument" in event) this.contracts.set(event.contractId, event);
      if (event.consuming) this.archived.add(event.contractId);
    }
    const exchange: Exchange = {
      run: name,
      seq: ++this.seq,
      probe,
      ...(this.seq === 1 && { dars: model.dars.map(({ source }) => source), parties: this.everyone }),
      ledgerEffectiveTime: transaction?.effectiveAt ?? null,
      sentAt,
      ...call,
      reads: transaction && reads ? await this.read(transaction, views) : undefined,
    };
    save(JSON.stringify(exchange, withoutBlobs));
    await replay.check(exchange);
    return call.answer;
  }

  private requestOf({ commands, actAs, readAs, disclosed, preference }: Attempt): Exchange["request"] {
    const disclosedContracts = disclosed.map((contractId) => {
      const { templateId, createdEventBlob } = this.contracts.get(contractId)!;
      return { contractId, templateId, createdEventBlob: createdEventBlob!, synchronizerId: "" };
    });
    const eventFormat = formatFor(this.everyone, { WildcardFilter: { value: { includeCreatedEventBlob: true } } });
    return {
      commands: {
        commands: commands as never,
        commandId: `${this.id}-${this.seq + 1}`,
        userId: `differential-${this.id}`,
        actAs,
        readAs,
        synchronizerId: this.stage.canton.synchronizerId,
        disclosedContracts,
        packageIdSelectionPreference: preference,
      },
      transactionFormat: { eventFormat, transactionShape: effects },
    };
  }

  /** The tree as each witness sees it alone, and what one of them sees of the change to its active contracts. */
  private async read(transaction: WireTransaction, views: readonly string[]): Promise<Exchange["reads"]> {
    const { updateId, offset: activeAtOffset } = transaction;
    const witnesses = [...new Set(eventsOf(transaction).flatMap(({ witnessParties }) => witnessParties))];
    const one = this.stage.random.pick(witnesses);
    const byId = (eventFormat: object, transactionShape: string): [string, object] => [
      "updates/update-by-id",
      { updateId, updateFormat: { includeTransactions: { eventFormat, transactionShape } } },
    ];
    const requests = [...witnesses.map((party) => byId(formatFor([party]), effects)), byId(formatFor([one]), delta)];
    if (this.seq % 4 === 0) {
      const { contractId } = this.stage.random.pick(eventsOf(transaction));
      requests.push(["events/events-by-contract-id", { contractId, eventFormat: formatFor([one]) }]);
    }
    if (views.length > 0) {
      const filters = views.map((interfaceId) => ({
        InterfaceFilter: { value: { interfaceId, includeInterfaceView: true } },
      }));
      const eventFormat = formatFor([one], ...filters);
      requests.push(byId(eventFormat, effects), byId(eventFormat, delta));
      if (this.seq % 8 === 0) requests.push(["state/active-contracts", { activeAtOffset, eventFormat }]);
    }
    return Promise.all(
      requests.map(async ([route, request]) => ({ route, ...(await this.stage.canton.post(route, request)) })),
    );
  }
}
