// A CIP-0103 wallet, whose user takes their time and whose answers go astray.
import type { TransportAnswer, TransportRequest } from "../../dist/runtime/client/transport.js";
import { everythingOf } from "../../dist/runtime/memory/reader.js";
import type { WalletProvider } from "../../dist/runtime/wallet.js";
import type { Exports } from "../models.js";
import type { Dice } from "./dice.js";
import { owner } from "./model.js";
import type { Network } from "./network.js";
import { userId } from "./node.js";
import { never, second, sleep } from "./time.js";

type Listener = (report: object) => void;

const sdkTimeOut = { status: "error", error: 2, details: "Timed out" };

function unwrap({ ok, body }: TransportAnswer): Exports {
  if (ok) return body as Exports;
  throw { code: -32603, message: "Internal error", data: body };
}

export class SimulatedWallet implements WalletProvider {
  private readonly listeners = new Set<Listener>();
  /** Of a commit. A false report of a failure could not be told from a true one. */
  private lastReport: object | undefined;

  constructor(
    private readonly network: Network,
    private readonly dice: Dice,
    private readonly isAlive: () => boolean,
    /** Without it, the wallet has only `prepareExecute`. */
    private readonly canWait: boolean,
  ) {}

  on(_event: string, listener: Listener): void {
    this.listeners.add(listener);
  }

  removeListener(_event: string, listener: Listener): void {
    this.listeners.delete(listener);
  }

  async request({ method, params }: Exports): Promise<unknown> {
    if (!this.isAlive()) return never();
    if (method === "ledgerApi") {
      const { requestMethod, resource: path, body, query } = params;
      const arrival = { method: requestMethod.toUpperCase(), path, body, query, sentAt: Date.now() };
      return unwrap(await this.network.request(arrival, this.isAlive));
    }
    if (method !== (this.canWait ? "prepareExecuteAndWait" : "prepareExecute")) throw { code: 4200 };

    const sentAt = Date.now();
    await sleep(this.dice.pick([second, 5 * second, 40 * second, 120 * second]));
    if (this.dice.percent(5)) throw { code: 4001, message: "User rejected" };
    const executing = this.execute(params, sentAt);
    if (this.canWait) return { tx: await this.astray(executing) };
    const failed = { status: "failed", commandId: params.commandId };
    const reporting = executing.catch((thrown) => (thrown.data?.errorCategory ? failed : never<object>()));
    this.astray(reporting).then(
      (report) => this.listeners.forEach((listener) => listener(report)),
      () => {},
    );
    return null;
  }

  /** A wallet makes its own submission id, and names no deduplication period. */
  private async execute(params: Exports, sentAt: number): Promise<object> {
    const commands = { ...params, userId, submissionId: `wallet-${this.dice.below(1e9)}` };
    const transactionFormat = { eventFormat: everythingOf([owner]), transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" };
    const path = "/v2/commands/submit-and-wait-for-transaction";
    const request: TransportRequest = { method: "POST", path, body: { commands, transactionFormat } };
    const answer = await this.network.request({ ...request, sentAt, isBrief: true }, this.isAlive, true);
    const { commandId, updateId } = unwrap(answer).transaction;
    return { status: "executed", commandId, payload: { updateId } };
  }

  private async astray(executing: Promise<object>): Promise<object> {
    const earlier = this.lastReport;
    executing.then(
      (report) => "payload" in report && (this.lastReport = report),
      () => {},
    );
    if (!this.dice.percent(this.network.storm)) return executing;
    return this.dice.pick<() => Promise<object>>([
      () => Promise.reject(sdkTimeOut),
      () => executing.then(() => Promise.reject(sdkTimeOut)),
      () => executing.then(() => never()),
      () => executing.then((report) => earlier ?? report),
    ])();
  }
}
