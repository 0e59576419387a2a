// Installs and builds where needed, so that every npm script works in a fresh clone.
// Each argument is the folder of a sample whose own dependencies are needed too.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Output goes to standard error, because `npm pack` prints its result on standard output.
const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", 2, 2] });

if (changedAt("node_modules/typescript") === 0) run("npm ci --include=dev --ignore-scripts");

const builtAt = changedAt("dist/build-id");
const sources = ["generator", "templates"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
if (sources.some((file) => changedAt(file) > builtAt)) run("node tools/build.js");

for (const folder of process.argv.slice(2)) {
  if (changedAt(join(folder, "node_modules")) === 0) run("npm ci --include=dev --ignore-scripts", folder);
}
