import { badArchive } from "./bad-archive.js";

const [varint, fixed64, lengthDelimited, fixed32] = [0, 1, 2, 5];
const longestVarint = 10;

const corrupt = (): Error => badArchive("its protobuf data is truncated or corrupt");

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Where the varint that starts at `start` ends. */
function varintEnd(buffer: Uint8Array, start: number, limit: number): number {
  let position = start;
  while (position < limit && buffer[position] >= 0x80) position++;
  if (position >= limit || position - start >= longestVarint) throw corrupt();
  return position + 1;
}

/** The low 32 bits of a varint. */
function uint32At(buffer: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let position = Math.min(end, start + 5) - 1; position >= start; position--)
    value = (value << 7) | (buffer[position] & 0x7f);
  return value >>> 0;
}

/** One level of a protobuf message. Nested messages stay bytes until asked for, so a reader pays for what it uses. */
export class Message {
  /** Four numbers for each field: its number, its wire type, and where its value starts and ends. */
  private readonly fields: number[] = [];

  constructor(
    private readonly buffer: Uint8Array,
    start = 0,
    end = buffer.length,
  ) {
    let position = start;
    while (position < end) {
      const tag = buffer[position];
      const size = buffer[position + 1];
      // Most fields have a tag and a length of one byte each, and a package has tens of thousands.
      const isShort = tag >= 8 && tag < 0x80 && (tag & 7) === lengthDelimited && size < 0x80;
      if (isShort) this.fields.push(tag >>> 3, lengthDelimited, position + 2, (position += 2 + size));
      else position = this.addField(position, end);
    }
    if (position > end) throw corrupt();
  }

  /** Notes the field that starts at `start`, and returns where it ends. */
  private addField(start: number, limit: number): number {
    const { buffer } = this;
    let valueStart = varintEnd(buffer, start, limit);
    const tag = uint32At(buffer, start, valueStart);
    const wireType = tag & 7;
    let end: number;
    if (wireType === varint) end = varintEnd(buffer, valueStart, limit);
    else if (wireType === lengthDelimited) {
      const lengthStart = valueStart;
      valueStart = varintEnd(buffer, lengthStart, limit);
      end = valueStart + uint32At(buffer, lengthStart, valueStart);
    } else if (wireType === fixed64 || wireType === fixed32) end = valueStart + (wireType === fixed64 ? 8 : 4);
    else throw corrupt();
    if (tag < 8 || end > limit) throw corrupt();
    this.fields.push(tag >>> 3, wireType, valueStart, end);
    return end;
  }

  private text(start: number, end: number): string {
    return utf8.decode(new Uint8Array(this.buffer.buffer, this.buffer.byteOffset + start, end - start));
  }

  /** Where the field's last occurrence is, as protobuf lets the last one win. */
  private find(field: number, wireType: number): number {
    let at = this.fields.length - 4;
    while (at >= 0 && !(this.fields[at] === field && this.fields[at + 1] === wireType)) at -= 4;
    return at;
  }

  private all<T>(field: number, read: (start: number, end: number) => T): T[] {
    const values: T[] = [];
    for (let at = 0; at < this.fields.length; at += 4) {
      if (this.fields[at] === field && this.fields[at + 1] === lengthDelimited)
        values.push(read(this.fields[at + 2], this.fields[at + 3]));
    }
    return values;
  }

  /** The number of the last field, which for a message that is one `oneof` says which case it is. */
  get case(): number | undefined {
    return this.fields[this.fields.length - 4];
  }

  /** As `case`, for a message that has one more field beside its `oneof`. */
  caseBeside(other: number): number | undefined {
    let at = this.fields.length - 4;
    while (at >= 0 && this.fields[at] === other) at -= 4;
    return at < 0 ? undefined : this.fields[at];
  }

  /** An absent number is 0. */
  number(field: number): number {
    const at = this.find(field, varint);
    return at < 0 ? 0 : uint32At(this.buffer, this.fields[at + 2], this.fields[at + 3]);
  }

  sint64(field: number): bigint {
    const at = this.find(field, varint);
    if (at < 0) return 0n;
    const groups = this.buffer.subarray(this.fields[at + 2], this.fields[at + 3]);
    const bits = groups.reduceRight((value, byte) => (value << 7n) | BigInt(byte & 0x7f), 0n);
    const zigzag = BigInt.asUintN(64, bits);
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }

  sfixed64(field: number): bigint {
    const at = this.find(field, fixed64);
    if (at < 0) return 0n;
    return new DataView(this.buffer.buffer, this.buffer.byteOffset + this.fields[at + 2], 8).getBigInt64(0, true);
  }

  /** A repeated number, packed or not. */
  numbers(field: number): number[] {
    const values: number[] = [];
    for (let at = 0; at < this.fields.length; at += 4) {
      if (this.fields[at] !== field) continue;
      const limit = this.fields[at + 3];
      for (let start = this.fields[at + 2], end; start < limit; start = end) {
        end = varintEnd(this.buffer, start, limit);
        values.push(uint32At(this.buffer, start, end));
      }
    }
    return values;
  }

  bytes(field: number): Uint8Array | undefined {
    const at = this.find(field, lengthDelimited);
    return at < 0 ? undefined : this.buffer.subarray(this.fields[at + 2], this.fields[at + 3]);
  }

  string(field: number): string | undefined {
    const at = this.find(field, lengthDelimited);
    return at < 0 ? undefined : this.text(this.fields[at + 2], this.fields[at + 3]);
  }

  strings(field: number): string[] {
    return this.all(field, (start, end) => this.text(start, end));
  }

  optional(field: number): Message | undefined {
    const at = this.find(field, lengthDelimited);
    return at < 0 ? undefined : new Message(this.buffer, this.fields[at + 2], this.fields[at + 3]);
  }

  /** An absent message is an empty one. */
  message(field: number): Message {
    return this.optional(field) ?? new Message(this.buffer, 0, 0);
  }

  messages(field: number): Message[] {
    return this.all(field, (start, end) => new Message(this.buffer, start, end));
  }

  private table<T>(field: number, read: (start: number, end: number) => T): (index: number) => T {
    const { fields } = this;
    const places: number[] = [];
    for (let at = 0; at < fields.length; at += 4)
      if (fields[at] === field && fields[at + 1] === lengthDelimited) places.push(at);
    const values = new Map<number, T>();
    return (index) => {
      if (!(index < places.length)) throw badArchive("it refers to an interned value that it does not have");
      let value = values.get(index);
      if (value === undefined) values.set(index, (value = read(fields[places[index] + 2], fields[places[index] + 3])));
      return value;
    };
  }

  /** Interned strings, each read when it is first asked for. */
  stringTable(field: number): (index: number) => string {
    return this.table(field, (start, end) => this.text(start, end));
  }

  /** Interned messages, each read when it is first asked for. */
  messageTable<T>(field: number, read: (entry: Message) => T): (index: number) => T {
    return this.table(field, (start, end) => read(new Message(this.buffer, start, end)));
  }
}
