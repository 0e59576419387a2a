// The start and the end that the conformance checks and the benchmark share.
import { parseArgs } from "node:util";
import { Corpus, Skip } from "./corpus.js";
import { useScratchSpace } from "./support/scratch-space.js";

export interface SectionOptions {
  /** The JSON Ledger API of a running participant, from `--url`. */
  readonly url?: string;
  /** Tries every release of a package on it, not only the last. */
  readonly "all-releases"?: boolean;
}

/** A part of a tool that can run alone. It yields rows of the tool's table. */
export type Section<Row> = (corpus: Corpus, options: SectionOptions) => AsyncIterable<Row>;

function readArguments(command: string, names: string[]): { folder: string; chosen: string[] } & SectionOptions {
  try {
    const options = { url: { type: "string" }, "all-releases": { type: "boolean" } } as const;
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [folder, ...chosen] = positionals;
    if (folder && chosen.every((name) => names.includes(name)))
      return { folder, chosen: chosen.length > 0 ? chosen : names, ...values };
  } catch (thrown) {
    console.error((thrown as Error).message);
  }
  console.error(
    `Usage: npm run ${command} -- <folder of checkouts> [${names.join("|")}]… [--url URL [--all-releases]]`,
  );
  process.exit(2);
}

/** Runs the sections that the arguments name, or all, and returns their rows. A section that throws fails the run. */
export async function runSections<Row>(command: string, sections: Record<string, Section<Row>>): Promise<Row[]> {
  const { folder, chosen, ...options } = readArguments(command, Object.keys(sections));
  useScratchSpace();

  const rows: Row[] = [];
  for (const name of chosen) {
    console.error(`${name}…`);
    const start = performance.now();
    try {
      for await (const row of sections[name](new Corpus(folder), options)) rows.push(row);
      console.error(`  ${Math.round((performance.now() - start) / 1000)} s`);
    } catch (thrown) {
      console.error(thrown instanceof Skip ? `  skipped: ${thrown.message}` : thrown);
      if (!(thrown instanceof Skip)) process.exitCode = 1;
    }
  }
  if (rows.length === 0) {
    console.error("Nothing was measured.");
    process.exitCode = 1;
  }
  return rows;
}

export function printTable(header: string[], rows: readonly (readonly (string | number)[])[]): void {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
}
