// Many commands at once, on a network that fails at random. The ledger's own history is the judge.
import { deepStrictEqual as same, ok } from "node:assert/strict";
import { Random } from "../../../dist/runtime/core/random.js";
import type { AnyCommand, Fetch, Ledger, LedgerError } from "../../../dist/runtime/ledger.js";
import { answerLost, badGateway, cutInFlight, gatewayTimeOut, type Mishap, requestLost } from "../mishaps.js";
import type { Scenario } from "../stage.js";

export const title = "A failing network changes no outcome";

const mishaps: readonly Mishap[] = [requestLost, answerLost, gatewayTimeOut, badGateway, cutInFlight];

const retries = 3;
const contention = 2;

/** Half of the requests fail, on every route. No read fails more often than the client tries it again. */
function stormy(random: Random): Fetch {
  const failures = new Map<string, number>();
  return (url, init) => {
    const request = `${url} ${init.body}`;
    const count = failures.get(request) ?? 0;
    if (count === retries || random.below(2) === 0) return fetch(url, init);
    failures.set(request, count + 1);
    return random.pick(mishaps)(() => fetch(url, init));
  };
}

/** Submits as docs/guides/commands.md advises, until the outcome is known. It gives `undefined` for a lost race. */
async function persist(ledger: Ledger, command: AnyCommand, commandId?: string): Promise<string | undefined> {
  for (let tries = 0; tries < 50; tries++) {
    try {
      return (await ledger.submit(command, { commandId })) as string;
    } catch (thrown) {
      const failure = thrown as LedgerError;
      if (failure.kind === "contract-not-found") return undefined;
      if (failure.kind === "unknown-outcome") commandId = failure.commandId;
      // The rival holds the contract. A new id would commit twice, if the client were wrong to call this a refusal.
      else if (failure.detail?.errorCategory === contention) commandId = undefined;
      else throw thrown;
    }
  }
  throw new Error(`The outcome of ${commandId} stays unknown`);
}

const storm =
  (seed: number, ownId: (name: string) => string | undefined): Scenario =>
  async (stage) => {
    const { Coin } = stage.purse.types;
    const alice = await stage.actor();
    const after = await alice.ledger.ledgerEnd();
    const ledger = alice.connect({ fetch: stormy(new Random(seed)), retries });

    const mintAndRace = async (index: number): Promise<string[]> => {
      const coin = await persist(ledger, alice.coin(100 + index), ownId(`mint-${index}`));
      ok(coin, "A create was refused");
      const spend = (part: string): Promise<string | undefined> =>
        persist(ledger, Coin.Spend.exercise(coin, { part }), ownId(`spend-${index}-${part}`));
      const rests = (await Promise.all(["1", "2"].map(spend))).flatMap((rest) => rest ?? []);
      same(rests.length, 1);
      return [coin, ...rests];
    };
    const told = await Promise.all(Array.from({ length: 8 }, (_, index) => mintAndRace(index)));

    const created: string[] = [];
    for await (const { events } of alice.ledger.transactions(Coin, { after, until: await alice.ledger.ledgerEnd() }))
      for (const event of events) if (event.kind === "created") created.push(event.contract.contractId);
    same(created.sort(), told.flat().sort());
  };

export const scenarios: Record<string, Scenario> = {
  "the ledger holds just what the callers were told": storm(1, () => undefined),
  "so it does under the callers' own command ids": storm(2, (name) => name),
};
