// An application that follows the docs' advice on unknown outcomes, in a process that may crash.
import type { AnyCommand, Committed, Ledger, LedgerError, Transport } from "../../dist/runtime/ledger.js";
import type { Client } from "./client.js";
import type { Dice } from "./dice.js";
import type { Intent } from "./intents.js";
import { owner } from "./model.js";
import type { Network } from "./network.js";
import { type SimulatedNode, userId } from "./node.js";
import { day, hour, minute, never, second, sleep } from "./time.js";
import { SimulatedWallet } from "./wallet.js";

export const ledgerKinds = ["direct", "signing", "wallet", "wallet with only prepareExecute"] as const;
export type LedgerKind = (typeof ledgerKinds)[number];

/** One call of `transact`. It has neither a receipt nor an error if the process crashed. */
export interface Call {
  readonly commands: string;
  readonly startedAt: number;
  readonly endedAt: number;
  readonly receipt?: Committed<unknown[]>;
  readonly error?: LedgerError;
  /** The ledger end when it began, and how far the node had pruned when it ended. */
  readonly ledgerEnd: number;
  readonly pruned: { readonly offset: number; readonly at: number } | undefined;
}

/** All that the application did about one intent. */
export interface Story extends Intent {
  readonly hasOwnId: boolean;
  readonly period: number;
  readonly namesPeriod: boolean;
  readonly calls: Call[];
  /** When the process crashed. */
  readonly crashes: readonly number[];
}

/** These say that the call did not get through, and nothing about the command. */
const silentKinds: unknown[] = ["connection", "token-expired", undefined];

export const isUnsettled = ({ receipt, error }: Call): boolean =>
  !receipt && (error?.kind === "unknown-outcome" || silentKinds.includes(error?.kind));

const defaultPeriod = 7 * day;

const pauses = [1, second, 10 * second, 45 * second, 10 * minute, 2 * hour, 6 * day];

/** So many calls in a row on a sound network, ten minutes apart, are to settle any command. */
const patience = 3;

export interface World {
  readonly client: Client;
  readonly node: SimulatedNode;
  readonly network: Network;
  readonly dice: Dice;
  readonly kind: LedgerKind;
  /** From then on nothing fails any more. */
  readonly calmAt: number;
}

export class Application {
  private life = new AbortController();
  private readonly crashes: number[] = [];
  private ledger: Ledger;
  private starting: Promise<void> | undefined;

  constructor(private readonly world: World) {
    this.ledger = this.start();
  }

  /** The calls under way never end, and the client forgets all that it knew. */
  async crash(downtime: number): Promise<void> {
    this.crashes.push(Date.now());
    this.life.abort();
    await (this.starting = sleep(downtime).then(() => {
      this.life = new AbortController();
      this.ledger = this.start();
    }));
  }

  async pursue(intent: Intent, ownId: string | undefined): Promise<Story> {
    const { dice, calmAt } = this.world;
    const deduplicationPeriod = ownId && dice.percent(40) ? dice.pick([20 * minute, 30 * day]) : undefined;
    const [period, namesPeriod] = [deduplicationPeriod ?? defaultPeriod, !!deduplicationPeriod];
    const story: Story = { ...intent, hasOwnId: !!ownId, period, namesPeriod, calls: [], crashes: this.crashes };
    let [commandId, commands] = [ownId, intent.commands];
    for (let repeats = dice.pick([0, 0, 1, 2]), calmCalls = 0; calmCalls < patience;) {
      while (this.life.signal.aborted) await this.starting;
      const call = await this.call(commands, { commandId, deduplicationPeriod });
      story.calls.push(call);
      commandId ??= call.receipt?.commandId ?? (call.error as { commandId?: string } | undefined)?.commandId;
      // Without an id, only a command that is known not to have been sent can be sent again.
      if (!commandId && !(call.error && isUnsettled(call))) break;
      if (!isUnsettled(call) && repeats-- === 0) break;
      calmCalls = call.startedAt >= calmAt && isUnsettled(call) ? calmCalls + 1 : 0;
      await sleep(calmCalls > 0 ? 10 * minute : dice.pick(pauses));
      if (commandId) commands = dice.percent(25) ? intent.others : intent.commands;
    }
    return story;
  }

  private async call(commands: readonly AnyCommand[], options: object): Promise<Call> {
    const { dice, node, calmAt } = this.world;
    const [startedAt, ledgerEnd] = [Date.now(), node.participant.state.end];
    const impatient = new AbortController();
    if (startedAt < calmAt && dice.percent(10)) setTimeout(() => impatient.abort(), dice.between(1, 15 * second));
    const life = this.life.signal;
    let onCrash!: () => void;
    const crashed = new Promise<object>((resolve) => life.addEventListener("abort", (onCrash = () => resolve({}))));
    const ended = this.ledger.transact(commands, { ...options, signal: impatient.signal }).then(
      (receipt) => ({ receipt }),
      (error) => ({ error }),
    );
    const outcome = await Promise.race([crashed, ended]);
    life.removeEventListener("abort", onCrash);
    const last = node.participant.history.pruned;
    const pruned = last && { offset: last.offset, at: Number(last.time / 1000n) };
    return { commands: JSON.stringify(commands), startedAt, endedAt: Date.now(), ledgerEnd, pruned, ...outcome };
  }

  private start(): Ledger {
    const { client, network, dice, kind } = this.world;
    const { createLedger, createSigningLedger, createWalletLedger } = client.startProcess();
    const life = this.life.signal;
    const isAlive = (): boolean => !life.aborted;
    const options = { actAs: [owner], userId, timeout: dice.pick([15 * second, undefined]) };
    if (kind.startsWith("wallet"))
      return createWalletLedger(new SimulatedWallet(network, dice, isAlive, kind === "wallet"), {
        ...options,
        pollInterval: 15 * second,
        approvalTimeout: 3 * minute,
      });

    const transport: Transport = {
      id: "simulated",
      request(request) {
        const isBrief = request.path.includes("submit") && JSON.stringify(request.body).includes('"deadline"');
        return isAlive() ? network.request({ ...request, sentAt: Date.now(), isBrief }, isAlive) : never();
      },
    };
    if (kind === "direct") return createLedger({ ...options, transport });
    const signer = (): Promise<string> => sleep(dice.pick([1, second, 40 * second])).then(() => "AAAA");
    return createSigningLedger({ ...options, transport }, signer);
  }
}
