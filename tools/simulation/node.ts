// The strict ledger in memory, with what takes time on a real node: commands in flight, restarts and pruning.
import type { Transport, TransportAnswer, TransportRequest } from "../../dist/runtime/client/transport.js";
import type { Submission } from "../../dist/runtime/memory/behaviour.js";
import { Participant } from "../../dist/runtime/memory/participant.js";
import type { StoredContract, StoredTransaction } from "../../dist/runtime/memory/records.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { rulesBehaviour } from "../../dist/runtime/memory/rules-behaviour.js";
import { LedgerState } from "../../dist/runtime/memory/state.js";
import { transportOf } from "../../dist/runtime/memory/transport.js";
import { type TransactionFormat, transactionWriter } from "../../dist/runtime/memory/updates.js";
import type { Exports } from "../models.js";
import type { Dice } from "./dice.js";
import { owner, rulesOf } from "./model.js";
import { second, sleep } from "./time.js";

/** What really happened, which the client's reports are held against. */
export interface Commit {
  /** The JSON of the commands, as they were sent. */
  readonly commands: string;
  readonly updateId: string;
  readonly offset: number;
  readonly at: number;
  /** When the request left the client. */
  readonly sentAt: number;
}

export interface Arrival extends TransportRequest {
  readonly sentAt: number;
  /** A command that is sent with it ends within five seconds. */
  readonly isBrief?: boolean;
}

interface Interpreted {
  readonly submission: Submission;
  readonly ledgerTime: number;
  readonly inputs: readonly StoredContract[];
  /** A synchronizer judges a transaction once. */
  isJudged?: boolean;
}

interface Flight {
  readonly submissionId: string | undefined;
  readonly isBrief: boolean;
  land(): void;
}

export const userId = "app";

/** As in Canton's own images. */
const maxDeduplicationMs = 30 * second;

/** After this long, the JSON API answers in plain text and lets the command go on. */
const requestTimeOut = 20 * second;

export const answerOf = ({ status, body }: Rejection): TransportAnswer => ({ ok: false, status, body });

const connectionCut = (): Error => new Error("The node closed the connection");

export class SimulatedNode {
  readonly commits: Commit[] = [];
  readonly participant: Participant;
  /** While this is set, some commands are slow, and some are turned down for no fault of their own. */
  isStrained = false;
  private phase: "up" | "down" | "reconnecting" = "up";
  private ledgerTime = 0;
  private readonly reads: Transport;
  private readonly prepared: Interpreted[] = [];
  private readonly flights = new Map<string, Flight>();
  private readonly connections = new Set<(cut: Error) => void>();

  constructor(
    model: Exports,
    private readonly dice: Dice,
  ) {
    const state = new LedgerState({ now: () => new Date(Date.now()) });
    const behaviour = rulesBehaviour(
      rulesOf(model, () => this.ledgerTime),
      { strict: true },
    );
    this.participant = new Participant(state, behaviour, { strict: true, maxDeduplicationMs });
    this.reads = transportOf(this.participant);
  }

  async request(arrival: Arrival): Promise<TransportAnswer> {
    if (this.phase === "down") throw connectionCut();
    const body: Exports = JSON.parse(JSON.stringify(arrival.body ?? {}));
    try {
      if (arrival.path.endsWith("/submit-and-wait-for-transaction"))
        return await this.execute(this.interpret(body.commands), body.transactionFormat, arrival);
      if (arrival.path.endsWith("/prepare")) return this.prepare(body as Submission);
      if (!arrival.path.endsWith("/executeAndWaitForTransaction")) return await this.reads.request(arrival);

      this.admit();
      const prepared = this.prepared[Number(body.preparedTransaction)];
      const { submissionId, deduplicationPeriod } = body;
      const submission = { ...prepared.submission, submissionId, deduplicationPeriod };
      return await this.execute(prepared, body.transactionFormat, arrival, submission);
    } catch (thrown) {
      if (thrown instanceof Rejection) return answerOf(thrown);
      throw thrown;
    }
  }

  /** The commands in flight outlive it, and end once the node has reconnected. */
  async restart(downtime: number, reconnecting: number): Promise<void> {
    for (const cut of this.connections) cut(connectionCut());
    for (const flight of [...this.flights.values()]) if (flight.isBrief) flight.land();
    this.phase = "down";
    await sleep(downtime);
    this.phase = "reconnecting";
    await sleep(reconnecting);
    this.phase = "up";
    for (const flight of [...this.flights.values()]) flight.land();
  }

