import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A new folder with these files. Under jest it is removed when the tests end. */
export function scratch(files = {}) {
  return writeFiles(mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), "case-")), files);
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

export const read = (...path) => readFileSync(join(...path), "utf8");

/** The text of every file below a folder, by its relative path. */
export function contentsOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.sort().map((path) => [path, read(folder, path)]));
}

export function damlYaml(name, version = "1.0.0", more = "") {
  const sdk = more.includes("sdk-version") ? "" : "sdk-version: 3.4.11\n";
  return `${sdk}name: ${name}\nversion: ${version}\nsource: .\n${more}`;
}

/** The files of a project in `folder`. `modules` gives each module's text after its header. */
export function project(folder, yaml, modules) {
  const sources = Object.entries(modules).map(([name, body]) => [
    join(folder, `${name.replaceAll(".", "/")}.daml`),
    /^(\{-#|module|daml 1)/.test(body) ? body : `module ${name} where\n${body}\n`,
  ]);
  return { [join(folder, "daml.yaml")]: yaml, ...Object.fromEntries(sources) };
}
