// Gives a sandbox the requests that Canton had, and compares the answers.
import { createSandbox, type Sandbox } from "../../../dist/sandbox.js";
import { Tally } from "../tally.js";
import { assertSameAnswer, assertSameModelFailure, withoutOtherInterfaces } from "./compare.js";
import { type Answer, type Call, eventsOf, type Exchange, submitRoute, type WireEvent } from "./recording.js";

export class Tallies {
  readonly committed: Tally;
  readonly refused: Tally;
  readonly messages: Tally;
  readonly reads: Tally;
  readonly models: Tally;
  /** How often Canton gave each error code. */
  readonly codes = new Map<string, number>();

  constructor() {
    this.models = new Tally("Sets of DARs on which the sandbox was compared with Canton");
    this.committed = new Tally("Commands that Canton committed, and the sandbox with the same events");
    this.refused = new Tally("Commands that Canton refused, and the sandbox with the same status and code");
    this.messages = new Tally("Failures of a model with the same id and message in both");
    this.reads = new Tally("Reads by each party with the same answer in both");
  }

  get rows(): Tally[] {
    const rows = [this.models, this.committed, this.refused, this.messages, this.reads];
    return rows.filter(({ counts }) => counts.some((count) => count > 0));
  }
}

/** A party's namespace, a contract id or an update id. */
const ids = /\b(?:00[\da-f]{136}|1220[\da-f]{64})\b/g;

/** A refusal has no ledger time, but says when the node took it. */
const timeOf = ({ ledgerEffectiveTime, answer, sentAt }: Exchange): string =>
  ledgerEffectiveTime ?? /submittedAt: '([^']+)'/.exec(answer.context?.commands ?? "")?.[1] ?? sentAt;

export class Replay {
  private readonly toSandbox = new Map<string, string>();
  private readonly toCanton = new Map<string, string>();
  /** By Canton's offset. */
  private readonly offsets = new Map<number, number>();

  private constructor(
    private readonly sandbox: Sandbox,
    private readonly packageIds: ReadonlySet<string>,
    private readonly tallies: Tallies,
  ) {}

  static async start(dars: readonly Uint8Array[], parties: readonly string[], tallies: Tallies): Promise<Replay> {
    const sandbox = await createSandbox({ dars });
    const { body } = await sandbox.transport.request({ method: "GET", path: "/v2/packages" });
    const replay = new Replay(sandbox, new Set((body as { packageIds: string[] }).packageIds), tallies);
    for (const party of parties) {
      const [hint, namespace] = party.split("::");
      replay.pair(namespace, sandbox.allocateParty(hint).split("::")[1]);
    }
    return replay;
  }

  /** What the sandbox would answer now. It leaves no trace. */
  async rehearse(request: Exchange["request"]): Promise<Answer> {
    const snapshot = this.sandbox.snapshot();
    this.sandbox.setTime(new Date().toISOString());
    const { answer } = await this.submit(request);
    this.sandbox.restore(snapshot);
    return this.translate(answer, this.toCanton);
  }

  async check(exchange: Exchange): Promise<void> {
    const { committed, refused, messages, reads, codes } = this.tallies;
    const { answer, status } = exchange;
    const subject = `${exchange.run} #${exchange.seq} (${exchange.probe})`;
    const snapshot = this.sandbox.snapshot();
    this.sandbox.setTime(timeOf(exchange));
    const call = await this.submit(exchange.request);
    if (answer.transaction && call.answer.transaction) this.pairIds(answer, call.answer);
    // The later commands of the run must meet the contracts that they met on Canton.
    else if (call.answer.transaction) this.sandbox.restore(snapshot);
    const ours = this.translate(call, this.toCanton);
    await (status === 200 ? committed : refused).check(subject, () => assertSameAnswer(ours, exchange));
    if (answer.code) codes.set(answer.code, (codes.get(answer.code) ?? 0) + 1);
    if (answer.code === "DAML_FAILURE" && ours.answer.code === answer.code)
      await messages.check(subject, () => assertSameModelFailure(ours.answer, answer));

    for (const [index, read] of (exchange.reads ?? []).entries()) {
      const { activeAtOffset } = read.request as { activeAtOffset?: number };
      const request = { ...read.request, activeAtOffset: activeAtOffset && this.offsets.get(activeAtOffset) };
      const ours = this.translate(await this.post(read.route, this.translate(request, this.toSandbox)), this.toCanton);
      const theirs = withoutOtherInterfaces(read, this.packageIds);
      await reads.check(`${subject}, read ${index + 1}`, () => assertSameAnswer(ours, theirs));
    }
  }

  private pair(ofCanton: string, ofSandbox: string): void {
    this.toSandbox.set(ofCanton, ofSandbox);
    this.toCanton.set(ofSandbox, ofCanton);
  }

  private pairIds({ transaction: theirs }: Answer, { transaction: ours }: Answer): void {
    const creates = (events: WireEvent[]): WireEvent[] => events.filter((event) => "createArgument" in event);
    const created = creates(eventsOf(ours));
    creates(eventsOf(theirs))
      .slice(0, created.length)
      .forEach(({ contractId }, index) => this.pair(contractId, created[index].contractId));
    this.pair(theirs!.updateId, ours!.updateId);
    this.offsets.set(theirs!.offset, ours!.offset);
  }

  /** Ids occur inside text too. */
  private translate<Json>(json: Json, table: ReadonlyMap<string, string>): Json {
    return JSON.parse(JSON.stringify(json).replace(ids, (id) => table.get(id) ?? id));
  }

  private async post(route: string, request: object): Promise<Call<object, Answer>> {
    const { status = 0, body } = await this.sandbox.transport.request({
      method: "POST",
      path: `/v2/${route}`,
      body: request,
    });
    return { request, status, answer: body as Answer };
  }

  private async submit(request: Exchange["request"]): Promise<Call<object, Answer>> {
    const { commands, transactionFormat } = this.translate(request, this.toSandbox);
    const disclosedContracts = [];
    for (const { createdEventBlob, contractId, templateId } of commands.disclosedContracts ?? []) {
      const blob = await this.blobOf(contractId ?? this.contractIn(createdEventBlob));
      disclosedContracts.push({ contractId, templateId, createdEventBlob: blob ?? createdEventBlob });
    }
    return this.post(submitRoute, {
      commands: { ...commands, synchronizerId: undefined, disclosedContracts },
      transactionFormat,
    });
  }

  /** Canton's blob holds the bytes of its contract's id, and only as text those of any other. */
  private contractIn(blob: string): string | undefined {
    const hex = Buffer.from(blob, "base64").toString("hex");
    return [...this.toSandbox].find(([id]) => id.startsWith("00") && hex.includes(id))?.[1];
  }

  private async blobOf(contractId: string | undefined): Promise<string | undefined> {
    const cumulative = [{ identifierFilter: { WildcardFilter: { value: { includeCreatedEventBlob: true } } } }];
    const request = { contractId, eventFormat: { filtersForAnyParty: { cumulative } } };
    const { answer } = await this.post("events/events-by-contract-id", request);
    return (answer as { created?: { createdEvent: WireEvent } }).created?.createdEvent.createdEventBlob;
  }
}
