// The runtime's modules that depend on the settings or on the model. Each holds one constant.
import type { Model } from "../ir/model.js";
import { block, literal } from "./code.js";
import type { EmitContext } from "./context.js";
import type { Files, Target } from "./options.js";
import { commonJsPrologue, constant, declaredConstant, printFile } from "./printer.js";

export interface RuntimeConstant {
  /** Of its module, in the runtime's folder. */
  readonly path: string;
  readonly name: string;
  readonly value: string;
  /** The default is the value itself. */
  readonly type?: string;
  readonly doc: string;
}

function modelPackages({ packages }: Model): RuntimeConstant {
  const rows = packages
    .filter(({ modules }) => modules.some(({ templates, interfaces }) => templates.length + interfaces.length > 0))
    .map(({ name, version, id }) => {
      const known = Object.entries({ name, version, id }).filter(([, text]) => text !== undefined);
      return `{ ${known.map(([key, text]) => `${key}: ${literal(text!)}`).join(", ")} },`;
    });
  return {
    path: "internal/model",
    name: "modelPackages",
    value: block("[", rows, "]").text,
    type: "readonly { readonly name?: string; readonly version?: string; readonly id?: string }[]",
    doc: "The packages that have a template or an interface.",
  };
}

export const runtimeConstants = (model: Model, { options, conventions }: EmitContext): RuntimeConstant[] => [
  { path: "internal/settings", name: "isPlain", value: String(options.plain), doc: "Set by `--plain`." },
  modelPackages(model),
  ...conventions.runtimeConstants,
];

export function constantFiles({ path, name, value, type = value, doc }: RuntimeConstant, target: Target): Files {
  const script =
    target.format === "esm" ? [[constant(name, value, true)]] : [commonJsPrologue, [`exports.${name} = ${value};`]];
  return new Map([
    [path + target.script, printFile(script)],
    [path + target.declaration, printFile([[declaredConstant({ name, docs: [doc] }, type)]])],
  ]);
}
