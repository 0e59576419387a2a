import { deepStrictEqual as same, match, ok } from "node:assert/strict";
import WebSocket from "ws";
import type { StreamEvent, Unreadable } from "../../../dist/runtime/ledger.js";
import type { Exports } from "../../models.js";
import { amountsOf, badGateway, failureOf, Network, requestLost } from "../mishaps.js";
import type { Scenario } from "../stage.js";

export const title = "Reads are complete and current";

interface Contract {
  readonly contractId: string;
  readonly synchronizerId?: string;
}

const byId = (contracts: readonly Contract[]): Contract[] =>
  [...contracts].sort((left, right) => left.contractId.localeCompare(right.contractId));

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export const scenarios: Record<string, Scenario> = {
  async "250 contracts cost one refusal at most"(stage) {
    const alice = await stage.actor();
    const amounts = Array.from({ length: 250 }, (_, index) => index);
    await alice.ledger.submit(amounts.map((amount) => alice.coin(amount)));
    const network = new Network();
    same(amountsOf(await alice.connect({ fetch: network.fetch }).activeContracts(stage.purse.types.Coin)), amounts);
    ok(network.answered.filter(([, status]) => status !== 200).length <= 1, network.answered.join(" "));
  },

  async "several types are read at one offset, also an earlier one"(stage) {
    const { Coin, Account, Valued } = stage.purse.types;
    const { ledger, coin, party } = await stage.actor();
    const { results, offset } = await ledger.transact([coin(4), Account.create({ owner: party, name: "main" })]);
    await ledger.submit(Coin.Archive.exercise(results[0], {}));
    ok((await ledger.ledgerEnd()) > offset);
    const payloads = async (activeAtOffset?: number): Promise<object> => {
      const contracts = await ledger.activeContracts([Coin, Account, Valued], { activeAtOffset });
      return Object.fromEntries(contracts.map(({ type, payload }: Exports) => [type, payload]));
    };
    const account = { [Account.templateId]: { owner: party, name: "main" } };
    same(await payloads(), account);
    same(await payloads(offset), {
      ...account,
      [Coin.templateId]: { owner: party, watchers: [], amount: "4" },
      [Valued.templateId]: { share: "25" },
    });
  },

  async "a contract is found by its key, and exercised by it"(stage) {
    stage.needs("keys");
    const { Account } = stage.purse.types;
    const { ledger, party: owner } = await stage.actor();
    const [, id] = await ledger.submit(["a", "b"].map((name) => Account.create({ owner, name })));
    const find = (name: string): Promise<Contract | undefined> => ledger.contractByKey(Account, { owner, name });
    same([(await find("b"))?.contractId, await find("c")], [id, undefined]);
    await ledger.submit(Account.Archive.exerciseByKey({ owner, name: "b" }, {}));
    same(await find("b"), undefined);
  },

  async "a view that fails costs only its contract"(stage) {
    const alice = await stage.actor();
    const [, broken] = await alice.ledger.submit([alice.coin(50), alice.coin(0)]);
    const heard: Unreadable[] = [];
    const views = await alice.ledger.activeContracts<Exports>(stage.purse.types.Valued, {
      onUnreadable: (contract) => heard.push(contract),
    });
    same(
      [views.map(({ payload }) => payload), heard.map(({ contractId }) => contractId)],
      [[{ share: "2" }], [broken]],
    );
    match(heard[0].reason, /could not compute the view/);
  },

  async "history has typed events, between offsets and live"(stage) {
    const { Coin, Valued } = stage.purse.types;
    const { ledger, coin, party } = await stage.actor();
    const after = await ledger.ledgerEnd();
    const id = await ledger.submit(coin(10));
    await ledger.submit(Valued.Appraise.exercise(id, { viewer: party }));
    const { results, offset: until, commandId } = await ledger.transact([Coin.Spend.exercise(id, { part: "3" })]);
    await ledger.submit(coin(1));

    const history: Exports[] = await all(ledger.transactions(Coin, { after, until }));
    const kinds = history.map(({ events }) => events.map(({ kind }: Exports) => kind).join(" "));
    same(kinds, ["created", "other-choice", "exercised archived created"]);
    const [exercised, archived, created] = history[2].events;
    const expected = { type: Coin.templateId, choice: "Spend", argument: { part: "3" }, result: results[0] };
    same(exercised, { kind: "exercised", contractId: id, actingParties: [party], ...expected });
    same([archived.contractId, amountsOf([created.contract]), history[2].commandId], [id, [7], commandId]);

    const throughInterface: Exports[] = await all(ledger.transactions(Valued, { after, until }));
    same(throughInterface[1].events[0].result, { share: "10" });

    for await (const transaction of ledger.transactions(Coin, { after: history[1].offset })) {
      same(transaction, history[2]);
      break;
    }
  },

  async "a transaction is found by its id, whole or by its types"(stage) {
    const { Coin, Account } = stage.purse.types;
    const { transactionById } = stage.purse.client;
    const [{ ledger, coin }, bob] = [await stage.actor(), await stage.actor("bob")];
    const id = await ledger.submit(coin(10));
    const { updateId, offset } = await ledger.transact([Coin.Spend.exercise(id, { part: "3" })]);
    const [inHistory] = await all(ledger.transactions(Coin, { after: offset - 1, until: offset }));
    same((await transactionById(ledger, updateId, Coin))?.events, inHistory.events);

    const [exercised, archived, created]: Exports[] = (await transactionById(ledger, updateId))!.events;
    same(
      [exercised.choice, exercised.argument, archived],
      ["Spend", { part: "3" }, { kind: "archived", contractId: id }],
    );
    same(amountsOf([created.contract, Coin.fromEvent(created.event)]), [7, 7]);
    same(await transactionById(ledger, updateId, Account), undefined);
    same(await transactionById(bob.ledger, updateId), undefined);
    same(await transactionById(ledger, `1220${"0".repeat(64)}`), undefined);
  },

  async "asParty acts and reads as one party of several, and an empty list reads nothing"(stage) {
    const { Coin } = stage.purse.types;
    const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
    const user = await stage.participant.user([alice.party, bob.party]);
    const both = alice.connect({ ...user, actAs: [alice.party], readAs: [bob.party] });
    const [asAlice, asBob] = [alice, bob].map(({ party }) => stage.purse.client.asParty(both, party));
    await Promise.all([asAlice.submit(alice.coin(1)), asBob.submit(bob.coin(2))]);
    const lists = await Promise.all([asAlice, asBob, both].map((ledger) => ledger.activeContracts(Coin)));
    same(lists.map(amountsOf), [[1], [2], [1, 2]]);
    same((await failureOf(asBob.submit(alice.coin(3)))).kind, "missing-authorization");
    match((await failureOf(both.activeContracts(Coin, { readAs: [] }))).message, /list of parties is empty/);
  },

  async "a stream from an offset past the ledger's end fails at once"(stage) {
    const { ledger } = await stage.actor();
    const after = (await ledger.ledgerEnd()) + 1_000_000;
    match((await failureOf(ledger.stream(stage.purse.types.Coin, { after }).next())).hint!, /reset or restored/);
  },

  async "a stream equals the list at each offset while contracts move"(stage) {
    stage.needs("two synchronizers");
    const { Coin } = stage.purse.types;
    const [north, south] = stage.participant.synchronizers;
    const alice = await stage.actor();
    const { ledger } = alice;
    const whereIs = async (id: string): Promise<unknown> =>
      (await ledger.contractById<Contract>(Coin, id))!.synchronizerId;
    const [early, late] = (await ledger.submit([alice.coin(1), alice.coin(2)], { synchronizerId: north })) as string[];
    const finishEarly = await stage.unassign(alice, early, north, south);
    same(await whereIs(early), undefined);

    const stream = ledger.stream<Contract>(Coin);
    const events = [(await stream.next()).value as StreamEvent<Contract>];
    await finishEarly();
    await (
      await stage.unassign(alice, late, north, south)
    )();
    same([await whereIs(early), await whereIs(late)], [south, south]);
    const { offset: end } = await ledger.transact([Coin.Spend.exercise(early, { part: "1" })]);
    for await (const event of stream) if (events.push(event) && event.offset >= end) break;

    let contracts: Contract[] = [];
    const sizes = [];
    for (const event of events) {
      contracts = stage.purse.client.applyEvent(contracts, event);
      same(byId(contracts), byId(await ledger.activeContracts(Coin, { activeAtOffset: event.offset })));
      sizes.push(contracts.length);
    }
    same(sizes, [1, 2, 1, 2, 2]);
    same(await all(ledger.stream(Coin, { after: events[0].offset, until: end })), events.slice(1));
  },

  async "a stream goes on after its socket is cut, with nothing lost or repeated"(stage) {
    const alice = await stage.actor();
    const sockets: WebSocket[] = [];
    class Watched extends WebSocket {
      constructor(url: string, protocols: string[]) {
        super(url, protocols);
        sockets.push(this);
      }
    }
    const after = await alice.ledger.ledgerEnd();
    const stream = alice.connect({ WebSocket: Watched }).stream<Contract>(stage.purse.types.Coin, { after });
    const seen = [];
    for (const amount of [1, 2, 3]) {
      await alice.ledger.submit(alice.coin(amount));
      const { value } = await stream.next();
      seen.push(value?.kind === "update" && amountsOf(value.created));
      sockets.at(-1)!.terminate();
    }
    await stream.return();
    same([seen, sockets.length], [[[1], [2], [3]], 3]);
  },

  async "a read outlasts a proxy that restarts"(stage) {
    const alice = await stage.actor();
    await alice.ledger.submit(alice.coin(1));
    const network = new Network()
      .plan("state/ledger-end", requestLost)
      .plan("state/active-contracts", badGateway, requestLost);
    same(amountsOf(await alice.connect({ fetch: network.fetch }).activeContracts(stage.purse.types.Coin)), [1]);
  },
};
