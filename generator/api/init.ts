// Sets up a front-end's folder: a daml-codegen.yaml that points at the Daml project, and a package.json that uses the output.
import { join, relative, resolve, sep } from "node:path";
import { attempt, error, Failure } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import { replaceFile } from "../output/replace-file.js";
import { canonicalPath, isWithin, kindOf } from "../project/disk.js";
import { configFile, findFile } from "../project/file-names.js";
import type { Settings } from "../project/settings.js";
import { findProject } from "./set-up/find-project.js";
import { type Framework, frameworkOf } from "./set-up/framework.js";
import { Manifest } from "./set-up/manifest.js";
import { type PackageManager, packageManagerOf } from "./set-up/package-manager.js";
import { addScripts } from "./set-up/scripts.js";
import { prepare } from "./settings.js";

export interface InitOptions {
  readonly cwd?: string | undefined;
  /** The Daml project. The default is the nearest one in, above or beside `cwd`. */
  readonly input?: string | undefined;
}

export interface InitResult {
  /** The files that were created or changed. What was already set up is left as it is. */
  readonly written: readonly string[];
  /** The Daml projects that the config names, relative to `cwd`. */
  readonly input?: readonly string[];
  /** The shell command after which the output can be imported. */
  readonly nextCommand: string;
  /** What the user still has to do or should know, in a sentence or two each. */
  readonly notes: readonly string[];
}

const pathFrom = (cwd: string, path: string): string => (relative(cwd, path) || ".").replaceAll(sep, "/");

/** The folder that a dependency names, if it names one. */
const folderOf = (specifier = ""): string | undefined => /^(?:file|link):(.+)(?<!\.tgz)$/.exec(specifier)?.[1];

/** A JSON string is a YAML string, whatever the path holds. */
const yamlPath = (path: string): string => JSON.stringify(path.replaceAll("${", "\\${"));

/** The project that was named, or else the nearest one, relative to `cwd`. */
function chooseProject(cwd: string, input: string | undefined): string {
  const project = input === undefined ? findProject(cwd) : resolve(cwd, input);
  if (!kindOf(project) && !/[*?[{]/.test(project))
    throw new Failure(error("NO_INPUT", "no such file or folder", { file: project }));
  return pathFrom(cwd, project);
}

/** An existing config is never changed, so the user is told of a project that it does not include. */
function ignoredProjectNotes(cwd: string, input: string | undefined, settings: Settings): string[] {
  const project = input === undefined ? attempt([], () => chooseProject(cwd, input)) : chooseProject(cwd, input);
  if (project === undefined) return [];
  const path = resolve(cwd, project);
  const included = settings.input.map((pattern) => resolve(cwd, pattern.replace(/[^/]*[*?[{].*/, "")));
  if (included.some((other) => isWithin(path, other) || (input === undefined && isWithin(other, path)))) return [];
  return [
    `${configFile} does not include the Daml project in ${project}. To use that project, change \`input\` in the file.`,
  ];
}

async function configText(project: string, output: string, app: Framework): Promise<string> {
  const [{ render }, { builtInTemplate }] = await Promise.all([
    import("../emit/documents.js"),
    import("../run/assets.js"),
  ]);
  return render(builtInTemplate("init-config"), {
    input: yamlPath(project),
    output: /^(out|generated-daml)$/.test(output) ? output : yamlPath(output),
    needsCommonJs: app.needsCommonJs,
  });
}

/** Adds the output to the dependencies, and returns what the user must do where that cannot be done. */
function dependOnOutput(
  manifest: Manifest,
  { name, layout }: Settings,
  output: string,
  manager: PackageManager,
): string[] {
  const specifier = manager.linkPrefix + output;
  if (layout === "packages") return [`Add each package that you import to dependencies, as ${specifier}/NAME-VERSION.`];
  const existing = manifest.dependencies[name];
  if (existing === undefined) manifest.addDependency(name, specifier);
  const isCopied = manager.name !== "npm" && existing?.startsWith("file:") && folderOf(existing);
  return isCopied
    ? [
        `Change the dependency ${name} to "${specifier}". With "file:", ${manager.name} installs a copy, which keeps the old model.`,
      ]
    : [];
}

const installLinksNote =
  "Set install-links=false in .npmrc. While it is true, npm installs a copy of the output, which keeps the old model.";

function frameworkNotes({ isNext, isVite, ownsOut }: Framework, { plain }: Settings, output: string): string[] {
  return [
    ownsOut &&
      output === "out" &&
      "Your framework's build empties the folder `out`. Choose another `output` in the config.",
    isNext && !plain && "To pass a Map from a server component to a client one, set `plain: true` in the config.",
    isVite && "To regenerate while the dev server runs, add `daml()` from daml-ts-codegen/vite to Vite's plugins.",
  ].filter((note) => typeof note === "string");
}

/**
 * Writes a config, makes the application depend on the output, and hooks generation into its scripts.
 * @example const { nextCommand } = await init({ cwd: "ui" });
 */
export function init(options: InitOptions = {}): Promise<InitResult> {
  return reporting(async () => {
    const cwd = resolve(options.cwd ?? "");
    const manifest = new Manifest(join(cwd, "package.json"));
    const [manager, framework] = [packageManagerOf(cwd), frameworkOf(manifest)];
    const { settings } = await prepare({ cwd });

    const hasConfig = findFile(cwd, configFile, { kind: kindOf }) !== undefined;
    const output = hasConfig
      ? pathFrom(cwd, settings.output)
      : (folderOf(manifest.dependencies[settings.name]) ?? (framework.ownsOut ? "generated-daml" : "out"));
    const input = hasConfig ? settings.input : [chooseProject(cwd, options.input)];
    const config = hasConfig ? undefined : await configText(input[0], output, framework);
    const scripts = addScripts(manifest, manager);
    const notes = [
      ...(hasConfig ? ignoredProjectNotes(cwd, options.input, settings) : []),
      ...scripts.notes,
      ...(manager.copiesFolders ? [installLinksNote] : []),
      ...dependOnOutput(manifest, settings, output, manager),
      ...frameworkNotes(framework, settings, output),
    ];

    const files = new Map<string, string | Buffer>();
    if (manifest.isChanged) files.set(manifest.file, manifest.bytes);
    if (config) files.set(join(cwd, configFile), config);
    // If a file is a symbolic link, its target is written and the link stays.
    for (const [file, content] of files) replaceFile(canonicalPath(file), content);
    const generation = scripts.ownScript ? `${manager.name} run ${scripts.ownScript}` : "npx codegen";
    return { written: [...files.keys()], input, nextCommand: `${generation} && ${manager.name} install`, notes };
  });
}
