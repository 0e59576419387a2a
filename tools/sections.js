// The start and the end that the conformance checks and the benchmark share.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Corpus } from "./corpus.js";

/** Runs the sections that the arguments name, or all, and hands each row to `collect`. */
export async function runSections(command, sections, collect) {
  const [folder, ...chosen] = process.argv.slice(2);
  if (!folder || chosen.some((name) => !sections[name])) {
    console.error(`Usage: npm run ${command} -- <folder of checkouts> [${Object.keys(sections).join("|")}]…`);
    process.exit(2);
  }
  process.env.TEST_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), `daml-ts-codegen-${command}-`)));
  process.env.DAML_CODEGEN_CACHE = join(process.env.TEST_SCRATCH, "cache");
  process.on("exit", () => rmSync(process.env.TEST_SCRATCH, { recursive: true, force: true }));

  for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) {
    console.error(`${name}…`);
    try {
      for await (const row of sections[name](new Corpus(folder))) collect(row);
    } catch (thrown) {
      console.error(thrown.isSkip ? `  skipped: ${thrown.message}` : thrown);
      if (!thrown.isSkip) process.exitCode = 1;
    }
  }
}

export function printTable(header, rows) {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
}
