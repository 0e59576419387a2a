// Compiles generator/ into dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCommandLine } from "./bundle.js";
import { joinRuntime } from "./join-runtime.js";
import { precompileTemplates } from "./precompile-templates.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript7/package.json")), "bin/tsc");

rmSync("dist", { recursive: true, force: true });
try {
  for (const project of ["tsconfig.json", "tsconfig.runtime.json"]) {
    execFileSync(process.execPath, [tsc, "-p", project], { stdio: "inherit" });
  }
} catch {
  process.exit(1);
}
writeFileSync("dist/joined-runtime.json", JSON.stringify(await joinRuntime()));
writeFileSync("dist/templates.cjs", await precompileTemplates());
await bundleCommandLine();
chmodSync("dist/cli/bin.js", 0o755);

// The id lets a run trust a cached result only when this very build produced it.
const hash = createHash("sha256");
for (const folder of ["dist", "templates"]) {
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (/\.(c?js|json|ts|hbs)$/.test(file)) hash.update(readFileSync(join(folder, file)));
  }
}
writeFileSync("dist/build-id", hash.digest("hex"));
