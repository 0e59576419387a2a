// `generate` is the default command, so `codegen test` named a folder before there was a command of that name.
import { resolve } from "node:path";
import type { Command, Option } from "commander";
import { isWithin, kindOf, walk } from "../project/disk.js";
import { findFile, isArchiveName, multiPackageFile, projectFile } from "../project/file-names.js";

const laterCommands = ["test", "sandbox"];

function optionOf({ options }: Command, argument: string): Option | undefined {
  const flag = argument.startsWith("--") ? argument.split("=")[0] : argument.slice(0, 2);
  return options.find(({ short, long }) => flag === short || flag === long);
}

const isProject = (folder: string): boolean =>
  [projectFile, multiPackageFile].some((name) => findFile(folder, name, { kind: kindOf }));

function holdsDaml(folder: string): boolean {
  if (kindOf(folder) !== "folder") return false;
  const isDaml = (name: string): boolean => /\.(daml|dar)$|^(daml|multi-package)\.ya?ml$/i.test(name);
  return walk(folder, isDaml, () => {}).files.length > 0;
}

/**
 * Where no flag tells, the word is a folder if it holds Daml. But the usual layout of a project has its scripts in
 * test/, so inside a project it is the command, and so it is before a DAR or a path that repeats the folder.
 */
function isFolder(word: string, inputs: readonly string[]): boolean {
  const folder = resolve(word);
  const repeats = (input: string): boolean => isWithin(folder, resolve(input)) || isWithin(resolve(input), folder);
  return !inputs.some((input) => isArchiveName(input) || repeats(input)) && !isProject(".") && holdsDaml(folder);
}

/** The arguments, with `generate` before them where their first word names a folder. `note` is told of a guess. */
export function withCommand(argv: readonly string[], program: Command, note: (text: string) => void): string[] {
  const generating = ["generate", ...argv];
  const [word, ...rest] = argv;
  if (word === "--" && laterCommands.includes(rest[0])) return generating;
  const [generate, command] = ["generate", word].map((name) => program.commands.find((one) => one.name() === name));
  if (!laterCommands.includes(word) || !generate || !command) return [...argv];

  const inputs: string[] = [];
  for (let index = 0; index < rest.length; index++) {
    const argument = rest[index];
    if (argument === "--") {
      inputs.push(...rest.slice(index + 1));
      break;
    }
    if (!argument.startsWith("-")) {
      inputs.push(argument);
      continue;
    }
    const option = optionOf(generate, argument);
    if (!option) return [...argv];
    if (!optionOf(command, argument)) return generating;
    if (option.required && !argument.includes("=")) index++;
  }
  if (!isFolder(word, inputs)) return [...argv];
  note(`Generating from the folder ${word}. For the command of that name, run: npx codegen ${word} ./${word}`);
  return generating;
}
