import type { Choice, Module, Package } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { printType } from "../ir/print.js";
import { definitionsOf, hasContent } from "../ir/traverse.js";
import type { TypeName } from "../ir/types.js";
import { inspectModel, type InspectOptions } from "../api/inspect.js";
import type { Terminal } from "./terminal.js";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const listed = (word: string, names: readonly TypeName[]): string[] =>
  names.length > 0 ? [`${word} ${names.map(({ name }) => name).join(", ")}`] : [];

function choiceLine({ name, kind, consuming, result }: Choice): string {
  return `${consuming ? "" : `${kind ?? "nonconsuming"} `}choice ${name} : ${printType(result)}`;
}

function moduleLines(module: Module): string[] {
  const { templates, interfaces } = module;
  const choiceNames = new Set([...templates, ...interfaces].flatMap(({ choices }) => choices.map(({ name }) => name)));
  const types = [...definitionsOf(module)].filter(
    ([name, { role }]) => role === "data" && !name.includes(".") && !choiceNames.has(name),
  );
  return [
    `module ${module.name}`,
    ...indented([
      ...templates.flatMap(({ name, key, choices, implements: implemented }) => [
        `template ${name}`,
        ...indented([
          ...(key ? [`key ${printType(key)}`] : []),
          ...listed("implements", implemented),
          ...choices.map(choiceLine),
        ]),
      ]),
      ...interfaces.flatMap(({ name, view, choices, requires }) => [
        `interface ${name}`,
        ...indented([`viewtype ${printType(view)}`, ...listed("requires", requires), ...choices.map(choiceLine)]),
      ]),
      ...(types.length > 0 ? [`types ${types.map(([name]) => name).join(", ")}`] : []),
    ]),
  ];
}

const title = ({ key, lf, id }: Package): string => `${key} (Daml-LF ${lf}${id && id !== key ? `, id ${id}` : ""})`;

export async function inspectCommand(
  input: string,
  options: InspectOptions & { readonly json?: boolean },
  terminal: Terminal,
): Promise<number> {
  const { inspection, model, warnings } = await inspectModel(input, options);
  terminal.warn(warnings);
  const roots = model.packages.filter(({ key }) => model.roots.includes(key));
  const dependencies = model.packages.filter((pkg) => !roots.includes(pkg) && !pkg.standard);
  const lines = [
    ...roots.flatMap((pkg) => [
      `package ${title(pkg)}`,
      ...indented(pkg.modules.filter(hasContent).flatMap(moduleLines)),
    ]),
    ...dependencies.map((pkg) => `dependency ${title(pkg)}`),
  ];
  if (options.json) terminal.sayJson(inspection);
  else terminal.say(unmangle(lines.join("\n")));
  return 0;
}
