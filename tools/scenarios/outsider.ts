// What the scenarios of set-up, signing and wallets share: an administrator, and a party with a key of its own.
import { generateKeyPairSync, type KeyObject, sign } from "node:crypto";
import type * as Admin from "../../dist/runtime/admin.js";
import type { Ledger, LedgerOptions } from "../../dist/runtime/ledger.js";
import type * as Wallet from "../../dist/runtime/wallet.js";
import { freshName } from "../conformance/ledger/participant.js";
import type { Exports, Generated } from "../models.js";
import type { Stage } from "./stage.js";

/** By default it is the node's administrator, in the purse's generated code. */
export async function adminOf(
  { participant, purse }: Stage,
  options: Partial<Admin.AdminOptions> = {},
  generated: Generated = purse.generated,
): Promise<Admin.Admin> {
  const { createAdmin } = await generated.load<typeof Admin>("runtime/admin.js");
  // Without the secret, every user of a scenario has the administrator's token.
  const token =
    participant.tokenFor("participant_admin") ??
    (participant.authenticated ? (await participant.user([])).token : undefined);
  return createAdmin({ url: participant.url, token, retryDelay: 20, ...options });
}

export const walletModule = ({ purse }: Stage): Promise<typeof Wallet> => purse.generated.load("runtime/wallet.js");

export interface Outsider {
  readonly party: string;
  readonly privateKey: KeyObject;
  readonly options: LedgerOptions;
  /** Each request that its signer was given. */
  readonly asked: Wallet.SigningRequest[];
  connect(options?: Partial<LedgerOptions>, signer?: Wallet.Signer): Ledger;
  coin(amount: number): Exports[string];
}

/** A new external party on the first synchronizer, with a user who may act as it. */
export async function outsider(stage: Stage): Promise<Outsider> {
  const { participant, purse } = stage;
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const party = await (
    await adminOf(stage)
  ).allocateExternalParty(freshName("carol"), {
    publicKey: publicKey.export({ type: "spki", format: "der" }),
    sign: ({ hash }) => sign(null, hash, privateKey),
    synchronizerId: participant.synchronizers[0],
  });
  const options = { url: participant.url, ...(await participant.user([party])), actAs: [party], retryDelay: 20 };
  const { createSigningLedger } = await walletModule(stage);
  const asked: Wallet.SigningRequest[] = [];
  const withOwnKey: Wallet.Signer = (request) => (asked.push(request), sign(null, request.hash, privateKey));
  return {
    party,
    privateKey,
    options,
    asked,
    connect: (more, signer = withOwnKey) => createSigningLedger({ ...options, ...more }, signer),
    coin: (amount) => purse.types.Coin.create({ owner: party, watchers: [], amount: String(amount) }),
  };
}
