// Compiles templates/ ahead of time. As part of the build, this is JavaScript.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";

/** The text of a CommonJS module that maps the text of each template to its compiled form. */
export async function precompileTemplates() {
  // It exists only once the generator is compiled.
  const { compileOptions } = await import("../dist/emit/documents.js");
  const entries = readdirSync("templates")
    .sort()
    .map((name) => readFileSync(join("templates", name), "utf8").replaceAll("\r\n", "\n"))
    .map((text) => `[${JSON.stringify(text)}, ${Handlebars.precompile(text, { ...compileOptions })}]`);
  return `"use strict";\nmodule.exports = new Map([\n${entries.join(",\n")}\n]);\n`;
}
