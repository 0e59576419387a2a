// Writes protobuf messages field by field. The reflection of protobufjs would need `eval`, which a page may forbid.
import protobuf from "protobufjs/minimal.js";

/** A number is a varint. An array is a repeated field, and `undefined` an absent one. */
export type Field = string | boolean | number | bigint | Uint8Array | Fixed64 | undefined | readonly Field[];

export interface Fixed64 {
  readonly fixed64: bigint;
}

const [varint, sixtyFourBits, lengthDelimited] = [0, 1, 2];

const halvesOf = (value: bigint): protobuf.Long => ({
  low: Number(BigInt.asIntN(32, value)),
  high: Number(BigInt.asIntN(32, value >> 32n)),
  unsigned: false,
});

function write(writer: protobuf.Writer, number: number, value: Field): void {
  const tagged = (wireType: number): protobuf.Writer => writer.uint32((number << 3) | wireType);
  if (value === undefined) return;
  if (typeof value === "string") tagged(lengthDelimited).string(value);
  else if (typeof value !== "object") tagged(varint).int64(halvesOf(BigInt(value)));
  else if (ArrayBuffer.isView(value)) tagged(lengthDelimited).bytes(value);
  else if ("fixed64" in value) tagged(sixtyFourBits).sfixed64(halvesOf(value.fixed64));
  else for (const element of value) write(writer, number, element);
}

/** The keys are the numbers of the fields. */
export function message(fields: Readonly<Record<number, Field>>): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [number, value] of Object.entries(fields)) write(writer, Number(number), value);
  return writer.finish();
}

/** What an `sint64` field holds. */
export const zigzag = (value: bigint): bigint => (value << 1n) ^ (value >> 63n);

/** The fields of a message that hold text, bytes or other messages. It throws where the bytes are no message. */
export function partsOf(bytes: Uint8Array, number: number): Uint8Array[] {
  const reader = protobuf.Reader.create(bytes);
  const parts: Uint8Array[] = [];
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    if (tag === ((number << 3) | lengthDelimited)) parts.push(reader.bytes());
    else reader.skipType(tag & 7);
  }
  return parts;
}
