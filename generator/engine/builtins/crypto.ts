// Hashes, hex digits and signatures.
import { secp256k1 } from "@noble/curves/secp256k1";
import { sha256 } from "@noble/hashes/sha2";
import { keccak_256 } from "@noble/hashes/sha3";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils";
import { DamlError, unsupported } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Value } from "../values/values.js";
import { pure } from "./primitive.js";
import { wholeText } from "./text.js";

const headings = {
  BYTE_ENCODING: "Invalid byte encoding format",
  KEY: "Malformed public key",
  SIGNATURE: "Malformed signature",
};

const malformed = (what: keyof typeof headings, value: string, why: string): DamlError =>
  new DamlError({ kind: "crypto", malformed: what, value }, `${headings[what]} for ${value} :\n${why}`);

/** Canton takes lower-case digits only. */
function hexIn(machine: Machine, value: Value, what: string): string {
  const text = wholeText(machine, value);
  if (text.length % 2 === 1 || /[^\da-f]/.test(text)) throw malformed("BYTE_ENCODING", text, `can not parse ${what}`);
  return text;
}

const bytesIn = (machine: Machine, value: Value, what: string): Uint8Array => hexToBytes(hexIn(machine, value, what));

/** A SubjectPublicKeyInfo in DER, up to its point: the algorithm of elliptic curves, the curve, and a bit string. */
const keyPrefixes = {
  uncompressed: "3056301006072a8648ce3d020106052b8104000a034200",
  anyCurve: /^30(?:8[12])?(?:..){1,2}30(?:8[12])?(?:..){1,2}06072a8648ce3d0201/,
};

/** The point of a public key, uncompressed. It may not lie on the curve. */
function pointOf(key: string): Uint8Array {
  const { uncompressed, anyCurve } = keyPrefixes;
  const point = key.slice(uncompressed.length);
  if (key.startsWith(uncompressed) && /^04.{128}$/.test(point)) return hexToBytes(point);
  if (anyCurve.test(key) && !key.includes("06052b8104000a"))
    throw unsupported("public keys of a curve other than the named secp256k1");
  throw malformed("KEY", key, "it is not an uncompressed secp256k1 key in DER");
}

function isOnCurve(point: Uint8Array): boolean {
  try {
    secp256k1.Point.fromBytes(point).assertValidity();
    return true;
  } catch {
    return false;
  }
}

/** A signature that is well formed but has a number out of range is merely wrong. */
function signatureOf(hex: string): InstanceType<typeof secp256k1.Signature> | undefined {
  try {
    return secp256k1.Signature.fromDER(hex);
  } catch (thrown) {
    const isOutOfRange = thrown instanceof Error && /out of range|expected valid/.test(thrown.message);
    if (isOutOfRange) return undefined;
    throw malformed("SIGNATURE", hex, "error decoding signature bytes.");
  }
}

/** A check of a signature takes about as long as this many steps. */
const costOfSignature = 100_000;

function verify(machine: Machine, signatureText: Value, digestText: Value, keyText: Value): boolean {
  machine.spend(costOfSignature);
  const signatureHex = hexIn(machine, signatureText, "signature hex string");
  const digest = bytesIn(machine, digestText, "message hex string");
  const key = hexIn(machine, keyText, "DER encoded public key hex string");
  const point = pointOf(key);
  if (!isOnCurve(point)) throw malformed("KEY", key, "its point is not on the curve");
  const signature = signatureOf(signatureHex);
  return (
    signature !== undefined &&
    secp256k1.verify(signature.toBytes("compact"), digest, point, { lowS: false, format: "compact" })
  );
}

export const cryptoBuiltins = pure({
  SHA256_TEXT: (machine, text) => bytesToHex(sha256(utf8ToBytes(wholeText(machine, text)))),
  SHA256_HEX: (machine, hex) => bytesToHex(sha256(bytesIn(machine, hex, "hex string"))),
  KECCAK256_TEXT: (machine, hex) => bytesToHex(keccak_256(bytesIn(machine, hex, "hex string"))),
  TEXT_TO_HEX: (machine, text) => bytesToHex(utf8ToBytes(wholeText(machine, text, 4))),
  HEX_TO_TEXT: (machine, hex) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesIn(machine, hex, "hex string argument")),
  SECP256K1_BOOL: (machine, signature, message, key) =>
    verify(machine, signature, bytesToHex(sha256(bytesIn(machine, message, "message hex string"))), key),
  SECP256K1_WITH_ECDSA_BOOL: verify,
  SECP256K1_VALIDATE_KEY: (machine, key) =>
    isOnCurve(pointOf(hexIn(machine, key, "DER encoded public key hex string"))),
});
