import { deepStrictEqual as same, match, ok } from "node:assert/strict";
import { generateKeyPairSync, sign } from "node:crypto";
import type { Signed } from "../../../dist/runtime/wallet.js";
import { freshName } from "../../conformance/ledger/participant.js";
import {
  amountsOf,
  answerLost,
  cutInFlight,
  executeRoute,
  failureOf,
  gatewayTimeOut,
  type Mishap,
  Network,
  requestLost,
} from "../mishaps.js";
import { adminOf, outsider, walletModule } from "../outsider.js";
import type { Scenario, Stage } from "../stage.js";

export const title = "An outside key signs";

const afterMishap =
  (mishap: Mishap, route = executeRoute): Scenario =>
  async (stage) => {
    const { Coin } = stage.purse.types;
    const carol = await outsider(stage);
    const network = new Network().plan(route, mishap);
    const ledger = carol.connect({ fetch: network.fetch });
    const id = await ledger.submit(carol.coin(10));
    network.plan(route, mishap);
    const rest = await ledger.submit(Coin.Spend.exercise(id, { part: "3" }));
    same(amountsOf([await ledger.contractById(Coin, rest as string)]), [7]);
    same([amountsOf(await ledger.activeContracts(Coin)), carol.asked.length], [[7], 2]);
  };

/** Makes a party of a key, and creates a coin with it. */
async function signsWith(
  stage: Stage,
  key: { publicKey: Uint8Array | ArrayBuffer; keySpec?: string },
  signer: (request: { hash: Uint8Array<ArrayBuffer> }) => Signed | Promise<Signed>,
): Promise<void> {
  const { participant, purse } = stage;
  const user = await participant.user([]);
  const options = { ...key, sign: signer, userId: user.userId, synchronizerId: participant.synchronizers[0] };
  const owner = await (await adminOf(stage)).allocateExternalParty(freshName("dave"), options);
  const ledger = (await walletModule(stage)).createSigningLedger(
    { url: participant.url, ...user, actAs: [owner] },
    signer,
  );
  await ledger.submit(purse.types.Coin.create({ owner, watchers: [], amount: "4" }));
  same(amountsOf(await ledger.activeContracts(purse.types.Coin)), [4]);
}

