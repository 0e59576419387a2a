// The files that ship with the generator: its templates and its compiled runtime.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { TemplateSource } from "../emit/options.js";
import type { RuntimeSources } from "../emit/runtime-files.js";

const shipped = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function builtInTemplate(name: string): TemplateSource {
  const file = shipped(`templates/${name}.hbs`);
  const text = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
  const byText = createRequire(import.meta.url)("../templates.cjs") as Map<string, TemplateSource["precompiled"]>;
  return { file, text, precompiled: byText.get(text) };
}

export const loadRuntime = (): RuntimeSources =>
  JSON.parse(readFileSync(shipped("dist/joined-runtime.json"), "utf8")) as RuntimeSources;
