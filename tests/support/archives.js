// Builds small DALFs and DARs. It has its own copy of the field numbers, so that it checks the reader's.
import { createHash } from "node:crypto";
import { zipSync } from "fflate";
import protobuf from "protobufjs/minimal.js";

/** Each field is `[number, value]`: a number, a string, bytes, or the fields of a nested message. */
export function message(fields) {
  const writer = protobuf.Writer.create();
  for (const [number, value] of fields.filter(Boolean)) {
    if (typeof value === "number") writer.uint32(number << 3).uint32(value);
    else writer.uint32((number << 3) | 2).bytes(Array.isArray(value) ? message(value) : Buffer.from(value));
  }
  return Buffer.from(writer.finish());
}

const builtins = {
  1: {
    Unit: 0,
    Bool: 1,
    Int: 2,
    Decimal: 3,
    Text: 5,
    Time: 6,
    Party: 8,
    List: 9,
    Date: 12,
    ContractId: 13,
    Optional: 14,
    Arrow: 15,
    TextMap: 16,
    Numeric: 17,
    Map: 20,
  },
  2: {
    Unit: 0,
    Bool: 1,
    Int: 2,
    Date: 3,
    Time: 4,
    Numeric: 5,
    Party: 6,
    Text: 7,
    ContractId: 8,
    Optional: 9,
    List: 10,
    Map: 11,
    Arrow: 16,
    TextMap: 19,
  },
};

const archiveIds = {
  1: "d14e08374fc7197d6a0de468c968ae8ba3aadbf9315476fd39071831f5923662",
  2: "9e70a8b3510d617f8a136213f33d6a903a10ca0eeec76bb06ba55d1ed9680f69",
};

/**
 * A type is a builtin (`"Int"`), a variable (`"a"`), a scale (`10`), a reference (`"Module:Name"`, with a package id
 * before it for another package's), an application (`["List", "Int"]`), `{ struct }`, or `{ interned: index }`.
 */
class Encoder {
  strings = [];
  names = [];
  types = [];
  imports = [];

  constructor(lf) {
    this.major = Number(lf[0]);
    this.inline = lf === "1.6";
    this.flat = this.major === 2 && lf !== "2.1";
  }

  pick = (inOne, inTwo) => (this.major === 1 ? inOne : inTwo);

  intern(table, value) {
    return table.includes(value) ? table.indexOf(value) : table.push(value) - 1;
  }

  text(value, inlineField, internedField) {
    return this.inline ? [inlineField, value] : [internedField, this.intern(this.strings, value)];
  }

  dotted(name, inlineField, internedField) {
    const segments = name.split(".");
    if (this.inline) return [inlineField, segments.map((segment) => [1, segment])];
    return [internedField, this.names.push(segments.map((segment) => [1, this.intern(this.strings, segment)])) - 1];
  }

  reference(text) {
    const [name, module, id] = text.split(":").reverse();
    const pkg = !id ? [1, []] : this.flat ? [4, this.intern(this.imports, id)] : [3, this.intern(this.strings, id)];
    return [[1, [[1, [pkg]], this.dotted(module, 2, this.pick(3, 2))]], this.dotted(name, 2, this.pick(3, 2))];
  }

  fields(members) {
    return Object.entries(members).map(([name, type]) => [1, [this.text(name, 1, 3), [2, this.type(type)]]]);
  }

  type(type) {
    if (typeof type === "number") return [[this.pick(11, 6), type * 2]];
    if (type.interned !== undefined) return [[this.pick(13, 8), type.interned]];
    if (type.struct) return [[this.pick(7, 5), this.fields(type.struct)]];
    const [head, ...args] = Array.isArray(type) ? type : [type];
    if (this.flat && args.length > 0) {
      const application = [
        [
          9,
          [
            [1, this.type([head, ...args.slice(0, -1)])],
            [2, this.type(args.at(-1))],
          ],
        ],
      ];
      return [[8, this.types.push(application) - 1]];
    }
    const rest = args.map((arg) => [2, this.type(arg)]);
    if (head.includes(":")) return [[2, [[1, this.reference(head)], ...rest]]];
    return /^[a-z$]/.test(head)
      ? [[1, [this.text(head, 1, 3), ...rest]]]
      : [[3, [[1, builtins[this.major][head]], ...rest]]];
  }

  params(params, field) {
    return params.map((param) => [field, [this.text(param, 1, 3), [2, [[1, []]]]]]);
  }

  data(name, { params = [], record, variant, constructors, serializable = true }) {
    const shape = constructors
      ? [7, constructors.map((constructor) => this.text(constructor, 1, 2))]
      : record
        ? [this.pick(3, 5), this.fields(record)]
        : variant
          ? [this.pick(4, 6), this.fields(variant)]
          : [this.pick(9, 8), []];
    return [
      this.dotted(name, 1, this.pick(8, 2)),
      ...this.params(params, this.pick(2, 3)),
      shape,
      [this.pick(5, 4), Number(serializable)],
    ];
  }

