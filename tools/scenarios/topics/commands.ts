import { deepStrictEqual as same, ok } from "node:assert/strict";
import {
  amountsOf,
  answerLost,
  cutInFlight,
  failureOf,
  gatewayTimeOut,
  type Mishap,
  Network,
  requestLost,
  submitRoute,
} from "../mishaps.js";
import type { Scenario } from "../stage.js";

export const title = "Commands end in a known outcome";

const afterMishap =
  (mishap: Mishap): Scenario =>
  async (stage) => {
    const { Coin } = stage.purse.types;
    const alice = await stage.actor();
    const network = new Network();
    const ledger = alice.connect({ fetch: network.fetch });
    network.plan(submitRoute, mishap);
    const id = await ledger.submit(alice.coin(10));
    network.plan(submitRoute, mishap);
    const rest = await ledger.submit(Coin.Spend.exercise(id, { part: "3" }));
    const coins = await ledger.activeContracts<{ contractId: string }>(Coin);
    same([coins.map(({ contractId }) => contractId), amountsOf(coins)], [[rest], [7]]);
  };

/** The command commits, and then the whole network is gone until the client has given up. */
const resubmission =
  (commandId?: string): Scenario =>
  async (stage) => {
    const { Coin } = stage.purse.types;
    const alice = await stage.actor();
    const network = new Network();
    const twice = async (command: never, suffix: string): Promise<unknown> => {
      network.plan(submitRoute, (forward) => answerLost(forward).finally(() => (network.isDown = true)));
      const options = { commandId: commandId && commandId + suffix };
      const failure = await failureOf(alice.connect({ fetch: network.fetch, retries: 2 }).submit(command, options));
      network.isDown = false;
      ok(failure.kind === "unknown-outcome", failure.message);
      return alice.ledger.submit(command, { commandId: failure.commandId });
    };
    const id = await twice(alice.coin(10) as never, "-create");
    const rest = await twice(Coin.Spend.exercise(id, { part: "3" }) as never, "-spend");
    same(amountsOf([await alice.ledger.contractById(Coin, rest as string)]), [7]);
    same(amountsOf(await alice.ledger.activeContracts(Coin)), [7]);
  };

