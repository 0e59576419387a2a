// The runtime's modules that depend on the settings. Each holds one constant.
import { commonJsPrologue, constant, declaredConstant, printFile } from "./printer.js";
import type { Files, Target } from "./options.js";

export interface RuntimeSetting {
  /** Of its module, in the runtime's folder. */
  readonly path: string;
  readonly name: string;
  readonly value: string | boolean;
  /** What sets it. */
  readonly flag: string;
}

export function settingFiles({ path, name, value, flag }: RuntimeSetting, target: Target): Files {
  const text = JSON.stringify(value);
  const script =
    target.format === "esm" ? [[constant(name, text, true)]] : [commonJsPrologue, [`exports.${name} = ${text};`]];
  return new Map([
    [path + target.script, printFile(script)],
    [path + target.declaration, printFile([[declaredConstant({ name, docs: [`Set by \`${flag}\`.`] }, text)]])],
  ]);
}
