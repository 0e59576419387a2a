// Makes an application's scripts generate before they need the output.
import type { Manifest } from "./manifest.js";
import type { PackageManager } from "./package-manager.js";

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

/** Returns the name of the script that only generates, if there is one. */
export function addScripts(manifest: Manifest, { runsHooks }: PackageManager): string | undefined {
  const ownScript = addOwnScript(manifest);
  const { scripts } = manifest;
  const generates = (name: string): boolean =>
    (scripts[name] ?? "").split(/[&|;()]/).some((part) => {
      const words = part.trim().split(/\s+/);
      const isRunner = /^(npm|pnpm|yarn|bun)$/.test(words[0]);
      return isRunner
        ? ownScript !== undefined && words[words[1] === "run" ? 2 : 1] === ownScript
        : /^(daml-ts-)?codegen$/.test(words[words[0] === "npx" ? 1 : 0]);
    });

  const starts = developmentServer.test(scripts.start ?? "") ? ["start"] : [];
  for (const name of ["dev", ...starts, "build", "test"].filter((each) => scripts[each])) {
    const hook = runsHooks ? `pre${name}` : name;
    if (!generates(name) && !generates(hook)) manifest.startScriptWith(hook, command, name);
  }

  // A fresh clone has no output yet.
  const afterInstall = runsHooks ? "prepare" : "postinstall";
  if (![afterInstall, "postinstall"].some(generates)) manifest.startScriptWith(afterInstall, tolerantCommand);
  return ownScript;
}