export const scenarios: Record<string, Scenario> = {
  async "each kind of command gives its result, in a batch too"(stage) {
    const { Coin, Valued } = stage.purse.types;
    const { ledger, coin, party } = await stage.actor();
    const id = await ledger.submit(coin(20));
    const { results, events } = await ledger.transact([
      Coin.Peek.exercise(id, { viewer: party }),
      Valued.Appraise.exercise(id, { viewer: party }),
      Coin.Spend.createAndExercise({ owner: party, watchers: [], amount: "5" }, { part: "1" }),
      Coin.Spend.exercise(id, { part: "4" }),
    ]);
    same(results.slice(0, 2), ["20", { share: "5" }]);
    const coins = await Promise.all(results.slice(2).map((result) => ledger.contractById(Coin, result as string)));
    same(amountsOf(coins), [4, 16]);

    const readBy = (choice: typeof Coin.Peek): unknown[] =>
      events.flatMap(({ ExercisedEvent }) => (ExercisedEvent && choice.fromEvent(ExercisedEvent)) ?? []);
    same(readBy(Valued.Appraise), [{ contractId: id, argument: { viewer: party }, result: { share: "5" } }]);
    same(readBy(Coin.Spend).at(-1), { contractId: id, argument: { part: "4" }, result: results[3] });
    same(readBy(Coin.Archive), []);
  },

  async "a receipt has the record time and the new contracts, ready to be disclosed"(stage) {
    const { Coin } = stage.purse.types;
    const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
    const spend = Coin.Spend.createAndExercise({ owner: alice.party, watchers: [], amount: "5" }, { part: "1" });
    const receipt = await alice.ledger.transact([spend], { includeCreatedEventBlob: true });
    ok(stage.participant.synchronizers.includes(receipt.synchronizerId!));
    ok(Math.abs(Date.parse(receipt.recordTime!) - Date.parse(receipt.effectiveAt!)) < 60_000);
    const coins = stage.purse.client.createdContracts<{ contractId: string }>(receipt, Coin);
    same([amountsOf(coins), [coins[0].contractId]], [[4], receipt.results]);
    const peek = Coin.Peek.exercise(coins[0].contractId, { viewer: bob.party });
    same(await bob.ledger.submit(peek, { disclosedContracts: coins }), "4");
  },

  async "refusals have their kinds, and a refused batch commits nothing"(stage) {
    const { Coin } = stage.purse.types;
    const [{ ledger, coin }, bob] = [await stage.actor(), await stage.actor("bob")];
    const [id, gone] = await ledger.submit([coin(2), coin(3)]);
    await ledger.submit(Coin.Archive.exercise(gone, {}));
    const refused = [bob.coin(1), Coin.Archive.exercise(gone, {}), Coin.Spend.exercise(id, { part: "9" })];
    const kinds = [];
    for (const command of refused) kinds.push((await failureOf(ledger.submit([coin(4), command]))).kind);
    same(kinds, ["missing-authorization", "contract-not-found", "assertion-failed"]);
    same(amountsOf(await ledger.activeContracts(Coin)), [2]);
  },

  "an answer that is lost": afterMishap(answerLost),
  "a gateway's time-out": afterMishap(gatewayTimeOut),
  "a request that never arrives": afterMishap(requestLost),
  "a connection that breaks while the command is in flight": afterMishap(cutInFlight),
  "submitting again after an unknown outcome gives the result": resubmission(),
  "the same, under the caller's own id": resubmission("mine"),

  async "a refusal whose answer is lost is still that refusal"(stage) {
    const alice = await stage.actor();
    const ledger = alice.connect({ fetch: new Network().plan(submitRoute, answerLost).fetch });
    same((await failureOf(ledger.submit(alice.coin(-1)))).kind, "assertion-failed");
  },

  async "an id that has committed never commits again, nor looks refused"(stage) {
    const { Coin } = stage.purse.types;
    const { ledger, coin } = await stage.actor();
    const id = await ledger.submit(coin(10), { commandId: "mint" });
    const duplicate = await failureOf(ledger.submit(coin(10), { commandId: "mint" }));
    same(duplicate.kind, "duplicate-command");

    const spend = (part: string): Promise<unknown> =>
      ledger.submit(Coin.Spend.exercise(id, { part }), { commandId: "spend" });
    same(await spend("3"), await spend("3"));
    // The result of the earlier command must not pass for that of another.
    same((await failureOf(spend("4"))).kind, "duplicate-command");
    same(amountsOf(await ledger.activeContracts(Coin)), [7]);
  },

  async "a command is found among more completions than one list holds"(stage) {
    const { Coin } = stage.purse.types;
    const alice = await stage.actor();
    const id = await alice.ledger.submit(alice.coin(10));
    const peek = (commandId?: string): Promise<unknown> =>
      alice.ledger.submit(Coin.Peek.exercise(id, { viewer: alice.party }), { commandId });
    await peek("early");
    for (let round = 0; round < 7; round++) await Promise.all(Array.from({ length: 30 }, () => peek()));
    await alice.ledger.submit(Coin.Archive.exercise(id, {}));
    same(await peek("early"), "10");
  },

  async "three submissions of one id at once commit once"(stage) {
    const { ledger, coin } = await stage.actor();
    const outcomes = await Promise.all(
      [1, 2, 3].map(() => ledger.submit(coin(1), { commandId: "once" }).catch((error) => error.kind)),
    );
    same(new Set(outcomes.filter((outcome) => outcome !== "duplicate-command")).size, 1);
    same(amountsOf(await ledger.activeContracts(stage.purse.types.Coin)), [1]);
  },

  async "in a race for one contract, each loser is told that it is gone"(stage) {
    const { Coin } = stage.purse.types;
    const { ledger, coin } = await stage.actor();
    const id = await ledger.submit(coin(10));
    const spend = async (delay: number): Promise<string> => {
      await new Promise((resolve) => setTimeout(resolve, delay));
      return ledger.submit(Coin.Spend.exercise(id, { part: "1" })).then(
        () => "committed",
        (error) => `${error.kind}${error.kind === "contract-not-found" ? "" : `: ${error.message}`}`,
      );
    };
    const outcomes = await Promise.all(Array.from({ length: 12 }, (_, index) => spend(index * 40)));
    same(outcomes.sort(), ["committed", ...new Array(11).fill("contract-not-found")]);
  },

  async "a disclosed contract can be used, once it is disclosed and until it is archived"(stage) {
    const { Coin } = stage.purse.types;
    const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
    const id = await alice.ledger.submit(alice.coin(5));
    const contract = (await alice.ledger.contractById(Coin, id as string, { includeCreatedEventBlob: true }))!;
    const peek = Coin.Peek.exercise(id, { viewer: bob.party });
    const options = { disclosedContracts: [contract, contract] };
    same((await failureOf(bob.ledger.submit(peek))).kind, "contract-not-found");
    same(await bob.ledger.submit(peek, options), "5");
    await alice.ledger.submit(Coin.Archive.exercise(id, {}));
    same((await failureOf(bob.ledger.submit(peek, options))).kind, "contract-not-found");
  },
};
