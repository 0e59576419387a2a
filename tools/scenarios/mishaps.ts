// What can go wrong between a client and any node, and how a scenario looks at the result.
import { ok } from "node:assert/strict";
import type { Fetch, LedgerError } from "../../dist/runtime/ledger.js";

export const submitRoute = "commands/submit-and-wait-for-transaction";
export const executeRoute = "interactive-submission/executeAndWaitForTransaction";

/** Stands in for one request. `forward` sends it to the node. */
export type Mishap = (forward: () => Promise<Response>) => Promise<Response>;

const cut = (): never => {
  throw new TypeError("fetch failed");
};

export const requestLost: Mishap = async () => cut();
export const answerLost: Mishap = async (forward) => (await forward(), cut());
export const gatewayTimeOut: Mishap = async (forward) => (await forward(), new Response("<html>", { status: 504 }));
export const badGateway: Mishap = async () => new Response("<html>", { status: 502 });

/** The connection breaks while the node is still at work. */
export const cutInFlight: Mishap = async (forward) => (void forward().catch(() => {}), cut());

export class Network {
  /** The route and the status of each request that the node answered. */
  readonly answered: [route: string, status: number][] = [];
  isDown = false;
  private readonly mishaps = new Map<string, Mishap[]>();

  plan(route: string, ...mishaps: Mishap[]): this {
    this.mishaps.set(route, mishaps);
    return this;
  }

  readonly fetch: Fetch = async (url, init) => {
    const route = new URL(url).pathname.replace("/v2/", "");
    const forward = async (): Promise<Response> => {
      const response = await fetch(url, init);
      this.answered.push([route, response.status]);
      return response;
    };
    return this.isDown ? cut() : (this.mishaps.get(route)?.shift() ?? ((send) => send()))(forward);
  };
}

export async function failureOf(promise: Promise<unknown>): Promise<LedgerError> {
  const [outcome] = await Promise.allSettled([promise]);
  ok(outcome.status === "rejected", "It succeeded");
  return outcome.reason;
}

/** Gives the id of a command that reaches the node, after which the network fails until the client has given up. */
export async function blackOut(submit: (fetch: Fetch) => Promise<unknown>, route = submitRoute): Promise<string> {
  const network = new Network();
  network.plan(route, (forward) => answerLost(forward).finally(() => (network.isDown = true)));
  const failure = await failureOf(submit(network.fetch));
  ok(failure.kind === "unknown-outcome", failure.message);
  return failure.commandId;
}

/** The amounts of some coins, in order. */
export const amountsOf = (coins: readonly unknown[]): number[] =>
  (coins as { payload: { amount: string } }[]).map(({ payload }) => Number(payload.amount)).sort((a, b) => a - b);
