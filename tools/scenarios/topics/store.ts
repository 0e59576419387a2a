import { deepStrictEqual as same, ok } from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import type { Ledger } from "../../../dist/runtime/ledger.js";
import type * as Stores from "../../../dist/runtime/store.js";
import type { Exports } from "../../models.js";
import { amountsOf } from "../mishaps.js";
import type { Scenario, Stage } from "../stage.js";

export const title = "A store stays current";

interface Watched {
  /** Each status that the store has had, in order. */
  readonly statuses: Stores.StoreStatus[];
  readonly store: Stores.ContractStore<Exports>;
  contracts(): readonly Exports[];
}

interface Play {
  /** Subscribes until the scenario ends, and waits until the store has loaded. */
  watch(ledger: Ledger, types: Stores.StoreTypes): Promise<Watched>;
  readonly catchUp: typeof Stores.catchUpStores;
}

async function until(condition: () => unknown): Promise<void> {
  for (const start = Date.now(); !condition(); await sleep(10))
    ok(Date.now() - start < 60_000, `Gave up waiting for ${condition}`);
}

const withStores =
  (scenario: (stage: Stage, play: Play) => Promise<void>): Scenario =>
  async (stage) => {
    const { createContractStore, catchUpStores } = await stage.purse.generated.load<typeof Stores>("runtime/store.js");
    const stops: (() => void)[] = [];
    const watch: Play["watch"] = async (ledger, types) => {
      const store: Watched["store"] = createContractStore(ledger, types);
      const statuses = [store.getSnapshot().status];
      const note = ({ status } = store.getSnapshot()): unknown => status === statuses.at(-1) || statuses.push(status);
      stops.push(store.subscribe(note));
      await until(() => statuses.at(-1) !== "loading");
      return { store, statuses, contracts: () => store.getSnapshot().contracts };
    };
    try {
      await scenario(stage, { watch, catchUp: catchUpStores });
    } finally {
      for (const stop of stops) stop();
    }
  };

/** A socket that opens and then hears nothing, so that only a catch-up can move its store. */
class DeafSocket extends WebSocket {
  override emit(type: string, ...values: unknown[]): boolean {
    return type !== "message" && super.emit(type, ...values);
  }
}

export const scenarios: Record<string, Scenario> = {
  "it follows another party's commands across a lost connection, on one socket": withStores(
    async (stage, { watch }) => {
      const { Coin } = stage.purse.types;
      const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
      const sockets: WebSocket[] = [];
      class NotedSocket extends WebSocket {
        constructor(url: string, protocols: string[]) {
          super(url, protocols);
          sockets.push(this);
        }
      }
      const [first] = await alice.ledger.submit([alice.coin(5, [bob.party]), alice.coin(6)]);
      const ledger = bob.connect({ WebSocket: NotedSocket });
      const [coins] = [await watch(ledger, Coin), await watch(ledger, Coin)];
      same([amountsOf(coins.contracts()), sockets.length], [[5], 1]);

      sockets[0].terminate();
      await alice.ledger.submit([Coin.Spend.exercise(first, { part: "2" }), alice.coin(7, [bob.party])]);
      await until(() => coins.contracts().length === 2);
      same(amountsOf(coins.contracts()), [3, 7]);
      same(coins.statuses, ["loading", "live", "reconnecting", "live"]);
    },
  ),

  "a catch-up shows a command in each list, with no help from the socket": withStores(
    async (stage, { watch, catchUp }) => {
      const { Coin, Account, Valued } = stage.purse.types;
      const alice = await stage.actor();
      const ledger = alice.connect({ WebSocket: DeafSocket });
      const [both, accounts] = [await watch(ledger, [Coin, Valued]), await watch(ledger, Account)];
      const shown = (): unknown => both.contracts().map(({ payload }) => payload.amount ?? payload.share);

      const created = await ledger.transact([alice.coin(4)]);
      await catchUp(ledger, created.offset);
      same(shown(), ["4", "25"]);
      const spent = await ledger.transact([Coin.Spend.exercise(created.results[0], { part: "2" })]);
      await catchUp(ledger, spent.offset);
      same([shown(), accounts.contracts()], [["2", "50"], []]);
    },
  ),

  "it holds a contract that moves between synchronizers once": withStores(async (stage, { watch, catchUp }) => {
    stage.needs("two synchronizers");
    const { Coin } = stage.purse.types;
    const [north, south] = stage.participant.synchronizers;
    const alice = await stage.actor();
    const id = (await alice.ledger.submit(alice.coin(1), { synchronizerId: north })) as string;
    const both = [await watch(alice.ledger, Coin), await watch(alice.connect({ WebSocket: DeafSocket }), Coin)];
    const places = async (): Promise<unknown> => {
      await catchUp(alice.ledger, await alice.ledger.ledgerEnd());
      return both.map(({ contracts }) => contracts().map(({ synchronizerId }) => synchronizerId));
    };
    same(await places(), [[north], [north]]);
    const assign = await stage.unassign(alice, id, north, south);
    same(await places(), [[], []]);
    await assign();
    same(await places(), [[south], [south]]);
  }),

  "it fails on a bad token, and a retry takes the new one": withStores(async (stage, { watch }) => {
    stage.needs("tokens for any user");
    const alice = await stage.actor();
    await alice.ledger.submit(alice.coin(1));
    let token: string | undefined = "none";
    const { store, statuses, contracts } = await watch(alice.connect({ token: () => token }), stage.purse.types.Coin);
    same((store.getSnapshot().error as Exports).kind, "token-expired");
    token = alice.token!();
    store.retry();
    await until(() => statuses.length === 4);
    same([statuses, amountsOf(contracts())], [["loading", "failed", "loading", "live"], [1]]);
  }),
};
