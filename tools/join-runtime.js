// Joins the runtime's many small modules into the few that users commit and review.
// Each file at its top stays an entry, and each folder becomes one module in internal/.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** @type {typeof import("typescript")} */
const ts = createRequire(import.meta.url)("typescript");

/** Modules that depend on the settings or the model, so that each run generates them: the name that they ship under, and their source. */
const generated = {
  "internal/settings": "runtime/core/settings",
  "internal/model": "runtime/core/model",
  "official/dialect": "official/dialect",
};

/** The declarations name iterators, which a project with TypeScript's default target does not know. */
const leastLibrary = '/// <reference lib="es2018" />\n\n';

/** @param {string} extension */
function entriesOf(extension) {
  const top = readdirSync("dist/runtime")
    .filter((name) => name.endsWith(".js"))
    .map((name) => name.slice(0, -".js".length));
  const sources = {
    ...Object.fromEntries(top.map((name) => [name, `runtime/${name}`])),
    // Only generated code calls that layer, and its declarations need none of ours.
    "official/index": extension === ".js" ? "official/index" : "official/types",
    ...generated,
  };
  return Object.fromEntries(Object.entries(sources).map(([name, path]) => [name, resolve("dist", path + extension)]));
}

/**
 * A folder that is named as an entry belongs to that entry, and gets no module of its own.
 * @param {string} file
 * @param {Record<string, string>} entries
 */
function moduleOf(file, entries) {
  const [root, folder, inner] = relative("dist", file).split(sep);
  const isInner = root === "runtime" && inner && !(folder in entries) && !Object.values(entries).includes(file);
  return isInner ? folder : undefined;
}

/**
 * Rollup writes the names of an import or an export on one line, and its path in single quotes.
 * @param {string} statement
 */
function tidyList(statement) {
  const quoted = statement.replace(/'([^']*)'/g, '"$1"');
  const [, start, names, end] = /^((?:import|export) [^{\n]*\{) (.*) (\}.*)$/.exec(quoted) ?? [];
  return names && quoted.length > 120 ? `${start}\n  ${names.split(", ").join(",\n  ")},\n${end}` : quoted;
}

/**
 * Rollup exports a class as a value even where the source exports only its type.
 * @param {string} declarations
 * @param {string[]} values The names that the module has at run time.
 */
const withTypeExports = (declarations, values) =>
  declarations.replace(/^export \{ (.*) \}/gm, (_, /** @type {string} */ names) => {
    const marked = names.split(", ").map((name) => (values.includes(name.replace(/.* /, "")) ? name : `type ${name}`));
    return `export { ${marked.join(", ")} }`;
  });

/**
 * Gives back the blank lines that the compiler took, and the indentation of the other generated files.
 * @param {string} text
 */
function tidy(text) {
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
  /** @type {(node: import("typescript").Node) => boolean | undefined} */
  const spansLines = (node) =>
    ts.isTemplateLiteralToken(node) ? node.getText(file).includes("\n") : ts.forEachChild(node, spansLines);
  const isLink = (/** @type {string} */ line) =>
    /^(import |export (type )?[{*]|exports\.|const \w+ = require\(|.use strict|Object.defineProperty\(exports)/.test(
      line,
    );
  // The runtime has no side effects, and a bundler warns of an import that takes no name from it.
  const needed = file.statements.filter((node) => !/^(import |require\()'\./.test(node.getText(file)));
  const statements = needed.map((node) => {
    const own = node.getText(file);
    const whole = text.slice(node.pos, node.getStart(file)).trimStart() + (isLink(own) ? tidyList(own) : own);
    // In a template literal, indentation is part of the value.
    return spansLines(node) ? whole : whole.replace(/^( {4})+/gm, (spaces) => spaces.slice(spaces.length / 2));
  });
  const parted = statements.map((statement, index) => {
    const staysClose = isLink(statement) && isLink(statements[index + 1] ?? "");
    return statement + (staysClose ? "\n" : "\n\n");
  });
  return `${parted.join("").trimEnd()}\n`;
}

/**
 * @param {".js" | ".d.ts"} extension
 * @param {("es" | "cjs")[]} formats
 * @returns {Promise<import("rollup").OutputChunk[][]>} The modules in each format.
 */
async function join(extension, formats) {
  const entries = entriesOf(extension);
  const isScript = extension === ".js";
  /** @type {Map<string, string>} */
  const directives = new Map();
  /** @type {import("rollup").Plugin} */
  const keepDirectives = {
    name: "keep-directives",
    // Left in place, a directive could follow another module's code, which Next.js refuses.
    transform: (text, file) => text.replace(/^"use client";$/m, (directive) => (directives.set(file, directive), "")),
  };
  const bundle = await rollup({
    input: entries,
    external: (path) => !path.startsWith(".") && !isAbsolute(path),
    plugins: isScript ? [keepDirectives] : [dts()],
    preserveEntrySignatures: "strict",
    // Shaking is for the application's bundler. Here it would fold the settings into the code.
    treeshake: !isScript && undefined,
    onwarn({ code, message }) {
      const isHarmless = ["MODULE_LEVEL_DIRECTIVE", "CIRCULAR_DEPENDENCY", "EMPTY_BUNDLE"].includes(code ?? "");
      if (!isHarmless && (isScript || code !== "CIRCULAR_CHUNK")) throw new Error(message);
    },
  });
  const outputs = formats.map(async (format) => {
    const { output } = await bundle.generate({
      format,
      entryFileNames: "[name].js",
      chunkFileNames: "internal/[name].js",
      manualChunks: (file) => moduleOf(file, entries),
      onlyExplicitManualChunks: true,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      generatedCode: { preset: "es2015", symbols: false },
      banner: ({ facadeModuleId }) => directives.get(facadeModuleId ?? "") ?? "",
      esModule: true,
      exports: "named",
      interop: "esModule",
      externalLiveBindings: false,
    });
    return output.filter((chunk) => chunk.type === "chunk").filter(({ name }) => !(name in generated));
  });
  return Promise.all(outputs);
}

/** @param {import("rollup").OutputChunk[]} modules */
const textsOf = (modules) =>
  Object.fromEntries(modules.map(({ fileName, code }) => [fileName.slice(0, -".js".length), tidy(code)]));

/** The modules that the output of `codegen js` loads. */
const dropInModules = ["official/index", "internal/core"];

/**
 * Daml 2's app template builds with webpack 4, which reads no newer syntax.
 * @param {import("rollup").OutputChunk} module
 */
function inEs2019(module) {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2019,
    module: ts.ModuleKind.Preserve,
    useDefineForClassFields: false,
  };
  return { ...module, code: ts.transpileModule(module.code, { compilerOptions }).outputText };
}

/** The runtime as it ships, from the compiled modules in dist/. */
export async function joinRuntime() {
  const [[esm, cjs], [types]] = await Promise.all([join(".js", ["es", "cjs"]), join(".d.ts", ["es"])]);
  const declarations = types.map((module) => {
    const script = esm.find(({ isEntry, fileName }) => isEntry && fileName === module.fileName);
    if (module.name === "core") return { ...module, code: leastLibrary + module.code };
    return script ? { ...module, code: withTypeExports(module.code, script.exports) } : module;
  });
  const older = cjs.filter(({ fileName }) => dropInModules.includes(fileName.slice(0, -".js".length))).map(inEs2019);
  return {
    scripts: { esm: textsOf(esm), cjs: textsOf(cjs) },
    olderSyntax: textsOf(older),
    declarations: textsOf(declarations),
  };
}
