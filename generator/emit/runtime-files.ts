import type { EmitContext } from "./context.js";
import type { Flavour } from "./flavour.js";
import type { Files, Format, Target } from "./options.js";
import { runtimeFolder } from "./paths.js";
import { settingFiles } from "./runtime-settings.js";

/** The text of each module. Paths are relative to the runtime's folder and have no extension. */
type Modules = Readonly<Record<string, string>>;

/** The runtime as the build has joined it, with the layers of all flavours. */
export interface RuntimeSources {
  readonly scripts: Readonly<Record<Format, Modules>>;
  readonly declarations: Modules;
}

const isEntry = (path: string, { runtimeLayer }: Flavour): boolean =>
  !path.includes("/") || path === `${runtimeLayer}index`;

/** The modules that users import: those at the top, and the flavour's layer. */
export function runtimeEntries({ declarations }: RuntimeSources, flavour: Flavour): string[] {
  return Object.keys(declarations)
    .filter((path) => isEntry(path, flavour))
    .sort();
}

export function runtimeFiles(sources: RuntimeSources, header: string, target: Target, context: EmitContext): Files {
  const { options, flavour } = context;
  const copied = (modules: Modules, extension: string): [string, string][] =>
    Object.entries(modules)
      .filter(([path]) => isEntry(path, flavour) || path.startsWith("internal/"))
      .map(([path, text]) => [path + extension, text.replace(/("\.\.?\/[\w./-]+)\.js"/g, `$1${target.script}"`)]);
  const settings = [
    { path: "internal/settings", name: "isPlain", value: options.plain, flag: "--plain" },
    ...flavour.runtimeSettings,
  ];
  const files = [
    ...copied(sources.scripts[target.format], target.script),
    ...copied(sources.declarations, target.declaration),
    ...settings.flatMap((setting) => [...settingFiles(setting, target)]),
  ];
  return new Map(files.map(([path, text]) => [`${runtimeFolder}/${path}`, header + text]));
}
