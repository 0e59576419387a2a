// Writes module.js: a codec for each type, and the stubs of templates and interfaces.
import type { Choice, DataType, Interface, Synonym, Template } from "../ir/model.js";
import { definitionsOf } from "../ir/traverse.js";
import type { Type } from "../ir/types.js";
import { templateIdOf } from "./ids.js";
import type { ModuleContext } from "./module-context.js";
import { exportedNames, plainTypes } from "./module-names.js";
import { modulePath, runtimeSpecifier, specifier } from "./paths.js";
import { block, constant, literal, print, type Statement, StructureKind } from "./printer.js";

/** Lets a bundler drop a constant that nothing uses. */
const pure = "/* @__PURE__ */ ";

/** In an object literal, a plain `__proto__` would set the prototype. */
const propertyName = (name: string): string => (name === "__proto__" ? `[${literal(name)}]` : name);

const property = (name: string, value: string): string => `${propertyName(name)}: ${value},`;

class ScriptWriter {
  constructor(private readonly context: ModuleContext) {}

  /** `prefix` goes before each call. */
  private codec(type: Type, prefix = ""): string {
    const { names } = this.context;
    const call = (callee: string): string =>
      type.args.length === 0
        ? callee
        : `${prefix}${callee}(${type.args.map((arg) => this.codec(arg, prefix)).join(", ")})`;
    if (type.kind === "variable") return names.parameter(type.name);
    if (type.kind === "scale") return String(type.value);
    if (type.kind === "reference") return call(names.isOwn(type) ? names.constantFor(type.name) : names.use(type));
    if (type.kind === "opaque") throw new Error("An opaque type has no codec");

    const [first] = type.args;
    if (type.name === "Numeric" && first.kind === "scale" && first.value === 10) return "daml.Decimal";
    if (type.name === "Optional" && first.kind === "variable") return call("daml.OptionalParameter");
    // The target goes by name, so that a contract id does not pull its template into a bundle.
    if (type.name === "ContractId")
      return `${prefix}daml.ContractId(${first.kind === "reference" ? literal(`${first.module}:${first.name}`) : ""})`;
    return call(`daml.${type.name}`);
  }

  /** It has no version, so that converters know a type across versions. */
  private runtimeName(name: string): string {
    const { pkg, module } = this.context.names;
    return literal(`${pkg.name ?? pkg.key}:${module.name}:${name}`);
  }

  private memberCodecs({ members }: DataType): string {
    return block(
      "() => ({",
      members.map(({ name, type }) => property(name, this.codec(type))),
      "})",
    );
  }

  private recordProperties(record: DataType): string[] {
    const conversions = record.members.map(({ name }) => {
      const from = name in Object.prototype ? `daml.own(from, ${literal(name)})` : `from.${name}`;
      return property(name, `fields.${name}.convert(${from}, pass, ${literal(name)})`);
    });
    return [
      property("name", this.runtimeName(record.name)),
      property("fields", this.memberCodecs(record)),
      property("convert", block("(fields, from, pass) => ({", conversions, "})")),
    ];
  }

  private dataCodec(type: DataType): string {
    const { names } = this.context;
    const name = this.runtimeName(type.name);
    if (type.kind === "enum")
      return block(
        `daml.enumeration(${name}, [`,
        type.members.map((member) => `${literal(member.name)},`),
        "])",
      );

    const records = names
      .constructorRecords(type)
      .map(([constructor, record]) => property(constructor, names.constantFor(record.name)));
    const recordTable = records.length > 0 ? [block("{", records, "}")] : [];
    let codec: string;
    if (type.kind === "variant") {
      const own = type.params.length > 0 ? [] : recordTable.map((table) => property("records", table));
      codec = block(
        "daml.variant({",
        [property("name", name), property("constructors", this.memberCodecs(type)), ...own],
        "})",
      );
    } else
      codec =
        type.members.length === 0
          ? `daml.emptyRecord(${name})`
          : block("daml.record({", this.recordProperties(type), "})");

    if (type.params.length === 0) return codec;
    const build = `(${type.params.map((param) => names.parameter(param)).join(", ")}) => ${codec}`;
    return `daml.generic(${[build, ...recordTable].join(", ")})`;
  }

  private define(name: string, initializer: string, isPublic = true): Statement[] {
    return [constant(name, { initializer }, isPublic && this.context.target.format === "esm")];
  }

