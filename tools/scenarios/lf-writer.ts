// Writes just enough Daml-LF 2 for a small package that a real engine runs, as there is no Daml compiler to ask.
import { createHash } from "node:crypto";
import { zipSync } from "fflate";
import protobuf from "protobufjs/minimal.js";

/** A protobuf message: each field is its number and its value. */
export type Message = readonly (readonly [number, number | string | Uint8Array | Message])[];

function encode(fields: Message): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [number, value] of fields) {
    if (typeof value === "number") writer.uint32(number << 3).uint32(value);
    else writer.uint32((number << 3) | 2).bytes(Array.isArray(value) ? encode(value) : Buffer.from(value as string));
  }
  return writer.finish();
}

const builtinTypes = { Unit: 0, Int: 2, Party: 6, Text: 7, ContractId: 8, List: 10 };
const builtinFunctions = { greaterOrEqual: 5, subtract: 8, divide: 10 };

/** From Daml-LF 2.2, every name, type and expression stands in a table, and is used by its index. */
export class LfWriter {
  private readonly strings: string[] = [];
  private readonly names: Message[] = [];
  private readonly types: Message[] = [];
  private readonly expressions: Message[] = [];

  constructor(private readonly moduleName: string) {}

  private intern<T>(table: T[], value: T): number {
    const index = table.findIndex((other) => JSON.stringify(other) === JSON.stringify(value));
    return index < 0 ? table.push(value) - 1 : index;
  }

  text = (value: string): number => this.intern(this.strings, value);
  name = (value: string): number => this.intern(this.names, [[1, this.text(value)]]);
  private type = (message: Message): Message => [[8, this.intern(this.types, message)]];
  private expression = (field: number, value: Message | number): Message => [
    [44, this.intern(this.expressions, [[field, value]])],
  ];

  // prettier-ignore
  reference = (name: string): Message => [[1, [[1, [[1, []]]], [2, this.name(this.moduleName)]]], [2, this.name(name)]];

  /** A builtin or a type of the module, applied to at most one argument. */
  // prettier-ignore
  typeOf(name: string, argument?: Message): Message {
    const builtin = builtinTypes[name as keyof typeof builtinTypes];
    const head = this.type(builtin === undefined ? [[2, [[1, this.reference(name)]]]] : [[3, [[1, builtin]]]]);
    return argument ? this.type([[9, [[1, head], [2, argument]]]]) : head;
  }

  // prettier-ignore
  binder = (name: string, type: Message): Message => [[3, this.text(name)], [2, type]];

  variable = (name: string): Message => this.expression(2, this.text(name));
  unit = (): Message => this.expression(5, 0);
  true = (): Message => this.expression(5, 2);
  int = (value: number): Message => this.expression(6, [[1, value * 2]]);

  // prettier-ignore
  field = (record: string, variable: string, name: string): Message =>
    this.expression(8, [[1, [[1, this.reference(record)]]], [4, this.text(name)], [3, this.variable(variable)]]);

  // prettier-ignore
  record = (name: string, fields: Record<string, Message>): Message =>
    this.expression(7, [
      [1, [[1, this.reference(name)]]],
      ...Object.entries(fields).map(([field, value]) => [2, [[3, this.text(field)], [2, value]]] as const),
    ]);

  // prettier-ignore
  call(name: keyof typeof builtinFunctions, args: readonly Message[], typeArgument?: Message): Message {
    const bare = this.expression(4, builtinFunctions[name]);
    const start = typeArgument ? this.expression(16, [[1, bare], [2, typeArgument]]) : bare;
    return args.reduce((applied, argument) => this.expression(15, [[1, applied], [2, argument]]), start);
  }

  // prettier-ignore
  lambda = (name: string, type: Message, body: Message): Message =>
    this.expression(17, [[1, this.binder(name, type)], [2, body]]);

  // prettier-ignore
  parties(party?: Message): Message {
    const none = this.expression(21, [[1, this.typeOf("Party")]]);
    return party ? this.expression(22, [[1, this.typeOf("Party")], [2, party], [3, none]]) : none;
  }

  // prettier-ignore
  pure = (type: Message, value: Message): Message => this.expression(23, [[1, [[1, type], [2, value]]]]);

  // prettier-ignore
  create = (template: string, payload: Message): Message =>
    this.expression(23, [[3, [[1, this.reference(template)], [2, payload]]]]);

  // prettier-ignore
  view = (name: string, variable: string): Message =>
    this.expression(38, [[1, this.reference(name)], [2, this.variable(variable)]]);

  /** A DAR of one package with one module, whose definitions are the fields of a `Module` message. */
  // prettier-ignore
  dar(name: string, version: string, minor: number, definitions: Message): Uint8Array {
    const module: Message = [[1, this.name(this.moduleName)], [2, [[1, 1], [2, 1], [3, 1]]], ...definitions];
    const metadata: Message = [[1, this.text(name)], [2, this.text(version)]];
    const table = (field: number, items: readonly (string | Message)[]): Message => items.map((item) => [field, item]);
    const body: Message = [
      [1, module], ...table(2, this.strings), ...table(3, this.names), [4, metadata],
      ...table(5, this.types), ...table(7, this.expressions), [9, []],
    ];
    const payload = encode([[3, String(minor)], [4, body]]);
    const id = createHash("sha256").update(payload).digest("hex");
    const manifest = `Manifest-Version: 1.0\nMain-Dalf: main.dalf\nDalfs: main.dalf\nFormat: daml-lf\nEncryption: non-encrypted\n`;
    const files = { "META-INF/MANIFEST.MF": Buffer.from(manifest), "main.dalf": encode([[3, payload], [4, id]]) };
    return zipSync(Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, new Uint8Array(bytes)])));
  }
}
