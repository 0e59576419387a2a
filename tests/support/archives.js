// Packages that hold only types, described as data, since many have names or types that no text could spell.
import { stableIds } from "../../dist/ir/standard-ids.js";
import { unitIdOf, writePackage } from "../../build/lf-text/package.js";
import { applied, builtin, named } from "../../build/lf-text/types.js";

export { dar } from "../../build/lf-text/package.js";
export { encode as message } from "../../build/lf-text/wire.js";

// Generating needs no expression, so a reader that depended on one would fail on these.
const unreadable = { form: "unreadable" };

class Description {
  constructor(options) {
    this.pkg = unitIdOf(options);
    this.archive = `${stableIds["DA.Internal.Template"][options.lf?.[0] ?? 2]}:DA.Internal.Template:Archive`;
  }

  reference = (text) => (text.split(":").length === 3 ? text : `${this.pkg}:${text}`);

  fields = (members) => Object.entries(members).map(([name, type]) => [name, this.type(type)]);

  /**
   * A type is a builtin (`"Int"`), a variable (`"a"`), a scale (`10`), a reference (`"Module:Name"`, with a package id
   * before it for another package's), an application (`["List", "Int"]`), `{ struct }`, or `{ interned: index }`.
   */
  type = (type) => {
    if (typeof type === "number") return { form: "scale", value: type };
    if (type.interned !== undefined) return { form: "interned", value: type.interned };
    if (type.struct) return { form: "struct", fields: this.fields(type.struct) };
    if (Array.isArray(type)) return applied(...type.map(this.type));
    if (type.includes(":")) return named(this.reference(type));
    return /^[a-z$]/.test(type) ? { form: "variable", name: type } : builtin(type);
  };

  data({ params = [], record, variant, constructors, serializable = true }) {
    const fields = constructors?.map((name) => [name, builtin("Unit")]) ?? this.fields(record ?? variant);
    return { form: constructors ? "enum" : record ? "record" : "variant", params, fields, serializable };
  }

  choices(choices) {
    return Object.entries({ Archive: { argument: this.archive, result: "Unit" }, ...choices }).map(
      ([name, { argument, result, consuming = true }]) => ({
        ...{ name, consuming, argument: this.type(argument), result: this.type(result) },
        ...{ controllers: unreadable, observers: unreadable, body: unreadable },
      }),
    );
  }

  template({ key, choices, implemented = [] }) {
    return {
      ...{ form: "template", signatories: unreadable, observers: unreadable, precondition: unreadable },
      key: key && { type: this.type(key), value: unreadable, maintainers: unreadable },
      choices: this.choices(choices),
      instances: implemented.map((target) => ({ of: this.reference(target), view: unreadable, methods: [] })),
    };
  }

  interface({ view, choices, requires = [] }) {
    const shape = { view: this.type(view), requires: requires.map(this.reference), choices: this.choices(choices) };
    return { form: "interface", methods: [], ...shape };
  }

  value = (type) => ({ form: "value", type: this.type(type), body: unreadable });

  /** The compiler records an export as the type of a value. */
  export(target) {
    const [name, module, id] = target.split(":").reverse();
    const text = (value) => ({ struct: { [value]: "Unit" } });
    const list = (...items) => ({ struct: Object.fromEntries(items.map((item, place) => [`_${place + 1}`, item])) });
    const qualified = list(
      id ? text(id) : "Unit",
      list(...module.split(".").map(text)),
      list(text("TcClsName"), text(name)),
    );
    return this.value({ struct: { ExportInfoTC: list(qualified, "Unit", "Unit") } });
  }

  module(module, { types = {}, templates = {}, interfaces = {}, synonyms = {}, exceptions = [], exports }) {
    const each = (table, describe) => Object.entries(table).map(([name, value]) => [name, describe(value)]);
    return [
      ...each(types, (type) => this.data(type)),
      ...each(templates, (template) => this.template(template)),
      ...each(interfaces, (definition) => this.interface(definition)),
      ...each(synonyms, ({ params = [], type }) => ({ form: "synonym", params, type: this.type(type) })),
      ...exceptions.map((name) => [name, { form: "exception", message: unreadable }]),
      ...(exports ? [["$$$$explicitExports", this.value("Unit")]] : []),
      ...(exports ?? []).map((target, index) => [`$$$$export${index}`, this.export(target)]),
    ].map(([name, shape]) => ({ reference: `${this.pkg}:${module}:${name}`, ...shape }));
  }
}

/** `internedTypes` fill the table from index 0. */
export function dalf({ modules = {}, internedTypes = [], ...options }) {
  const description = new Description(options);
  return writePackage(
    Object.entries(modules).flatMap(([name, module]) => description.module(name, module)),
    { ...options, modules: Object.keys(modules), internedTypes: internedTypes.map(description.type) },
  );
}