  private data(type: DataType): Statement[][] {
    const { names } = this.context;
    const records = names
      .constructorRecords(type)
      .map(([, record]) => this.define(names.constantFor(record.name), pure + this.dataCodec(record), false));
    return [...records, this.define(type.name, pure + this.dataCodec(type))];
  }

  private identity(name: string, role: "template" | "interface"): string[] {
    const { names, options } = this.context;
    const templateId = templateIdOf(names.pkg, `${names.module.name}:${name}`, role, options);
    const { id, version } = names.pkg;
    return [
      property("templateId", literal(templateId)),
      ...(id ? ["packageId,"] : []),
      ...(version ? [property("version", literal(version))] : []),
    ];
  }

  private choices(choices: readonly Choice[]): string {
    const entries = choices.map(({ name, consuming, argument, result }) => {
      const parts = [
        property("consuming", String(consuming)),
        property("argument", `() => ${this.codec(argument)}`),
        property("result", `() => ${this.codec(result)}`),
      ];
      const line = `{ ${parts.join(" ").slice(0, -1)} }`;
      return property(name, name.length + line.length <= 110 ? line : block("{", parts, "}"));
    });
    return property("choices", block("{", entries, "}"));
  }

  private template({ name, key, choices }: Template): Statement[] {
    const record = definitionsOf(this.context.names.module).get(name)!.data!;
    const keyProperty = key ? [property("key", `() => ${this.codec(key)}`)] : [];
    const properties = [
      ...this.identity(name, "template"),
      ...this.recordProperties(record),
      ...keyProperty,
      this.choices(choices),
    ];
    return this.define(name, block(`${pure}daml.template({`, properties, "})"));
  }

  private interface({ name, view, choices }: Interface): Statement[] {
    const properties = [
      ...this.identity(name, "interface"),
      property("view", `() => ${this.codec(view)}`),
      this.choices(choices),
    ];
    return this.define(name, block(`${pure}daml.contractInterface({`, properties, "})"));
  }

  private synonym({ name, params, type }: Synonym): Statement[] {
    const parameters = params.map((param) => this.context.names.parameter(param)).join(", ");
    return this.define(name, params.length > 0 ? `(${parameters}) => ${this.codec(type)}` : this.codec(type, pure));
  }

  private imports(usesRuntime: boolean): Statement[] {
    const { names, path, target, options } = this.context;
    const runtime = usesRuntime ? [runtimeSpecifier(path, target, options)] : [];
    const others = names.takeImports().map((entry) => ({
      moduleSpecifier: specifier(path, modulePath(entry.package, entry.module), target, options),
      namedImports: [...entry.names],
    }));
    if (target.format === "esm") {
      const all = [...runtime.map((moduleSpecifier) => ({ moduleSpecifier, namespaceImport: "daml" })), ...others];
      return all.map((entry) => ({ kind: StructureKind.ImportDeclaration, ...entry }));
    }
    const required = (binding: string, from: string): Statement =>
      constant(binding, { initializer: `require(${literal(from)})` }, false);
    return [
      ...runtime.map((from) => required("daml", from)),
      ...others.map(({ moduleSpecifier, namedImports }) =>
        required(
          `{ ${namedImports.map(({ name, alias }) => (alias ? `${name}: ${alias}` : name)).join(", ")} }`,
          moduleSpecifier,
        ),
      ),
    ];
  }

  write(): string {
    const { names, header, target } = this.context;
    const { pkg, module } = names;
    const needsId = pkg.id !== undefined && module.templates.length + module.interfaces.length > 0;
    // Synonyms come last: they alone use other constants while the module loads.
    const body = [
      needsId ? this.define("packageId", literal(pkg.id!), false) : [],
      ...plainTypes(module).flatMap((type) => this.data(type)),
      ...module.interfaces.map((definition) => this.interface(definition)),
      ...module.templates.map((template) => this.template(template)),
      ...module.synonyms.map((synonym) => this.synonym(synonym)),
    ];
    const imports = this.imports(definitionsOf(module).size > 0 || JSON.stringify(body).includes("daml."));
    if (target.format === "esm") return header + print([imports, ...body]);
    const exports = exportedNames(module).map((name) => `exports.${name} = ${name};`);
    return header + print([commonJsPrologue, imports, ...body, exports]);
  }
}

/** Through `globalThis`, as a module may have a type named Object. */
export const commonJsPrologue: readonly Statement[] = [
  '"use strict";',
  'globalThis.Object.defineProperty(exports, "__esModule", { value: true });',
];

export const writeScript = (context: ModuleContext): string => new ScriptWriter(context).write();
