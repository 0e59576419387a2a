// Sets up a front-end's folder: a daml-codegen.yaml that points at the Daml project, and a package.json that uses the output.
import { join, relative, resolve, sep } from "node:path";
import { error, Failure } from "../diagnostics/diagnostics.js";
import { reporting } from "../diagnostics/report.js";
import { replaceFile } from "../output/replace-file.js";
import { canonicalPath, kindOf } from "../project/disk.js";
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
  /** The shell command after which the output can be imported. */
  readonly nextCommand: string;
  /** What is left for the user to do or to know, a sentence or two each. */
  readonly notes: readonly string[];
}

const pathFrom = (cwd: string, path: string): string => (relative(cwd, path) || ".").replaceAll(sep, "/");

/** The folder that a dependency names, if it names one. */
const folderOf = (specifier = ""): string | undefined => /^(?:file|link):(.+)(?<!\.tgz)$/.exec(specifier)?.[1];

/** A JSON string is a YAML string, whatever the path holds. */
const yamlPath = (path: string): string => JSON.stringify(path.replaceAll("${", "\\${"));

async function configText(cwd: string, input: string | undefined, output: string, app: Framework): Promise<string> {
  const project = input === undefined ? findProject(cwd) : resolve(cwd, input);
  if (!kindOf(project) && !/[*?[{]/.test(project))
    throw new Failure(error("NO_INPUT", "no such file or folder", { file: project }));
  const [{ render }, { builtInTemplate }] = await Promise.all([
    import("../emit/documents.js"),
    import("../run/assets.js"),
  ]);
  return render(builtInTemplate("init-config"), {
    input: yamlPath(pathFrom(cwd, project)),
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
  return isCopied ? [`Change ${name} to ${specifier}: under file:, ${manager.name} keeps a copy that goes stale.`] : [];
}

function frameworkNotes({ isNext, isVite, ownsOut }: Framework, { plain }: Settings, output: string): string[] {
  return [
    ownsOut && output === "out" && "Your framework's build empties out. Choose another output in the config.",
    isNext && !plain && "To pass a Map from a server component to a client one, set plain: true in the config.",
    isVite && "To follow the model while the dev server runs, add daml() of daml-ts-codegen/vite to Vite's plugins.",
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
    const config = hasConfig ? undefined : await configText(cwd, options.input, output, framework);
    const script = addScripts(manifest, manager);
    const notes = [
      ...dependOnOutput(manifest, settings, output, manager),
      ...frameworkNotes(framework, settings, output),
    ];

    const files = new Map<string, string | Buffer>();
    if (manifest.isChanged) files.set(manifest.file, manifest.bytes);
    if (config) files.set(join(cwd, configFile), config);
    // Through a link, not over it.
    for (const [file, content] of files) replaceFile(canonicalPath(file), content);
    const generation = script ? `${manager.name} run ${script}` : "npx codegen";
    return { written: [...files.keys()], nextCommand: `${generation} && ${manager.name} install`, notes };
  });
}
