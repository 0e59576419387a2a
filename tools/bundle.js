// Joins the command line and what it imports into CommonJS bundles, which load faster and suit a code cache.
// What it loads with `createRequire`, such as ts-morph, stays outside. As part of the build, this is JavaScript.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

const outdir = "dist/cli";

/** The commands that run Daml are apart from `main`, which loads them only for their own runs. */
const entries = ["start", "main", "test-command", "sandbox-command"];

/**
 * Each of our modules finds files from where it was compiled to, and not from the bundle.
 * @type {import("esbuild").Plugin}
 */
const ownUrls = {
  name: "own-urls",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(resolve("dist") + sep)) return undefined;
      const place = JSON.stringify(relative(outdir, path).replaceAll(sep, "/"));
      return {
        contents: readFileSync(path, "utf8").replaceAll("import.meta.url", `new URL(${place}, bundleUrl).href`),
      };
    });
  },
};

/** @param {string[]} inputs The paths of the bundled files. */
function licenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  });
  return ["The bundles in this folder hold copies of these libraries.\n", ...notices.sort()].join("\n---\n\n");
}

export async function bundleCommandLine() {
  const { metafile } = await build({
    entryPoints: entries.map((name) => `${outdir}/${name}.js`),
    outdir,
    entryNames: "[name].bundle",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // A cached script cannot use `import()`.
    supported: { "dynamic-import": false },
    legalComments: "none",
    metafile: true,
    plugins: [ownUrls],
    logOverride: { "empty-import-meta": "error" },
    banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename);' },
  });
  writeFileSync(join(outdir, "bundled-licences.txt"), licenceNotices(Object.keys(metafile.inputs)));
}
