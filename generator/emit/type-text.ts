import type { Type } from "../ir/types.js";
import { applied, type Code, code, daml } from "./code.js";
import type { ModuleNames } from "./module-names.js";

/** The file imports itself to reach a type that a constructor's record hides. */
const self: Code = { text: "self", imports: ["self"] };

/**
 * The TypeScript type of a Daml type. It names no global, so no Daml name can shadow one.
 * `hidden` has the module's own names that mean something else at this place.
 */
export function typeText(names: ModuleNames, type: Type, hidden?: ReadonlySet<string>): Code {
  const args = (): Code[] => type.args.map((arg) => typeText(names, arg, hidden));
  switch (type.kind) {
    case "opaque":
    case "scale":
      return code`unknown`;
    case "variable":
      return code`${names.parameter(type.name)}`;
    case "reference": {
      const isHidden = names.isOwn(type) && hidden?.has(type.name.split(".")[0]) === true;
      return applied(isHidden ? code`${self}.${type.name}` : names.reference(type), ...args());
    }
    case "builtin": {
      const [first] = type.args;
      if (type.name === "Numeric") return daml(first.kind === "scale" && first.value === 10 ? "Decimal" : "Numeric");
      if (type.name === "List") return code`${typeText(names, first, hidden)}[]`;
      return type.name === "Bool" ? code`boolean` : applied(daml(type.name), ...args());
    }
  }
}
