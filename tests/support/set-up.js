import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp() {
  process.env.TEST_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "daml-ts-codegen-")));
  process.env.DAML_CODEGEN_CACHE = join(process.env.TEST_SCRATCH, "cache");
}
