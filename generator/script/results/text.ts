// Script results for a terminal.
import {
  type ContractTable,
  countOf,
  type CoverageView,
  excerptOf,
  type FileFinder,
  type LedgerView,
  type NodeView,
  placeText,
  plainText,
  type Reach,
  type ScriptSummary,
  type ScriptView,
  type SourcePlace,
  type StepView,
} from "./views.js";

export interface TextOptions {
  readonly archived?: boolean | undefined;
  readonly disclosure?: boolean | undefined;
  readonly fileOf?: FileFinder | undefined;
}

/** Deeper nodes are not indented further, or a long chain of exercises would take quadratic space. */
export const deepestIndent = 24;

/** Every line of a model's text is indented, so that none can pass for a line of ours. */
export const indented = (lines: readonly string[], margin = "  "): string[] =>
  lines.flatMap((line) => line.split("\n")).map((line) => line && margin + line);

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ["", `${title}:`, ...indented(lines)] : [];

/** In the cells of a terminal, where an accent takes none and most East Asian characters take two. */
function widthOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}\uff01-\uff60]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "  ")].length;
}

/** A wider cell pushes the rest of its own row aside, and leaves the other rows readable. */
const widestColumn = 80;

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.min(widthOf(row[column]), widestColumn)), 0),
  );
  const line = (row: readonly string[]): string =>
    row
      .map((cell, column) => cell + " ".repeat(Math.max(widths[column] - widthOf(cell), 0)))
      .join("  ")
      .trimEnd();
  return [rows[0], widths.map((width) => "─".repeat(width)), ...rows.slice(1)].map(line);
}

function tableLines({ template, columns, parties, rows }: ContractTable, options: TextOptions): string[] {
  const body = rows
    .filter(({ isActive }) => isActive || options.archived)
    .map(({ id, isActive, cells, disclosures }) => [
      id,
      isActive ? "active" : "archived",
      ...disclosures.map((letter) => (letter === undefined ? "-" : options.disclosure ? letter : "X")),
      ...cells.map((cell) => plainText(cell ?? [])),
    ]);
  return body.length > 0 ? ["", template, ...aligned([["id", "status", ...parties, ...columns], ...body])] : [];
}

export function tablesText({ tables }: LedgerView, options: TextOptions = {}): string[] {
  const lines = tables.flatMap((table) => tableLines(table, options));
  return lines.length > 0 ? lines : ["", options.archived ? "No contracts." : "No active contracts."];
}

const bracketed = (place: SourcePlace | undefined, { fileOf }: TextOptions): string =>
  place ? ` (${placeText(place, fileOf)})` : "";

function nodeLines(node: NodeView, options: TextOptions): string[] {
  const { id, depth, action, fields, key, result, disclosedTo, consumedBy, referencedBy, place } = node;
  const disclosures = disclosedTo.map(({ party, since }) => `'${party}' (${since})`);
  const lines = [
    id + bracketed(place, options),
    consumedBy && `│   consumed by: ${consumedBy}`,
    referencedBy.length > 0 && `│   referenced by: ${referencedBy.join(", ")}`,
    disclosures.length > 0 && `│   disclosed to (since): ${disclosures.join(", ")}`,
    `└─> ${plainText(action)}`,
    ...fields.map(({ name, value }, index) => `    ${index === 0 ? "with" : "    "} ${name} = ${plainText(value)}`),
    key && `    key ${plainText(key)}`,
    result && `    returning ${plainText(result)}`,
  ];
  return indented(
    lines.filter((line) => typeof line === "string"),
    "    ".repeat(Math.min(depth, deepestIndent)),
  );
}

export const nodesText = (nodes: readonly NodeView[], options: TextOptions = {}): string[] =>
  nodes.flatMap((node) => nodeLines(node, options));

function stepLines({ index, time, place, note, nodes }: StepView, options: TextOptions): string[] {
  return [
    ...(index > 0 ? [""] : []),
    `TX ${index} ${time}${bracketed(place, options)}`,
    ...indented(note === undefined ? [] : [note], "    "),
    ...nodesText(nodes, options),
  ];
}

const stepsLines = ({ steps }: LedgerView, options: TextOptions): string[] =>
  steps.flatMap((step) => stepLines(step, options));

function traceLines({ trace }: ScriptView, options: TextOptions): string[] {
  return section(
    "Trace",
    trace.map(({ message, place }) => message + bracketed(place, options)),
  );
}

export function transactionsText(script: ScriptView, options: TextOptions = {}): string[] {
  const active = script.tables.flatMap(({ rows }) => rows.filter(({ isActive }) => isActive).map(({ id }) => id));
  active.sort(new Intl.Collator("en", { numeric: true }).compare);
  return [
    ...section("Transactions", stepsLines(script, options)),
    "",
    `Active contracts: ${active.join(", ") || "none"}`,
    ...(script.returned ? [`Return value: ${plainText(script.returned)}`] : []),
    ...traceLines(script, options),
  ];
}

/** The first line has the form of a diagnostic, for an editor's problem matcher. */
export function failureText(script: ScriptView, options: TextOptions = {}): string[] {
  if (!script.failure) return [];
  const { message, place, stack, ledgerTime, partialTransaction } = script.failure;
  const [headline, ...rest] = message.split("\n");
  const frames = stack.map((frame) => placeText(frame, options.fileOf) + (frame.name ? ` (${frame.name})` : ""));
  return [
    `${place ? placeText(place, options.fileOf) : script.package}: error SCRIPT_FAILED: ${script.name}: ${headline}`,
    ...indented([
      ...rest,
      ...(place ? excerptOf(place, options.fileOf) : []),
      ...section("Stack", frames),
      "",
      `Ledger time: ${ledgerTime}`,
      ...section("Partial transaction", nodesText(partialTransaction, options)),
      ...section("Committed transactions", stepsLines(script, options)),
      ...traceLines(script, options),
    ]),
  ];
}

export const countsText = ({ activeContracts, transactions }: ScriptSummary): string =>
  `${countOf(activeContracts, "active contract")}, ${countOf(transactions, "transaction")}`;

export const totalsText = (passed: number, failed: number): string =>
  `${countOf(passed + failed, "script")}: ${passed} passed, ${failed} failed`;

export const reachText = ({ defined, missed }: Reach, noun: string, verb: string): string =>
  `${defined - missed.length} of ${countOf(defined, noun)} ${verb}`;

/** A line for each template, under its package where there are several. */
export function missedLines({ missed }: Reach): string[] {
  const hasSeveral = missed.some((definition) => definition.package !== missed[0].package);
  const lines: string[] = [];
  missed.forEach(({ package: pkg, name, choice }, index) => {
    const isNewPackage = missed[index - 1]?.package !== pkg;
    if (hasSeveral && isNewPackage) lines.push(pkg);
    if (!isNewPackage && missed[index - 1].name === name) lines[lines.length - 1] += `, ${choice}`;
    else lines.push(`${hasSeveral ? "  " : ""}${name}${choice === undefined ? "" : `: ${choice}`}`);
  });
  return lines;
}

export function coverageText({ templates, choices }: CoverageView): string[] {
  return [
    ...section("Templates that no script created", missedLines(templates)),
    ...section("Choices that no script exercised", missedLines(choices)),
    "",
    `${reachText(templates, "template", "created")}, ${reachText(choices, "choice", "exercised")}.`,
  ];
}
