import type { Type } from "../ir/types.js";
import type { ModuleNames } from "./module-names.js";

/** Writes the TypeScript type of a Daml type. It names no global, so no Daml name can shadow one. */
export class TypeText {
  /** Whether the file must import itself, to reach a type that a constructor's record hides. */
  needsSelf = false;

  constructor(private readonly names: ModuleNames) {}

  of(type: Type, hidden?: ReadonlySet<string>): string {
    const applied = (name: string): string =>
      type.args.length === 0 ? name : `${name}<${type.args.map((arg) => this.of(arg, hidden)).join(", ")}>`;
    switch (type.kind) {
      case "opaque":
      case "scale":
        return "unknown";
      case "variable":
        return this.names.parameter(type.name);
      case "reference": {
        const isHidden = this.names.isOwn(type) && hidden?.has(type.name.split(".")[0]) === true;
        this.needsSelf ||= isHidden;
        return applied((isHidden ? "self." : "") + this.names.use(type));
      }
      case "builtin": {
        const [first] = type.args;
        if (type.name === "Numeric")
          return first.kind === "scale" && first.value === 10 ? "daml.Decimal" : "daml.Numeric";
        if (type.name === "List") return `${this.of(first, hidden)}[]`;
        return type.name === "Bool" ? "boolean" : applied(`daml.${type.name}`);
      }
    }
  }

  parameters(params: readonly string[]): string[] {
    return params.map((param) => this.names.parameter(param));
  }

  /** The type of the value that goes with a type: its codec, or a function from codecs to its codec. */
  codec(name: string, params: readonly string[], argumentCodec = "daml.Codec", extra = ""): string {
    if (params.length === 0) return `daml.Codec<${name}>`;
    const variables = this.parameters(params);
    const args = variables.map((variable) => `${variable}: ${argumentCodec}<${variable}>`);
    return `<${variables.join(", ")}>(${args.join(", ")}) => daml.Codec<${name}<${variables.join(", ")}>>${extra}`;
  }
}
