// Joins the command line's modules into one CommonJS file, which loads faster and can be kept in a code cache.
// Dependencies stay outside it. It is part of the build, which is why it is JavaScript.
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { build } from "esbuild";

const outfile = "dist/cli/main.bundle.cjs";

/** @type {import("esbuild").Plugin} */
const asCommonJs = {
  name: "as-commonjs",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = JSON.stringify(relative(dirname(outfile), path).replaceAll("\\", "/"));
      const contents = readFileSync(path, "utf8")
        .replaceAll("import.meta.url", `new URL(${place}, bundleUrl).href`)
        .replace(/\bimport\((?="[^.])/g, "importModule(");
      return { contents };
    });
  },
};

export async function bundleCommandLine() {
  await build({
    entryPoints: ["dist/cli/main.js"],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    format: "cjs",
    plugins: [asCommonJs],
    logOverride: { "empty-import-meta": "error" },
    banner: {
      js: `"use strict";
const bundleUrl = require("node:url").pathToFileURL(__filename);
module.exports = (importModule) => {
const module = { exports: {} };`,
    },
    footer: { js: "return module.exports;\n};" },
  });
}
