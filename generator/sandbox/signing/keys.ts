// The public keys of external parties, and the check of their signatures.
import { ed25519 } from "@noble/curves/ed25519";
import { p256, p384 } from "@noble/curves/nist";
import { secp256k1 } from "@noble/curves/secp256k1";
import { bytesToHex, concatBytes, hexToBytes } from "@noble/hashes/utils";
import { invalidArgument } from "../refusals.js";
import { multihashOf, purposes } from "./hashing.js";

export interface GivenKey {
  readonly format: string;
  readonly keyData: Uint8Array;
  readonly keySpec: string;
}

export interface Signature {
  readonly format: string;
  readonly signature: Uint8Array;
  readonly signedBy: string;
  readonly signingAlgorithmSpec: string;
}

interface KeyKind {
  /** Its number in Canton's protobuf. */
  readonly number: number;
  /** What stands before the point in a DER SubjectPublicKeyInfo, in hex. */
  readonly header: string;
  readonly algorithm: string;
  readonly signatureFormat: string;
  /** It throws for a point that is not on the curve. */
  checkPoint(point: Uint8Array): unknown;
  verify(signature: Uint8Array, signed: Uint8Array, point: Uint8Array): boolean;
}

const ecdsa = (curve: typeof p256, number: number, digestBits: number, header: string): KeyKind => ({
  number,
  header,
  algorithm: `SIGNING_ALGORITHM_SPEC_EC_DSA_SHA_${digestBits}`,
  signatureFormat: "SIGNATURE_FORMAT_DER",
  checkPoint: (point) => curve.Point.fromHex(point),
  verify: (signature, signed, point) =>
    curve.verify(signature, signed, point, { prehash: true, lowS: false, format: "der" }),
});

const edwards: KeyKind = {
  number: 1,
  header: "302a300506032b6570032100",
  algorithm: "SIGNING_ALGORITHM_SPEC_ED25519",
  signatureFormat: "SIGNATURE_FORMAT_CONCAT",
  checkPoint: (point) => ed25519.Point.fromHex(point),
  verify: (signature, signed, point) => ed25519.verify(signature, signed, point, { zip215: false }),
};

const kinds = new Map([
  ["SIGNING_KEY_SPEC_EC_CURVE25519", edwards],
  ["SIGNING_KEY_SPEC_EC_P256", ecdsa(p256, 2, 256, "3059301306072a8648ce3d020106082a8648ce3d030107034200")],
  ["SIGNING_KEY_SPEC_EC_P384", ecdsa(p384, 3, 384, "3076301006072a8648ce3d020106052b81040022036200")],
  ["SIGNING_KEY_SPEC_EC_SECP256K1", ecdsa(secp256k1, 4, 256, "3056301006072a8648ce3d020106052b8104000a034200")],
]);

const derFormat = "CRYPTO_KEY_FORMAT_DER_X509_SUBJECT_PUBLIC_KEY_INFO";

export class PublicKey {
  readonly fingerprint: string;
  /** As a DER SubjectPublicKeyInfo. */
  readonly der: Uint8Array;

  private constructor(
    readonly kind: KeyKind,
    private readonly point: Uint8Array,
  ) {
    this.der = concatBytes(hexToBytes(kind.header), point);
    // Canton once kept Ed25519 keys raw, and their fingerprints stayed as they were.
    this.fingerprint = bytesToHex(multihashOf(purposes.fingerprint, kind === edwards ? point : this.der));
  }

  static from({ format, keyData, keySpec }: GivenKey): PublicKey {
    const kind = kinds.get(keySpec);
    if (!kind) throw invalidArgument(`The key spec ${keySpec} is not one of ${[...kinds.keys()].join(", ")}`);
    const olderFormat = kind === edwards ? "CRYPTO_KEY_FORMAT_RAW" : "CRYPTO_KEY_FORMAT_DER";
    if (format !== derFormat && format !== olderFormat) throw invalidArgument(`A ${keySpec} cannot be in ${format}`);
    const header = format === "CRYPTO_KEY_FORMAT_RAW" ? "" : kind.header;
    const point = keyData.slice(header.length / 2);
    try {
      if (!bytesToHex(keyData).startsWith(header)) throw new Error("It is a key of another kind.");
      kind.checkPoint(point);
    } catch {
      throw invalidArgument(`Failed to parse public key: it is no ${keySpec} in ${format}`);
    }
    return new PublicKey(kind, point);
  }

  /** The key of whichever kind the DER names. */
  static fromDer(keyData: Uint8Array): PublicKey {
    const [keySpec = ""] = [...kinds].find(([, { header }]) => bytesToHex(keyData).startsWith(header)) ?? [];
    return PublicKey.from({ format: derFormat, keyData, keySpec });
  }

  hasSigned(signed: Uint8Array, { format, signature, signedBy, signingAlgorithmSpec }: Signature): boolean {
    const { algorithm, signatureFormat, verify } = this.kind;
    if (signedBy !== this.fingerprint || signingAlgorithmSpec !== algorithm) return false;
    if (format !== signatureFormat && format !== "SIGNATURE_FORMAT_RAW") return false;
    try {
      return verify(signature, signed, this.point);
    } catch {
      return false;
    }
  }
}