  /** Prunes all that Canton would allow. */
  prune(): void {
    const { history } = this.participant;
    if (this.phase === "up" && this.flights.size === 0) history.prune(history.safeToPrune());
  }

  /** Other work of the same user, and of others, which a search has to get through. */
  addHistory(completions: number, otherOffsets: number): void {
    const { state, history } = this.participant;
    const [synchronizerId] = state.synchronizers;
    for (let count = 0; count < completions; count++) {
      const place = { offset: state.nextOffset(), time: state.clock.now(), synchronizerId };
      history.record({ ...place, commandId: `other-${place.offset}`, actAs: [owner], userId, updateId: "other" });
    }
    state.end += otherOffsets;
  }

  private admit(): void {
    if (this.phase === "reconnecting")
      throw new Rejection("NOT_CONNECTED_TO_ANY_SYNCHRONIZER", 9, "This participant is not connected.");
    if (this.isStrained && this.dice.percent(5)) throw new Rejection("PARTICIPANT_BACKPRESSURE", 2, "It is busy.");
  }

  private interpret(submission: Submission): Interpreted {
    this.admit();
    this.ledgerTime = Date.now();
    return { submission, ledgerTime: this.ledgerTime, inputs: this.participant.interpret(submission).inputs() };
  }

  private prepare(submission: Submission): TransportAnswer {
    const preparedTransaction = String(this.prepared.push(this.interpret(submission)) - 1);
    const body = { preparedTransaction, preparedTransactionHash: btoa(preparedTransaction), hashingSchemeVersion: "" };
    return { ok: true, status: 200, body };
  }

  private execute(
    interpreted: Interpreted,
    format: TransactionFormat,
    { sentAt, isBrief = false }: Arrival,
    submission = interpreted.submission,
  ): Promise<TransportAnswer> {
    const { commandId, submissionId } = submission;
    const rival = this.flights.get(commandId);
    if (rival) {
      const context = { existingSubmissionId: `Some(${rival.submissionId})` };
      throw new Rejection("SUBMISSION_ALREADY_IN_FLIGHT", 2, "The submission is already in flight.", { context });
    }

    return new Promise((resolve, reject) => {
      const land = (): void => {
        if (this.flights.get(commandId) !== flight || this.phase !== "up") return;
        this.flights.delete(commandId);
        this.connections.delete(reject);
        const outcome = this.sequence(interpreted, submission, sentAt);
        if (outcome instanceof Rejection) return resolve(answerOf(outcome));
        const transaction = structuredClone(transactionWriter(this.participant, format)(outcome));
        resolve({ ok: true, status: 200, body: { transaction } });
      };
      const flight = { submissionId, isBrief, land };
      this.flights.set(commandId, flight);
      this.connections.add(reject);
      if (this.isDuplicate(submission)) return land();

      const isSlow = this.isStrained && !isBrief && this.dice.percent(15);
      setTimeout(land, isSlow ? this.dice.between(5 * second, 100 * second) : this.dice.between(50, 4 * second));
      setTimeout(() => resolve({ ok: false, status: 503, body: "The server timed out." }), requestTimeOut);
    });
  }

  /** Canton deduplicates before it sends anything to the synchronizer. */
  private isDuplicate(submission: Submission): boolean {
    const { history } = this.participant;
    try {
      history.checkIsNew(submission, history.periodOf(submission));
      return false;
    } catch {
      return true;
    }
  }

  private sequence(interpreted: Interpreted, submission: Submission, sentAt: number): StoredTransaction | Rejection {
    const outcome = this.participant.sequence(submission, () => {
      if (interpreted.isJudged) throw new Rejection("DUPLICATE_CONFIRMATION_REQUEST_UUID", 8, "It was judged before.");
      interpreted.isJudged = true;
      if (interpreted.inputs.some(({ archived }) => archived))
        throw new Rejection("LOCAL_VERDICT_INACTIVE_CONTRACTS", 11, "It refers to inactive contracts.");
      if (this.isStrained && this.dice.percent(8))
        throw new Rejection("MEDIATOR_SAYS_TX_TIMED_OUT", 2, "Not enough confirmations came in time.");
      this.ledgerTime = interpreted.ledgerTime;
      return this.participant.interpret(submission, BigInt(this.ledgerTime) * 1000n);
    });
    if (outcome instanceof Rejection) return outcome;
    const { updateId, offset } = outcome;
    this.commits.push({ commands: JSON.stringify(submission.commands), updateId, offset, at: Date.now(), sentAt });
    return outcome;
  }
}
