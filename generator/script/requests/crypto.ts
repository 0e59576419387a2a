// Scripts hold secp256k1 keys as Java encodes them: PKCS #8 for a private key, and X.509 for a public one.
import { secp256k1 } from "@noble/curves/secp256k1";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { asText, fieldOf } from "../../engine/values/expect.js";
import { RequestRefused } from "../errors.js";
import type { Handler } from "./request.js";

/** The DER of the algorithm's identifier: an elliptic-curve key, on secp256k1. */
const algorithm = "301006072a8648ce3d020106052b8104000a";

/** After the algorithm come the headers of an octet string and a sequence, the version 1, and the key's 32 bytes. */
const privateKeyPattern = new RegExp(`^30(?:81)?..020100${algorithm}04(?:81)?..30(?:81)?..0201010420(.{64})`);

const isHex = (text: string): boolean => text.length % 2 === 0 && /^[\da-f]*$/.test(text);

const signing =
  (digestOf: (message: Uint8Array) => Uint8Array): Handler =>
  ({ payload }) => {
    const [key, message] = ["privateKey", "message"].map((name) => asText(fieldOf(payload, name)));
    const secret = isHex(key) ? privateKeyPattern.exec(key)?.[1] : undefined;
    if (secret === undefined || !secp256k1.utils.isValidSecretKey(hexToBytes(secret)))
      throw new RequestRefused("The private key is not a secp256k1 key in PKCS #8, written in lower-case hex.");
    if (!isHex(message)) throw new RequestRefused("The message to sign is not lower-case hex.");
    return secp256k1.sign(digestOf(hexToBytes(message)), secret).toHex("der");
  };

export const cryptoRequests: Readonly<Record<string, Handler>> = {
  Secp256k1Sign: signing(sha256),
  Secp256k1WithEcdsaSign: signing((digest) => digest),

  Secp256k1GenerateKeyPair(_, { library }) {
    const secret = secp256k1.utils.randomSecretKey();
    return library.record("Secp256k1KeyPair", {
      privateKey: `303e020100${algorithm}042730250201010420${bytesToHex(secret)}`,
      publicKey: `3056${algorithm}034200${bytesToHex(secp256k1.getPublicKey(secret, false))}`,
    });
  },
};
