// Installs and builds where needed, so that every npm script works in a fresh clone.
// It runs before anything is compiled, which is why it is JavaScript.
// Usage: node tools/ready.js [--tools] [folder of a sample whose own dependencies are needed too]…
import { execSync } from "node:child_process";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * Output goes to standard error, because `npm pack` prints its result on standard output.
 * @param {string} command
 * @param {string} [cwd]
 */
const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", 2, 2] });

/**
 * @param {string} mark A file that a build writes last.
 * @param {string[]} folders The sources of that build.
 */
function isStale(mark, folders) {
  const builtAt = changedAt(mark);
  return folders.some((folder) =>
    ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })].some(
      (file) => changedAt(join(folder, file)) > builtAt,
    ),
  );
}

const { values, positionals: samples } = parseArgs({ options: { tools: { type: "boolean" } }, allowPositionals: true });

if (changedAt("node_modules/typescript") === 0) run("npm ci --include=dev --ignore-scripts");

if (isStale("dist/build-id", ["generator", "templates"])) run("node tools/build.js");

if (values.tools && isStale("build/.built", ["tools"])) {
  rmSync("build", { recursive: true, force: true });
  // Checking is left to `npm run typecheck`, so that a type error in one tool does not stop the tests.
  run("node node_modules/typescript7/bin/tsc -p tools --noCheck");
  writeFileSync("build/.built", "");
}

for (const folder of samples) {
  if (changedAt(join(folder, "node_modules")) === 0) run("npm ci --include=dev --ignore-scripts", folder);
}
