// Base64 and random ids, in Node and in a browser alike.
import protobuf from "protobufjs/minimal.js";

const { base64 } = protobuf.util;

export const toBase64 = (bytes: Uint8Array): string => base64.encode(bytes, 0, bytes.length);

/** It throws where the text is not base64. */
export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** The tests' fake globals may lack `crypto`, and nothing rests on these being unguessable. */
export const randomHex = (length: number): string =>
  Array.from({ length }, () => Math.floor(Math.random() * 16).toString(16)).join("");

export const uuid = (): string => randomHex(30).replace(/(.{8})(.{4})(.{3})(.{3})/, "$1-$2-4$3-a$4-");
