import { deepStrictEqual as same, ok } from "node:assert/strict";
import type { Ledger } from "../../../dist/runtime/ledger.js";
import type { WalletOptions } from "../../../dist/runtime/wallet.js";
import { amountsOf, failureOf } from "../mishaps.js";
import { MockWallet, type Turn } from "../mock-wallet.js";
import { type Outsider, outsider, walletModule } from "../outsider.js";
import type { Scenario, Stage } from "../stage.js";

export const title = "A mock wallet submits and reads";

async function connect(stage: Stage, options?: WalletOptions): Promise<[Ledger, MockWallet, Outsider]> {
  const carol = await outsider(stage);
  const wallet = new MockWallet(carol);
  const userId = stage.participant.authenticated ? undefined : carol.options.userId;
  const { createWalletLedger } = await walletModule(stage);
  return [createWalletLedger(wallet, { userId, pollInterval: 20, retryDelay: 20, ...options }), wallet, carol];
}

const sdkTimeOut = { status: "error", error: 2, details: "Timed out" };

const recoversFrom =
  (turn: Turn, options?: WalletOptions): Scenario =>
  async (stage) => {
    const { Coin } = stage.purse.types;
    const [ledger, wallet, carol] = await connect(stage, options);
    const id = await carol.connect().submit(carol.coin(10));
    wallet.plan(turn);
    const rest = await ledger.submit(Coin.Spend.exercise(id, { part: "3" }));
    same([amountsOf([await ledger.contractById(Coin, rest as string)]), wallet.prompts], [[7], 1]);
  };

export const scenarios: Record<string, Scenario> = {
  async "results, lists, look-ups and history are typed"(stage) {
    const { Coin, Valued } = stage.purse.types;
    const [ledger, wallet, carol] = await connect(stage);
    const id = await ledger.submit(carol.coin(10));
    const disclosedContracts = await ledger.activeContracts(Coin, { includeCreatedEventBlob: true });
    const options = { disclosedContracts, readAs: [carol.party], synchronizerId: stage.participant.synchronizers[0] };
    same(await ledger.submit(Valued.Appraise.exercise(id, { viewer: carol.party }), options), { share: "10" });
    const { results, offset } = await ledger.transact([Coin.Spend.exercise(id, { part: "4" })]);
    same(amountsOf([await ledger.contractById(Coin, results[0] as string)]), [6]);
    same(await ledger.contractById(Coin, id as string), undefined);
    const kinds = [];
    for await (const { events } of ledger.transactions(Coin, { until: offset })) kinds.push(events.at(-1)!.kind);
    same([kinds.at(0), kinds.at(-1), wallet.prompts, ledger.options.actAs], ["created", "created", 3, [carol.party]]);
  },

  async "a stream follows by polling, and misses nothing while the wallet is away"(stage) {
    const { Coin } = stage.purse.types;
    const [ledger, wallet, carol] = await connect(stage);
    await carol.connect().submit(carol.coin(1));
    const [states, seen]: [string[], number[][]] = [[], []];
    const onConnection = (state: string): void => {
      if (state === states.at(-1)) return;
      states.push(state);
      if (state === "reconnecting")
        void carol
          .connect()
          .submit(carol.coin(3))
          .then(() => (wallet.isDisconnected = false));
    };
    for await (const event of ledger.stream(Coin, { onConnection })) {
      seen.push(amountsOf(event.kind === "snapshot" ? event.contracts : event.created));
      if (seen.length === 1) await carol.connect().submit(carol.coin(2));
      else if (seen.length === 2) wallet.isDisconnected = true;
      else break;
    }
    same(
      [seen, states],
      [
        [[1], [2], [3]],
        ["live", "reconnecting", "live"],
      ],
    );
  },

  async "a rejection by the user is told from one by the ledger"(stage) {
    const { isUserRejection } = await walletModule(stage);
    const [ledger, wallet, carol] = await connect(stage);
    wallet.plan(() => Promise.reject({ code: 4001, message: "User rejected" }));
    const [byUser, byLedger] = [
      await failureOf(ledger.submit(carol.coin(1))),
      await failureOf(ledger.submit(carol.coin(-1))),
    ];
    same([byUser.kind, isUserRejection(byUser)], ["refused", true]);
    same([byLedger.kind, isUserRejection(byLedger), wallet.prompts], ["assertion-failed", false, 2]);
  },

  async "a wallet with only prepareExecute gives the result"(stage) {
    const [ledger, wallet, carol] = await connect(stage);
    wallet.hasOnlyPrepareExecute = true;
    const id = await ledger.submit(carol.coin(10));
    same([amountsOf([await ledger.contractById(stage.purse.types.Coin, id as string)]), wallet.prompts], [[10], 1]);
  },

  "the wallet's answer is lost": recoversFrom((usual) => usual().then(() => Promise.reject(sdkTimeOut))),
  "the wallet gives up while the command is in flight": recoversFrom(
    (usual) => (void usual(), Promise.reject(sdkTimeOut)),
  ),
  "the wallet never answers": recoversFrom((usual) => usual().then(() => new Promise(() => {})), {
    approvalTimeout: 50,
  }),
  "the wallet calls a commit a failure": recoversFrom((usual) =>
    usual().then(() => Promise.reject({ status: "error", error: 3 })),
  ),

  async "an unknown outcome is settled by submitting again, and the user is not asked again"(stage) {
    const { Coin } = stage.purse.types;
    const [ledger, wallet, carol] = await connect(stage, { retries: 1 });
    wallet.plan((usual) => usual().then(() => ((wallet.isDisconnected = true), Promise.reject({ code: 4900 }))));
    const failure = await failureOf(ledger.submit(carol.coin(5)));
    ok(failure.kind === "unknown-outcome", failure.message);
    wallet.isDisconnected = false;
    const id = await ledger.submit(carol.coin(5), { commandId: failure.commandId });
    same((await failureOf(ledger.submit(carol.coin(6), { commandId: failure.commandId }))).kind, "duplicate-command");
    const coins = await ledger.activeContracts<{ contractId: string }>(Coin);
    same([coins.map(({ contractId }) => contractId), wallet.prompts], [[id], 1]);
  },
};
