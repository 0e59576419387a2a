// Renders the Handlebars templates: file headers, READMEs and reports.
import { createRequire } from "node:module";
import type Handlebars from "handlebars";
import runtime from "handlebars/runtime.js";
import { error, Failure, locate, messageOf } from "../diagnostics/diagnostics.js";
import type { TemplateSource } from "./options.js";

export const compileOptions = { noEscape: true };
const compiled = new WeakMap<TemplateSource, Handlebars.TemplateDelegate>();

/** The compiler is slow to start, so only a user's own template loads it. */
function compile({ text, precompiled }: TemplateSource): Handlebars.TemplateDelegate {
  if (precompiled) return (runtime as typeof Handlebars).template(precompiled);
  // The one-file build loads fastest, and unlike the main entry it does not hook `require`.
  const handlebars = (createRequire(import.meta.url)("handlebars/dist/handlebars.js") as typeof Handlebars).create();
  // It would print a template's text to the terminal as it is.
  handlebars.registerHelper("log", () => "");
  return handlebars.compile(text, compileOptions);
}

/** Nothing is HTML-escaped: callers pass checked names, or text that they have escaped for its place. */
export function render(source: TemplateSource, data: object): string {
  try {
    if (!compiled.has(source)) compiled.set(source, compile(source));
    return compiled.get(source)!(data);
  } catch (thrown) {
    const lines = messageOf(thrown).split("\n");
    const line = (thrown as { lineNumber?: number }).lineNumber ?? Number(/on line (\d+)/.exec(lines[0])?.[1] ?? 1);
    const at = locate(source.file, source.text, { line, column: 1 });
    throw new Failure(
      error("BAD_TEMPLATE", `cannot use this template: ${lines.at(-1)}`, at, "Check its {{…}} expressions."),
    );
  }
}

/** A header that is not already a comment is made one. */
export function renderHeader(source: TemplateSource, data: object): string {
  const text = render(source, data).trim();
  if (!text) return "";
  const isComment = text.replace(/\/\/.*|\/\*[^]*?\*\//g, "").trim() === "";
  return `${isComment ? text : text.replace(/^/gm, "// ").replace(/ +$/gm, "")}\n\n`;
}