export const scenarios: Record<string, Scenario> = {
  async "the signer sees the transaction and its hash, and the result is typed"(stage) {
    const { Coin, Valued } = stage.purse.types;
    const carol = await outsider(stage);
    const ledger = carol.connect();
    const id = await ledger.submit(carol.coin(10), { commandId: "first" });
    same(await ledger.submit(Valued.Appraise.exercise(id, { viewer: carol.party })), { share: "10" });
    const [{ party, commandId, commands, hash, preparedTransactionHash, preparedTransaction }] = carol.asked;
    same([party, commandId, commands], [carol.party, "first", [carol.coin(10)]]);
    same(Buffer.from(hash).toString("base64"), preparedTransactionHash);
    ok(Buffer.from(preparedTransaction, "base64").includes(carol.party));
    same(amountsOf(await ledger.activeContracts(Coin)), [10]);
  },

  async "a key in WebCrypto signs"(stage) {
    const keys = (await crypto.subtle.generateKey("Ed25519", false, ["sign"])) as CryptoKeyPair;
    const publicKey = await crypto.subtle.exportKey("raw", keys.publicKey);
    await signsWith(stage, { publicKey }, ({ hash }) => crypto.subtle.sign("Ed25519", keys.privateKey, hash));
  },

  async "an ECDSA key signs"(stage) {
    const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const key = { publicKey: publicKey.export({ type: "spki", format: "der" }), keySpec: "SIGNING_KEY_SPEC_EC_P256" };
    const signingAlgorithmSpec = "SIGNING_ALGORITHM_SPEC_EC_DSA_SHA_256";
    await signsWith(stage, key, ({ hash }) => ({ signature: sign("sha256", hash, privateKey), signingAlgorithmSpec }));
  },

  async "two parties each sign one command"(stage) {
    const [carol, dave] = [await outsider(stage), await outsider(stage)];
    const actAs = [carol.party, dave.party];
    const ledger = carol.connect({ ...(await stage.participant.user(actAs)), actAs }, ({ party, hash }) =>
      sign(null, hash, (party === carol.party ? carol : dave).privateKey),
    );
    await ledger.submit(dave.coin(2));
    same(amountsOf(await ledger.activeContracts(stage.purse.types.Coin)), [2]);
  },

  async "nothing commits if the signer declines, signs wrongly, or is not used"(stage) {
    const { Coin } = stage.purse.types;
    const carol = await outsider(stage);
    const declined = new Error("not this one");
    same(await failureOf(carol.connect({}, () => Promise.reject(declined)).submit(carol.coin(1))), declined);
    const stranger = generateKeyPairSync("ed25519").privateKey;
    const wrong = await failureOf(carol.connect({}, ({ hash }) => sign(null, hash, stranger)).submit(carol.coin(1)));
    same([wrong.kind, /party's key/.test(wrong.hint!)], ["refused", true]);
    same((await failureOf(stage.purse.client.createLedger(carol.options).submit(carol.coin(1)))).kind, "refused");
    same(await carol.connect().activeContracts(Coin), []);
  },

  async "what the ledger refuses is not put to the signer"(stage) {
    const carol = await outsider(stage);
    same((await failureOf(carol.connect().submit(carol.coin(-1)))).kind, "assertion-failed");
    match((await failureOf(carol.connect().submit([carol.coin(1), carol.coin(2)]))).hint!, /one by one/);
    same(carol.asked, []);
  },

  async "a template with a key is signed for"(stage) {
    stage.needs("keys");
    const { Account } = stage.purse.types;
    const carol = await outsider(stage);
    await carol.connect().submit(Account.create({ owner: carol.party, name: "savings" }));
    same((await carol.connect().activeContracts(Account)).length, 1);
    same(carol.asked.length, 1);
  },

  async "a user who may only execute is told that it must also read, and then can"(stage) {
    stage.needs("tokens for any user");
    const [carol, admin, user] = [await outsider(stage), await adminOf(stage), await stage.participant.user([])];
    await admin.grantRights(user.userId, { executeAs: [carol.party] });
    ok((await failureOf(carol.connect(user).submit(carol.coin(1)))).hint!.includes(`read as ${carol.party}`));
    await admin.grantRights(user.userId, { readAs: [carol.party] });
    await carol.connect(user).submit(carol.coin(1));
  },

  "the answer that prepares is lost": afterMishap(answerLost, "interactive-submission/prepare"),
  "the signed request is lost": afterMishap(requestLost),
  "the answer to the signed request is lost": afterMishap(answerLost),
  "a gateway times out after the commit": afterMishap(gatewayTimeOut),
  "the connection breaks in flight": afterMishap(cutInFlight),

  async "an unknown outcome is settled by submitting again"(stage) {
    const { Coin } = stage.purse.types;
    const carol = await outsider(stage);
    const spend = Coin.Spend.exercise(await carol.connect().submit(carol.coin(10)), { part: "3" });
    for (const command of [spend, carol.coin(1)]) {
      const network = new Network();
      network.plan(executeRoute, (forward) => answerLost(forward).finally(() => (network.isDown = true)));
      const failure = await failureOf(carol.connect({ fetch: network.fetch, retries: 1 }).submit(command));
      ok(failure.kind === "unknown-outcome", failure.message);
      const id = await carol.connect().submit(command, { commandId: failure.commandId });
      ok(await carol.connect().contractById(Coin, id as string));
    }
    same(amountsOf(await carol.connect().activeContracts(Coin)), [1, 7]);
  },

  async "of two that spend one coin at once, one commits and the other finds it gone"(stage) {
    const { Coin } = stage.purse.types;
    const carol = await outsider(stage);
    const ledger = carol.connect();
    const id = await ledger.submit(carol.coin(10));
    const spend = (): Promise<string> =>
      ledger.submit(Coin.Spend.exercise(id, { part: "3" })).then(
        () => "committed",
        ({ kind, message }) => (kind === "contract-not-found" ? kind : message),
      );
    same((await Promise.all([spend(), spend()])).sort(), ["committed", "contract-not-found"]);
    same(amountsOf(await ledger.activeContracts(Coin)), [7]);
  },
};
