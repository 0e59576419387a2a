import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** An update of one of these may change the output while the generator stays the same. */
const printers = ["ts-morph", "handlebars", "@jridgewell/gen-mapping"];

let version: string | undefined;

/** What a cached result depends on besides its inputs: this very build, and the libraries that print for it. */
export function generatorVersion(): string {
  const require = createRequire(import.meta.url);
  return (version ??= [
    readFileSync(new URL("../build-id", import.meta.url), "utf8"),
    ...printers.map((name) => (require(`${name}/package.json`) as { version: string }).version),
  ].join(" "));
}
