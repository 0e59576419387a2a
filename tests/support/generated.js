import { join } from "node:path";
import { CodegenError, generate } from "../../dist/index.js";
import { describe, fieldsOf } from "../../dist/runtime/reflect.js";
import { damlYaml, link, project, repository, scratch, writeFiles } from "./files.js";

/** Generates into `out` in a folder, and makes the output importable there as `@daml.js/model`. */
export async function generateIn(folder, options = {}) {
  const result = await generate({ cwd: folder, ...options });
  const out = result.outputFolder;
  return {
    ...result,
    folder,
    out,
    load: (path) => import(join(out, path)),
    module: (key, name) => import(join(out, key, "lib", ...name.split("."), "module.js")),
    install() {
      writeFiles(folder, { "package.json": '{ "type": "module" }' });
      link(out, join(folder, "node_modules/@daml.js/model"));
      return folder;
    },
  };
}

export const generateFrom = (files, options) => generateIn(scratch(files), options);

export function generateCase(name, options = {}) {
  return generateIn(scratch(), { input: [join(repository, "tests/cases", name)], ...options });
}

/** Generates a package `demo` from modules, and loads the one named Main. */
export async function compile(modules, yaml = "", options = {}) {
  const files = project(
    ".",
    damlYaml("demo", "1.0.0", yaml),
    typeof modules === "string" ? { Main: modules } : modules,
  );
  const generated = await generateFrom(files, options);
  return { ...generated, Main: await generated.module("demo-1.0.0", "Main") };
}

/** The errors of a run that must fail. */
export async function errorsOf(running) {
  const thrown = await running.then(
    () => undefined,
    (reason) => reason,
  );
  if (!(thrown instanceof CodegenError)) throw thrown ?? new Error("The run succeeded");
  return thrown.diagnostics.filter(({ severity }) => severity === "error");
}

export const fieldTypes = (codec) => Object.fromEntries(fieldsOf(codec).map(({ name, type }) => [name, type.damlType]));

/** A type in one line, such as `record a: Int, b: Text`. */
export function outline(codec) {
  const { kind, fields, constructors } = describe(codec);
  const members = (fields ?? constructors).map((member) =>
    kind === "enum" ? member : `${member.name}: ${member.type.damlType}`,
  );
  return `${kind} ${members.join(", ")}`.trim();
}

/** The path of the error that `work` throws, joined by dots. */
export function failurePath(work) {
  try {
    work();
  } catch (thrown) {
    if (thrown.path) return thrown.path.join(".");
    throw thrown;
  }
  throw new Error("Nothing was thrown");
}
