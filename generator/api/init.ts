// Sets up a front-end's folder: a daml-codegen.yaml that points at the Daml project, and a script that uses it.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { error, Failure, listSome } from "../diagnostics/diagnostics.js";
import { replaceFile } from "../output/replace-file.js";
import { ancestorsOf, kindOf } from "../project/disk.js";
import { configFile } from "../project/settings.js";
import { reporting } from "../diagnostics/report.js";

export interface InitOptions {
  readonly cwd?: string;
  /** The Daml project. The default is the nearest one in, above or beside `cwd`. */
  readonly input?: string;
}

export interface InitResult {
  /** The files that were created or changed. What was already set up is left as it is. */
  readonly written: readonly string[];
}

/** How many folders up to look, and how many down from each of those. */
const [mostLevelsUp, mostLevelsDown] = [3, 2];

const isProject = (folder: string): boolean =>
  ["daml.yaml", "multi-package.yaml"].some((name) => kindOf(join(folder, name)) === "file");

function projectsBelow(folder: string, levels: number): string[] {
  if (isProject(folder)) return [folder];
  try {
    const children = levels > 0 ? readdirSync(folder, { withFileTypes: true }) : [];
    const folders = children.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
    return folders.flatMap(({ name }) => projectsBelow(join(folder, name), levels - 1)).sort();
  } catch {
    return [];
  }
}

function findProject(cwd: string): string {
  for (const [level, folder] of ancestorsOf(cwd)
    .slice(0, mostLevelsUp + 1)
    .entries()) {
    // Far above the front-end, a project to the side is more likely someone else's.
    const found = projectsBelow(
      folder,
      level <= 1 ? mostLevelsDown : level === 2 && kindOf(join(folder, ".git")) ? 1 : 0,
    );
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const message = `there are several Daml projects: ${listSome(found.map((project) => relative(cwd, project)))}`;
      throw new Failure(error("NO_INPUT", message, undefined, "Name one: codegen init PROJECT."));
    }
    if (kindOf(join(folder, ".git")) || dirname(folder) === folder) break;
  }
  throw new Failure(
    error(
      "NO_INPUT",
      "there is no Daml project in, above or beside this folder",
      { file: cwd },
      "Name one: codegen init PROJECT.",
    ),
  );
}

/** The text of package.json with the script, in its own indentation and line ends, or undefined if it has one. */
function withScript(file: string): string | undefined {
  const text =
    kindOf(file) === "file" ? readFileSync(file, "utf8").replace(/^\ufeff/, "") : '{\n  "private": true\n}\n';
  let manifest: { scripts?: Record<string, string> };
  try {
    manifest = JSON.parse(text) as typeof manifest;
    if (Object.values(manifest.scripts ?? {}).includes("codegen")) return undefined;
  } catch {
    throw new Failure(error("BAD_CONFIG", "this is not valid JSON", { file }, "Correct it, and run init again."));
  }
  const name = ["codegen", "codegen:daml"].find((candidate) => !manifest.scripts?.[candidate]);
  if (!name) return undefined;
  const indentation = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const json = JSON.stringify(
    { ...manifest, scripts: { ...manifest.scripts, [name]: "codegen" } },
    undefined,
    indentation,
  );
  return `${json}\n`.replaceAll("\n", text.includes("\r\n") ? "\r\n" : "\n");
}

export function init(options: InitOptions = {}): Promise<InitResult> {
  return reporting(async () => {
    const cwd = resolve(options.cwd ?? "");
    const [config, manifest] = [join(cwd, configFile), join(cwd, "package.json")];
    const texts = new Map([[manifest, withScript(manifest)]]);
    if (!kindOf(config)) {
      const project = options.input === undefined ? findProject(cwd) : resolve(cwd, options.input);
      if (!kindOf(project) && !/[*?[{]/.test(project))
        throw new Failure(error("NO_INPUT", "no such file or folder", { file: project }));
      const [{ render }, { builtInTemplate }] = await Promise.all([
        import("../emit/documents.js"),
        import("../run/assets.js"),
      ]);
      // A JSON string is a YAML string, whatever the path holds.
      const input = JSON.stringify((relative(cwd, project) || ".").replaceAll(sep, "/").replaceAll("${", "\\${"));
      texts.set(config, render(builtInTemplate("init-config"), { input }));
    }
    const changed = [...texts].filter((entry): entry is [string, string] => entry[1] !== undefined);
    for (const [file, text] of changed) replaceFile(file, text);
    return { written: changed.map(([file]) => file) };
  });
}