  choices(choices, field) {
    const all = {
      Archive: { argument: `${archiveIds[this.major]}:DA.Internal.Template:Archive`, result: "Unit" },
      ...choices,
    };
    return Object.entries(all).map(([name, { argument, result, consuming = true }]) => [
      field,
      [
        this.text(name, 1, this.pick(9, 2)),
        [this.pick(2, 3), Number(consuming)],
        [this.pick(4, 6), [[2, this.type(argument)]]],
        [this.pick(5, 8), this.type(result)],
        // The body is no valid message, so decoding it would fail.
        [this.pick(6, 9), Buffer.from([0xff, 0xff, 0xff])],
      ],
    ]);
  }

  template(name, { key, choices, implemented = [] }) {
    return [
      this.dotted(name, 1, this.pick(12, 1)),
      key && [this.pick(10, 9), [[1, this.type(key)]]],
      ...this.choices(choices, this.pick(7, 6)),
      ...implemented.map((target) => [this.pick(13, 10), [[1, this.reference(target)]]]),
    ];
  }

  interface(name, { view, choices, requires = [] }) {
    const required = requires.map((target) => [this.pick(9, 7), this.reference(target)]);
    return [this.dotted(name, 0, 2), ...this.choices(choices, 5), [this.pick(8, 6), this.type(view)], ...required];
  }

  /** The compiler records an export as the type of a value. */
  export(target, index) {
    const [name, module, id] = target.split(":").reverse();
    const text = (value) => ({ struct: { [value]: "Unit" } });
    const list = (...items) => ({ struct: Object.fromEntries(items.map((item, place) => [`_${place + 1}`, item])) });
    const qualified = list(
      id ? text(id) : "Unit",
      list(...module.split(".").map(text)),
      list(text("TcClsName"), text(name)),
    );
    return this.value(`$$$$export${index}`, { struct: { ExportInfoTC: list(qualified, "Unit", "Unit") } });
  }

  value(name, type) {
    return [this.pick(6, 5), [[this.pick(1, 2), [this.dotted(name, 0, this.pick(3, 1)), [2, this.type(type)]]]]];
  }

  module(name, { types = {}, templates = {}, interfaces = {}, synonyms = {}, exceptions = [], exports }) {
    const each = (table, field, encode) => Object.entries(table).map(([key, value]) => [field, encode(key, value)]);
    return [
      this.dotted(name, 1, this.pick(8, 1)),
      ...each(types, this.pick(5, 4), (key, type) => this.data(key, type)),
      ...each(interfaces, this.pick(5, 4), (key) => this.data(key, { serializable: false })),
      ...each(templates, this.pick(7, 6), (key, template) => this.template(key, template)),
      ...each(interfaces, this.pick(11, 8), (key, definition) => this.interface(key, definition)),
      ...exceptions.map((exception) => [this.pick(10, 7), [this.dotted(exception, 0, 1)]]),
      ...each(synonyms, this.pick(9, 3), (key, { params = [], type }) => [
        this.dotted(key, 1, this.pick(8, 2)),
        ...this.params(params, this.pick(2, 3)),
        [this.pick(3, 4), this.type(type)],
      ]),
      ...(exports
        ? [this.value("$$$$explicitExports", "Unit"), ...exports.map((target, index) => this.export(target, index))]
        : []),
    ];
  }
}

/** `internedTypes` fill the table from index 0. */
export function dalf({ name, version = "1.0.0", lf = "2.1", modules = {}, internedTypes = [], salt = "" }) {
  const encoder = new Encoder(lf);
  encoder.types = internedTypes.map((type) => encoder.type(type));
  const encoded = Object.entries(modules).map(([key, module]) => [1, encoder.module(key, module)]);
  const metadata = name && !encoder.inline && [4, [encoder.text(name, 0, 1), encoder.text(version, 0, 2)]];
  const body = [
    ...encoded,
    ...[...encoder.strings, salt].map((text) => [2, text]),
    ...encoder.names.map((segments) => [3, segments]),
    metadata,
    ...encoder.types.map((type) => [5, type]),
    encoder.flat && [9, encoder.imports.map((id) => [1, id])],
  ];
  const payload = message([
    [3, lf.slice(2)],
    [encoder.pick(2, 4), body],
  ]);
  const id = createHash("sha256").update(payload).digest("hex");
  return {
    id,
    unitId: `${name}-${version}`,
    payload,
    bytes: message([
      [3, payload],
      [4, id],
    ]),
  };
}

/** `files` are added beside the main DALF. `alter` may change the zip's entries. */
export function dar(main, dependencies = [], files = {}, alter = (entries) => entries) {
  const folder = `${main.unitId}-${main.id}`;
  const pathOf = ({ unitId, id }) => `${folder}/${unitId}-${id}.dalf`;
  const all = [main, ...dependencies];
  const lines = ["Manifest-Version: 1.0", `Main-Dalf: ${pathOf(main)}`, `Dalfs: ${all.map(pathOf).join(", ")}`];
  const manifest = lines.map((line) => line.match(/.{1,70}/g).join("\n ")).join("\n");
  const entries = [
    ["META-INF/MANIFEST.MF", manifest],
    ...all.map((pkg) => [pathOf(pkg), pkg.bytes]),
    ...Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]),
  ];
  return Buffer.from(
    zipSync(Object.fromEntries(alter(entries).map(([path, content]) => [path, new Uint8Array(Buffer.from(content))]))),
  );
}
