// The start and the end that the conformance checks and the benchmark share.
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { Corpus, Skip } from "./corpus.js";
import { useScratchSpace } from "./support/scratch-space.js";

/** A command-line option that a section takes. */
export interface SectionOption {
  readonly type: "string" | "boolean";
  /** One sentence for the usage text. */
  readonly description: string;
}

type Declared = Readonly<Record<string, SectionOption>>;

type ValuesOf<Options extends Declared> = {
  readonly [Name in keyof Options]?: Options[Name]["type"] extends "string" ? string : boolean;
};

type Values = Readonly<Record<string, string | boolean | undefined>>;

/** A part of a tool that can run alone. It yields rows of the tool's table. */
export interface Section<Row> {
  (corpus: Corpus, values: Values): AsyncIterable<Row>;
  readonly options?: Declared;
}

/** Makes a section that takes command-line options. Sections that declare the same option all get its value. */
export function withOptions<const Options extends Declared, Row>(
  options: Options,
  run: (corpus: Corpus, values: ValuesOf<Options>) => AsyncIterable<Row>,
): Section<Row> {
  return Object.assign((corpus: Corpus, values: Values) => run(corpus, values as ValuesOf<Options>), { options });
}

type Sections<Row> = Readonly<Record<string, Section<Row>>>;

function usageOf(command: string, sections: Sections<unknown>): string {
  const lines = Object.entries(sections).flatMap(([section, { options = {} }]) => [
    `  ${section}`,
    ...Object.entries(options).map(
      ([name, { type, description }]) => `      --${name}${type === "string" ? " VALUE" : ""}  ${description}`,
    ),
  ]);
  const usage = `Usage: npm run ${command} -- [folder of checkouts] [section]… [option]…`;
  return [usage, "", "Sections, with their options:", ...lines].join("\n");
}

interface Arguments {
  readonly folder: string | undefined;
  readonly chosen: readonly string[];
  readonly values: Values;
}

/** Throws if there is an argument that no chosen section takes. */
export function readArguments(args: string[], sections: Sections<unknown>): Arguments {
  const names = Object.keys(sections);
  const optionsOf = (some: readonly string[]): Declared =>
    Object.assign({}, ...some.map((name) => sections[name].options));
  const { values, positionals } = parseArgs({ args, options: optionsOf(names), allowPositionals: true });
  const folder = names.includes(positionals[0]) ? undefined : positionals.shift();
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no section named ${unknown}.`);
  if (folder !== undefined && !existsSync(new Corpus(folder).folder))
    throw new Error(`${folder} is neither a folder nor a section.`);

  const chosen = positionals.length > 0 ? positionals : names;
  const unused = Object.keys(values).find((name) => !(name in optionsOf(chosen)));
  if (unused) throw new Error(`None of the chosen sections takes --${unused}.`);
  return { folder, chosen, values };
}

function readArgumentsOrExit(command: string, sections: Sections<unknown>): Arguments {
  try {
    return readArguments(process.argv.slice(2), sections);
  } catch (thrown) {
    console.error(`${(thrown as Error).message}\n\n${usageOf(command, sections)}`);
    process.exit(2);
  }
}

/** Runs the sections that the arguments name, or all, and returns their rows. A section that throws fails the run. */
export async function runSections<Row>(command: string, sections: Sections<Row>): Promise<Row[]> {
  const { folder, chosen, values } = readArgumentsOrExit(command, sections);
  useScratchSpace();

  const rows: Row[] = [];
  for (const name of chosen) {
    console.error(`${name}…`);
    const start = performance.now();
    try {
      for await (const row of sections[name](new Corpus(folder), values)) rows.push(row);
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
