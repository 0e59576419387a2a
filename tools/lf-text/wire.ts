// Protobuf messages as plain data.
import protobuf from "protobufjs/minimal.js";

export type FieldValue =
  | undefined
  | number
  | string
  | Uint8Array
  | Message
  | { readonly repeated: readonly FieldValue[] }
  | { readonly sint64: string }
  | { readonly sfixed64: string };

/** Each field is its number and its value. A field whose value is undefined is left out. */
export type Message = readonly (readonly [number, FieldValue])[];

export const repeated = (values: readonly FieldValue[]): FieldValue => ({ repeated: values });

function halvesOf(digits: string): protobuf.Long {
  const value = BigInt(digits);
  return { low: Number(BigInt.asIntN(32, value)), high: Number(BigInt.asIntN(32, value >> 32n)), unsigned: false };
}

function writeField(writer: protobuf.Writer, number: number, value: FieldValue): void {
  if (value === undefined) return;
  if (typeof value === "number") writer.uint32(number << 3).int32(value);
  else if (typeof value === "string" || ArrayBuffer.isView(value))
    writer.uint32((number << 3) | 2).bytes(Buffer.from(value));
  else if ("repeated" in value) for (const item of value.repeated) writeField(writer, number, item);
  else if ("sint64" in value) writer.uint32(number << 3).sint64(halvesOf(value.sint64));
  else if ("sfixed64" in value) writer.uint32((number << 3) | 1).sfixed64(halvesOf(value.sfixed64));
  else writer.uint32((number << 3) | 2).bytes(encode(value));
}

export function encode(message: Message): Buffer {
  const writer = protobuf.Writer.create();
  for (const [number, value] of message) writeField(writer, number, value);
  return Buffer.from(writer.finish());
}
