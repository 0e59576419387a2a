// Ledgers whose commands a wallet or an outside key signs.
import { withUrl } from "./client/connection.js";
import { type Ledger, ledgerWith } from "./client/ledger.js";
import type { LedgerOptions, TransportOptions } from "./client/options.js";
import { sendSigned, type Signer } from "./wallet/signing.js";

export type { Signature, Signed } from "./client/signatures.js";
export { isUserRejection, type UserRejection, type WalletProvider } from "./wallet/provider.js";
export type { Signer, SigningRequest } from "./wallet/signing.js";
export { createWalletLedger, type WalletOptions } from "./wallet/wallet-ledger.js";

/**
 * A `Ledger` for external parties, on the ledger that a transport leads to.
 * @example const ledger = createSigningLedger({ transport: sandbox.transport, actAs: [party] }, signer);
 */
export function createSigningLedger(options: TransportOptions, signer: Signer): Ledger;
/**
 * A `Ledger` for external parties: the node prepares each command, `signer` signs it, and the node executes it.
 * A signer that signs `hash` unchecked trusts the node with the party's key.
 * @example const ledger = createSigningLedger({ url, token, actAs: [party] }, ({ hash }) => sign(null, hash, privateKey));
 */
export function createSigningLedger(options: LedgerOptions, signer: Signer): Ledger;
export function createSigningLedger(options: LedgerOptions | TransportOptions, signer: Signer): Ledger {
  if (typeof signer !== "function") throw new TypeError("Pass the function that signs as the second argument");
  return ledgerWith(withUrl(options), sendSigned(signer));
}
