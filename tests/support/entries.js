import { readdirSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./files.js";

const runtime = readdirSync(join(repository, "dist/runtime")).filter((name) => name.endsWith(".d.ts"));

/** The declarations of all that users can import, relative to dist/. */
export const entries = ["index.d.ts", "vite.d.ts", "sandbox.d.ts", ...runtime.map((name) => `runtime/${name}`)];
