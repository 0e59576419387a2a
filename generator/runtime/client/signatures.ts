// Signatures that are made outside the node, for external parties.

/** Bytes, or their base64. */
export type Bytes = string | Uint8Array | ArrayBuffer;

/** Bytes that WebCrypto takes, in whichever way this version of TypeScript spells their type. */
export type Hash = ReturnType<Uint8Array["slice"]>;

export interface Signature {
  readonly signature: Bytes;
  /** The key's fingerprint. The default is what follows `::` in the party's id, which is that of its first key. */
  readonly signedBy?: string | undefined;
  /** The default is `SIGNING_ALGORITHM_SPEC_ED25519`. */
  readonly signingAlgorithmSpec?: string | undefined;
  /** The default is `SIGNATURE_FORMAT_CONCAT` for Ed25519, and else `SIGNATURE_FORMAT_DER`. */
  readonly format?: string | undefined;
}

/** An Ed25519 signature alone, or one with its details, or one for each key that the party needs. */
export type Signed = Bytes | Signature | readonly Signature[];

export const fromBase64 = (text: string): Hash => Uint8Array.from(atob(text), (char) => char.charCodeAt(0));

export const toBase64 = (bytes: Bytes): string =>
  typeof bytes === "string" ? bytes : btoa(String.fromCharCode(...new Uint8Array(bytes)));

const isBytes = (value: unknown): value is Bytes =>
  typeof value === "string" || typeof (value as ArrayBuffer | undefined)?.byteLength === "number";

const ed25519 = "SIGNING_ALGORITHM_SPEC_ED25519";

/** What a signer gave, in the form of the API. */
export function signaturesOf(signed: Signed, party: string): object[] {
  const list: readonly Signature[] = isBytes(signed) ? [{ signature: signed }] : [signed].flat();
  if (list.length === 0 || !list.every((item) => isBytes(item?.signature)))
    throw new TypeError(`The signer gave no signature for ${party}. Return bytes, base64 or { signature }.`);
  return list.map(({ signature, signedBy = party.split("::").at(-1), signingAlgorithmSpec = ed25519, format }) => ({
    format: format ?? (signingAlgorithmSpec === ed25519 ? "SIGNATURE_FORMAT_CONCAT" : "SIGNATURE_FORMAT_DER"),
    signature: toBase64(signature),
    signedBy,
    signingAlgorithmSpec,
  }));
}
