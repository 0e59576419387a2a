import { deepStrictEqual as same, match, ok } from "node:assert/strict";
import { amountsOf, failureOf } from "../mishaps.js";
import type { Scenario } from "../stage.js";

export const title = "Mistakes explain themselves";

async function explains(call: Promise<unknown>, kind: string, hint: RegExp): Promise<void> {
  const failure = await failureOf(call);
  same(failure.kind, kind, failure.message);
  ok(failure.hint && failure.message.endsWith(failure.hint), `No hint for ${failure.message}`);
  match(failure.hint, hint);
}

export const scenarios: Record<string, Scenario> = {
  async "a url that ends in /v2 works"(stage) {
    const alice = await stage.actor();
    const ledger = alice.connect({ url: `${alice.options.url}/v2/` });
    await ledger.submit(alice.coin(1));
    same(amountsOf(await ledger.activeContracts(stage.purse.types.Coin)), [1]);
    await explains(alice.connect({ url: `${alice.options.url}/api` }).ledgerEnd(), "refused", /`url`/);
  },

  async "a party without its suffix, or one that nobody allocated"(stage) {
    const { ledger, coin } = await stage.actor();
    await explains(ledger.submit(coin(1, ["bob"])), "refused", /"bob::1220/);
    await explains(ledger.submit(coin(1, [`nobody::1220${"cd".repeat(32)}`])), "refused", /is allocated/);
  },

  async "a DAR that is not uploaded"(stage) {
    const { Coin } = stage.purse.types;
    const { ledger } = await stage.actor();
    const templateId = "#never-uploaded:Purse:Coin";
    await explains(ledger.submit({ CreateCommand: { templateId, createArguments: {} } }), "refused", /Upload/);
    await explains(ledger.activeContracts({ ...Coin, templateId }), "refused", /Upload/);
  },

  async "generated code that is newer or older than the ledger's package"(stage) {
    const { Coin } = stage.purse.types;
    const { ledger, party: owner } = await stage.actor();
    const create = (createArguments: object, templateId = Coin.templateId): Promise<unknown> =>
      ledger.submit({ CreateCommand: { templateId, createArguments } });
    const templateId = `${Coin.templateId}2`;
    await explains(create({ owner, watchers: [], amount: "1", memo: "new" }), "refused", /is newer/);
    await explains(create({ owner }, templateId), "refused", /is newer/);
    await explains(ledger.activeContracts({ ...Coin, templateId }), "refused", /is newer/);
    await explains(create({ owner, watchers: [] }), "refused", /is older/);
  },

  async "no userId"(stage) {
    const alice = await stage.actor();
    const submitting = alice.connect({ userId: undefined }).submit(alice.coin(1));
    if (stage.participant.authenticated) ok(await submitting);
    else await explains(submitting, "refused", /`userId`/);
  },

  async "no token, an expired one, and one without the rights"(stage) {
    stage.needs("tokens for any user");
    const { Coin } = stage.purse.types;
    const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
    const expired = stage.participant.tokenFor(alice.userId, -600);
    await explains(alice.connect({ token: undefined }).ledgerEnd(), "token-expired", /Pass a `token`/);
    await explains(alice.connect({ token: expired }).submit(alice.coin(1)), "token-expired", /new `token`/);
    await explains(alice.ledger.submit(bob.coin(1), { actAs: [bob.party] }), "permission-denied", RegExp(bob.party));
    await explains(alice.ledger.activeContracts(Coin, { readAs: ["alice"] }), "permission-denied", /"alice::1220/);
    await explains(alice.connect({ actAs: undefined }).activeContracts(Coin), "permission-denied", /`actAs`/);
  },

  async "a stream that the node will never accept ends at once"(stage) {
    stage.needs("tokens for any user");
    const [alice, bob] = [await stage.actor(), await stage.actor("bob")];
    const first = (options: object): Promise<unknown> =>
      alice
        .connect({ retryDelay: 60_000, ...options })
        .stream(stage.purse.types.Coin, { after: 0, signal: AbortSignal.timeout(30_000) })
        .next();
    await explains(first({ token: undefined }), "token-expired", /Pass a `token`/);
    await explains(first({ token: stage.participant.tokenFor("no-such-user") }), "permission-denied", /is active/);
    await explains(first({ actAs: [bob.party] }), "permission-denied", RegExp(bob.party));
  },
};
