// Makes an application's scripts generate before they need the output.
import type { Manifest } from "./manifest.js";
import type { PackageManager } from "./package-manager.js";
import { type Command, commandsOf, needsParentheses } from "./shell.js";

const command = "codegen";

/** An install must go on where the generator or the model is absent, as in a production image. */
const tolerantCommand = `${command} || echo The Daml model was not generated.`;

/** A `start` script that is none of these runs what is already built. */
const developmentServer = /\b(react-scripts|craco|expo) start\b|\b(ng|webpack|vue-cli-service) serve\b|^vite( dev|$)/;

/** Adds the script that generates, and returns its name. If both its names are taken, there is none. */
function addOwnScript(manifest: Manifest): string | undefined {
  const { scripts } = manifest;
  const names = ["codegen", "codegen:daml"];
  const existing = [...names, ...Object.keys(scripts)].find((name) => scripts[name] === command);
  const free = names.find((name) => !scripts[name]);
  if (!existing && free) manifest.startScriptWith(free, command);
  return existing ?? free;
}

/** The generator's other commands write no output. */
const otherCommands = ["init", "inspect", "upgrade-check", "test", "sandbox"];

function generates({ words }: Command, ownScript: string | undefined): boolean {
  if (/^(npm|pnpm|yarn|bun)$/.test(words[0]))
    return ownScript !== undefined && words[words[1] === "run" ? 2 : 1] === ownScript;
  const [program, subcommand] = words[0] === "npx" ? words.slice(1) : words;
  return /^(daml-ts-)?codegen$/.test(program) && !otherCommands.includes(subcommand);
}

export interface Scripts {
  /** The name of the script that only generates, if there is one. */
  readonly ownScript: string | undefined;
  /** What the user must know or change. */
  readonly notes: readonly string[];
}

export function addScripts(manifest: Manifest, { runsPreScripts, afterInstall }: PackageManager): Scripts {
  const ownScript = addOwnScript(manifest);
  const { scripts } = manifest;
  const generationsIn = (name: string): Command[] =>
    commandsOf(scripts[name] ?? "").filter((step) => generates(step, ownScript));
  const notes: string[] = [];

  const starts = developmentServer.test(scripts.start ?? "") ? ["start"] : [];
  for (const name of ["dev", ...starts, "build", "test"].filter((each) => scripts[each])) {
    const first = runsPreScripts ? `pre${name}` : name;
    const generating = [first, name].find((script) => generationsIn(script).length > 0);
    if (generating === undefined) {
      manifest.startScriptWith(first, command, name);
      if (first === name && needsParentheses(scripts[name]!))
        notes.push(`The rest of the script ${name} is now in parentheses, so you cannot pass it further arguments.`);
    } else if (name !== "dev" && [first, name].flatMap(generationsIn).every((step) => step.mayFailUnnoticed)) {
      notes.push(
        `The script ${generating} goes on with the old model if generation fails. Write it as: ${command} && (…)`,
      );
    }
  }

  // A fresh clone has no output yet.
  if ([afterInstall, "postinstall"].flatMap(generationsIn).length === 0)
    manifest.startScriptWith(afterInstall, tolerantCommand);
  return { ownScript, notes };
}
