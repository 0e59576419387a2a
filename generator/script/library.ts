// Builds the values of a script's own copy of daml-script. Its types move between modules from SDK to SDK.
import { hostFunction } from "../engine/code.js";
import { unsupported } from "../engine/errors.js";
import type { DataType, Template } from "../engine/packages/definitions.js";
import type { Package } from "../engine/packages/package.js";
import type { PackageStore } from "../engine/packages/store.js";
import { type Reference, typeOf } from "../engine/packages/types.js";
import { enumOf, recordOf, variantOf } from "../engine/values/build.js";
import { AnyValue, ContractId, TypeRep, unit, type Value } from "../engine/values/values.js";
import { isScriptLibrary, unitOf } from "./scripts.js";

export type Fields = Readonly<Record<string, Value>>;

/** The library defines these to raise an error, and counts on the runner to make them the identity. */
const casts = [
  ["Daml.Script.Internal.LowLevel", "dangerousCast"],
  ["Daml.Script.Internal", "dangerousCast"],
  ["Daml.Script", "fromLedgerValue"],
  ["Daml.Script", "castCatchPayload"],
];

const standardModules: Readonly<Record<string, string>> = {
  Tuple2: "DA.Types",
  Tuple3: "DA.Types",
  Either: "DA.Types",
  NonEmpty: "DA.NonEmpty.Types",
  AnyTemplate: "DA.Internal.Any",
  AnyChoice: "DA.Internal.Any",
  AnyContractKey: "DA.Internal.Any",
  TemplateTypeRep: "DA.Internal.Any",
  FailureStatus: "DA.Internal.Fail.Types",
};

const identity = hostFunction(1, (value) => value);

export class Library {
  private readonly types = new Map<string, DataType | undefined>();
  private readonly packages: readonly Package[];

  constructor(
    private readonly store: PackageStore,
    private readonly own: Package,
  ) {
    this.packages = [...store.packages.values()].filter(({ major }) => major === own.major);
    for (const pkg of this.packages.filter(isScriptLibrary)) {
      for (const [module, name] of casts) {
        const definition = pkg.module(module)?.values.get(name);
        if (definition) definition.value = identity;
      }
    }
  }

  type(name: string): DataType {
    const type = this.find(name);
    if (!type) throw unsupported(`${unitOf(this.own)}, which has no type ${name}`);
    return type;
  }

  /** Fields that this version of the type lacks are left out. */
  record(name: string, fields: Fields): Value {
    return recordOf(this.type(name), fields);
  }

  hasConstructor(typeName: string, name: string): boolean {
    return this.find(typeName)?.names.includes(name) ?? false;
  }

  /** A constructor with named fields or with none. It gives nothing if this version of the library lacks it. */
  constructorOf(typeName: string, name: string, fields: Fields = {}): Value | undefined {
    if (!this.hasConstructor(typeName, name)) return undefined;
    const type = this.type(typeName);
    if (type.kind === "enum") return enumOf(type, name);
    const payload = type.types[type.names.indexOf(name)];
    return variantOf(type, name, payload.kind === "con" ? recordOf(this.store.dataType(payload.ref), fields) : unit);
  }

  variant(typeName: string, name: string, value: Value): Value {
    return variantOf(this.type(typeName), name, value);
  }

  tuple(...items: readonly Value[]): Value {
    return this.record(`Tuple${items.length}`, Object.fromEntries(items.map((item, index) => [`_${index + 1}`, item])));
  }

  left(value: Value): Value {
    return this.variant("Either", "Left", value);
  }

  right(value: Value): Value {
    return this.variant("Either", "Right", value);
  }

  typeRep(template: Reference): Value {
    return this.record("TemplateTypeRep", { getTemplateTypeRep: new TypeRep(typeOf(template)) });
  }

  anyTemplate(template: Reference, payload: Value): Value {
    return this.record("AnyTemplate", { getAnyTemplate: new AnyValue(typeOf(template), payload) });
  }

  anyContractId(template: Reference, contractId: string): Value {
    return this.record("AnyContractId", { templateId: this.typeRep(template), contractId: new ContractId(contractId) });
  }

  /** Since Daml 3.5 the library has its own type for this, which holds the bare key. */
  anyContractKey(template: Template, key: Value): Value {
    const [own] = this.search("AnyContractKey", undefined);
    return recordOf(own ?? this.type("AnyContractKey"), {
      getAnyContractKey: own ? key : new AnyValue(template.key!.type, key),
      getAnyContractKeyTemplateTypeRep: this.typeRep(template),
    });
  }

  private find(name: string): DataType | undefined {
    if (!this.types.has(name)) {
      const [type] = this.search(name, standardModules[name]);
      this.types.set(name, type);
    }
    return this.types.get(name);
  }

  /** In the standard library's module of that name, or else in every module of daml-script. */
  private *search(name: string, standardModule: string | undefined): Generator<DataType> {
    const stable = this.packages.filter((pkg) => pkg.name === `${this.own.name}-stable`);
    for (const pkg of standardModule ? this.packages : [this.own, ...stable]) {
      for (const module of standardModule ? [standardModule] : pkg.moduleNames) {
        const type = pkg.module(module)?.dataTypes.get(name);
        if (type) yield type;
      }
    }
  }
}
