// Installs and builds where needed, so that every npm script works in a fresh clone.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: "inherit" });

if (changedAt("node_modules/typescript") === 0) run("npm ci --include=dev");

const builtAt = changedAt("dist/build-id");
const sources = ["generator", "templates"].flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
if (sources.some((file) => changedAt(file) > builtAt)) run("npm run build");
