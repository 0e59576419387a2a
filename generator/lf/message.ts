import protobuf from "protobufjs/minimal.js";
import { badArchive } from "./bad-archive.js";

const [varint, lengthDelimited, groupStart] = [0, 2, 3];

const corrupt = (): Error => badArchive("its protobuf data is truncated or corrupt");

/** One level of a protobuf message. Nested messages stay bytes until asked for, so expressions are never decoded. */
export class Message {
  /** Four numbers for each field: its number, its wire type, and where its value starts and ends. */
  private readonly fields: number[] = [];

  constructor(
    private readonly buffer: Buffer,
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
  private addField(start: number, end: number): number {
    const reader = this.readerAt(start, end);
    try {
      const tag = reader.uint32();
      const wireType = tag & 7;
      if (wireType === groupStart || tag < 8) throw new Error("no such field in Daml-LF");
      const length = wireType === lengthDelimited ? reader.uint32() : undefined;
      const valueStart = reader.pos;
      if (length === undefined) reader.skipType(wireType);
      else reader.skip(length);
      this.fields.push(tag >>> 3, wireType, valueStart, reader.pos);
      return reader.pos;
    } catch {
      throw corrupt();
    }
  }

  private readerAt(start: number, end: number): protobuf.Reader {
    const reader = new protobuf.Reader(this.buffer);
    reader.pos = start;
    reader.len = end;
    return reader;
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

  /** An absent number is 0. */
  number(field: number): number {
    const at = this.find(field, varint);
    return at < 0 ? 0 : this.readerAt(this.fields[at + 2], this.fields[at + 3]).uint32();
  }

  /** A repeated number, packed or not. */
  numbers(field: number): number[] {
    const values: number[] = [];
    for (let at = 0; at < this.fields.length; at += 4) {
      if (this.fields[at] !== field) continue;
      const reader = this.readerAt(this.fields[at + 2], this.fields[at + 3]);
      while (reader.pos < reader.len) values.push(reader.uint32());
    }
    return values;
  }

  bytes(field: number): Buffer | undefined {
    const at = this.find(field, lengthDelimited);
    return at < 0 ? undefined : this.buffer.subarray(this.fields[at + 2], this.fields[at + 3]);
  }

  string(field: number): string | undefined {
    return this.bytes(field)?.toString();
  }

  strings(field: number): string[] {
    return this.all(field, (start, end) => this.buffer.toString("utf8", start, end));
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
      if (!values.has(index)) values.set(index, read(fields[places[index] + 2], fields[places[index] + 3]));
      return values.get(index)!;
    };
  }

  /** Interned strings, each read when it is first asked for. */
  stringTable(field: number): (index: number) => string {
    return this.table(field, (start, end) => this.buffer.toString("utf8", start, end));
  }

  /** Interned messages, each read when it is first asked for. */
  messageTable<T>(field: number, read: (entry: Message) => T): (index: number) => T {
    return this.table(field, (start, end) => read(new Message(this.buffer, start, end)));
  }
}
