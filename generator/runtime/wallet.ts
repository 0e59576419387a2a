// Ledgers whose commands a wallet or an outside key signs.
import { type Ledger, ledgerWith } from "./client/ledger.js";
import type { LedgerOptions } from "./client/options.js";
import { sendSigned, type Signer } from "./wallet/signing.js";

export type { Signature, Signed } from "./client/signatures.js";
export { isUserRejection, type UserRejection, type WalletProvider } from "./wallet/provider.js";
export type { Signer, SigningRequest } from "./wallet/signing.js";
export { createWalletLedger, type WalletOptions } from "./wallet/wallet-ledger.js";

/**
 * A `Ledger` for external parties: the node prepares each command, `signer` signs it, and the node executes it.
 * A signer that signs `hash` unchecked trusts the node with the party's key.
 * @example const ledger = createSigningLedger({ url, token, actAs: [party] }, ({ hash }) => sign(null, hash, privateKey));
 */
export function createSigningLedger(options: LedgerOptions, signer: Signer): Ledger {
  if (typeof signer !== "function") throw new TypeError("Pass the function that signs as the second argument");
  return ledgerWith(options, sendSigned(signer));
}
