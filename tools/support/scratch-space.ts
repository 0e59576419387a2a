import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Puts scratch folders and the generator's cache in one temporary folder, which goes when the process ends. */
export function useScratchSpace(): void {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "daml-ts-codegen-")));
  process.env.TEST_SCRATCH = folder;
  process.env.DAML_CODEGEN_CACHE = join(folder, "cache");
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
}
