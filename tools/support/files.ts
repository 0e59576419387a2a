// Scratch folders, and Daml projects in them, for the tools and the tests.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** Contents by relative path. */
export type Files = Record<string, string | Uint8Array>;

export const repository = fileURLToPath(new URL("../..", import.meta.url));

export function writeFiles(folder: string, files: Files): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A new folder with these files. It is removed when the tests or the tool end. */
export function scratch(files: Files = {}): string {
  return writeFiles(mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), "case-")), files);
}

export function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

export const read = (...path: string[]): string => readFileSync(join(...path), "utf8");

/** The text of every file below a folder, by its relative path. */
export function contentsOf(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.sort().map((path) => [path, read(folder, path)]));
}

export function damlYaml(name: string, version = "1.0.0", more = ""): string {
  const sdk = more.includes("sdk-version") ? "" : "sdk-version: 3.4.11\n";
  return `${sdk}name: ${name}\nversion: ${version}\nsource: .\n${more}`;
}

/** The files of a project in `folder`. `modules` gives each module's text after its header. */
export function project(folder: string, yaml: string, modules: Record<string, string>): Files {
  const sources = Object.entries(modules).map(([name, body]) => [
    join(folder, `${name.replaceAll(".", "/")}.daml`),
    /^(\{-#|module|daml 1)/.test(body) ? body : `module ${name} where\n${body}\n`,
  ]);
  return { [join(folder, "daml.yaml")]: yaml, ...Object.fromEntries(sources) };
}
