// What time and a node's operator do to commands whose outcome is open.
import { deepStrictEqual as same, match, ok } from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import type { Fetch, Ledger } from "../../../dist/runtime/ledger.js";
import { Skip } from "../../corpus.js";
import { amountsOf, blackOut, executeRoute, failureOf, Network, requestLost, submitRoute } from "../mishaps.js";
import { outsider } from "../outsider.js";
import { type Actor, generatePurse, type Scenario } from "../stage.js";

export const title = "A period ends, and a node restarts and prunes";
export const isLast = true;

const leaveOpen = (actor: Actor, amount: number, commandId?: string, deduplicationPeriod?: number): Promise<string> =>
  blackOut((fetch) =>
    actor.connect({ fetch, retries: 1 }).submit(actor.coin(amount), { commandId, deduplicationPeriod }),
  );

/** Leaves the period to the node, as a client does that names none. */
const withoutPeriod: Fetch = (url, init) =>
  fetch(url, {
    ...init,
    body:
      init.body &&
      JSON.stringify(JSON.parse(init.body), (name, part) => (name === "deduplicationPeriod" ? undefined : part)),
  });

async function untilUp(ledger: Ledger, isUp: boolean): Promise<void> {
  const answers = (): Promise<boolean> =>
    ledger.ledgerEnd().then(
      () => true,
      () => false,
    );
  for (const start = Date.now(); (await answers()) !== isUp; await setTimeout(50))
    ok(Date.now() - start < 900_000, `The node did not go ${isUp ? "up" : "down"}`);
}

export const scenarios: Record<string, Scenario> = {
  async "a repeat after the node's own period commits nothing"(stage) {
    const { Coin } = stage.purse.types;
    const [alice, bob, carol] = [await stage.actor(), await stage.actor("bob"), await outsider(stage)];
    const control = (): Promise<unknown> =>
      bob.connect({ fetch: withoutPeriod }).submit(bob.coin(1), { commandId: "control" });
    await control();
    const [made, own] = [await leaveOpen(alice, 1), await leaveOpen(alice, 2, "open")];
    await alice.ledger.submit(alice.coin(3), { commandId: "closed" });
    const signed = await blackOut((fetch) => carol.connect({ fetch, retries: 1 }).submit(carol.coin(4)), executeRoute);
    await carol.connect().submit(carol.coin(5), { commandId: "closed" });

    await stage.operator.outwaitPeriod();
    await control().catch(({ kind }) => {
      if (kind === "duplicate-command") throw new Skip("the node's `max-deduplication-duration` is over 30 s");
    });
    same(amountsOf(await bob.ledger.activeContracts(Coin)), [1, 1]);

    const restarted = (await generatePurse(stage.purse)).client.createLedger(alice.options);
    await restarted.submit(alice.coin(1), { commandId: made });
    await alice.ledger.submit(alice.coin(2), { commandId: own });
    await carol.connect().submit(carol.coin(4), { commandId: signed });
    for (const repeat of [
      () => restarted.submit(alice.coin(2), { commandId: own }),
      () => alice.ledger.submit(alice.coin(3), { commandId: "closed" }),
      () => carol.connect().submit(carol.coin(5), { commandId: "closed" }),
    ])
      same((await failureOf(repeat())).kind, "duplicate-command");
    same(amountsOf(await alice.ledger.activeContracts(Coin)), [1, 2, 3]);
    same(amountsOf(await carol.connect().activeContracts(Coin)), [4, 5]);
  },

  async "a command that meets a restart is sent again, and an open one is settled after it"(stage) {
    const { restart } = stage.operator;
    if (!restart) throw new Skip("pass --restart");
    const alice = await stage.actor();
    const commandId = await leaveOpen(alice, 1);
    const codes: string[] = [];
    const noting: Fetch = async (url, init) => {
      const response = await fetch(url, init);
      if (!response.ok) codes.push(await response.clone().text());
      return response;
    };

    const meetRestart = async (): Promise<void> => {
      for (const isUp of [false, true]) await untilUp(alice.connect({ retries: 0 }), isUp);
      await alice.connect({ fetch: noting, retries: 12, retryDelay: 100 }).submit(alice.coin(2));
    };
    const ends = await Promise.allSettled([restart(), meetRestart()]);
    for (const end of ends) if (end.status === "rejected") throw end.reason;
    await alice.ledger.submit(alice.coin(1), { commandId });
    same(amountsOf(await alice.ledger.activeContracts(stage.purse.types.Coin)), [1, 2]);
    match(codes.join(), /NOT_CONNECTED_TO_ANY_SYNCHRONIZER/);
  },

  async "after a pruning, a repeat is not sent, new commands commit, and refusals are known"(stage) {
    const { prune, outwaitPeriod } = stage.operator;
    if (!prune) throw new Skip("pass --prune");
    const { Coin } = stage.purse.types;
    const [alice, bob, carol] = [await stage.actor(), await stage.actor("bob"), await outsider(stage)];
    // On a node that was pruned before, the first try of a longer period would be refused.
    const open = [await leaveOpen(alice, 1), await leaveOpen(alice, 1, "open", 1000)];
    await alice.ledger.submit(alice.coin(2), { commandId: "closed" });
    const end = await alice.ledger.ledgerEnd();
    // A node prunes only what is older than its period, and than its last commitments on each synchronizer.
    const prunedUpTo = async (): Promise<number> =>
      (await stage.participant.call<Record<string, number>>("state/latest-pruned-offsets"))
        .participantPrunedUpToInclusive;
    for (let round = 0; !((await prunedUpTo()) >= end); round++) {
      ok(round < 10, `The node does not prune up to offset ${end}`);
      await outwaitPeriod();
      for (const synchronizerId of stage.participant.synchronizers)
        await bob.ledger.submit(bob.coin(1), { synchronizerId });
      await prune();
    }

    const network = new Network();
    const watched = alice.connect({ fetch: network.fetch });
    for (const commandId of open)
      match((await failureOf(watched.submit(alice.coin(1), { commandId }))).hint!, /not sent again/);
    same((await failureOf(watched.submit(alice.coin(2), { commandId: "closed" }))).kind, "duplicate-command");
    ok(network.answered.every(([route]) => route !== submitRoute));
    const restarted = (await generatePurse(stage.purse)).client.createLedger(alice.options);
    const bound = { commandId: "closed", deduplicationPeriod: 86_400_000 };
    match((await failureOf(restarted.submit(alice.coin(2), bound))).hint!, /pruned part of the deduplication period/);

    await alice.ledger.submit(alice.coin(3));
    await alice.ledger.submit(alice.coin(4), { commandId: "new" });
    same((await failureOf(alice.ledger.submit(alice.coin(4), { commandId: "new" }))).kind, "duplicate-command");
    await carol.connect().submit(carol.coin(5), { commandId: "new" });
    for (const commandId of [undefined, "refused"]) {
      network.plan(submitRoute, requestLost);
      same((await failureOf(watched.submit(alice.coin(-1), { commandId }))).kind, "assertion-failed");
    }
    same(amountsOf(await alice.ledger.activeContracts(Coin)), [1, 1, 2, 3, 4]);
    match(
      (await failureOf(alice.ledger.transactions(Coin, { until: await alice.ledger.ledgerEnd() }).next())).hint!,
      new RegExp(`\\b${(await prunedUpTo()) + 1}\\b`),
    );
  },
};
