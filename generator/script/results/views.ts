// What Daml Studio calls script results, as plain data. The renderers read nothing else.

/** A position in Daml source. Lines and columns count from 1. */
export interface SourcePlace {
  readonly packageId: string;
  /** `name-version`, where the package has them. */
  readonly package?: string | undefined;
  readonly module: string;
  readonly line: number;
  readonly column: number;
  /** The function that was called there, or the definition that holds the place. */
  readonly name?: string | undefined;
}

/** The file of a place, as it is shown and as an editor opens it. */
export interface SourceFile {
  readonly shown: string;
  readonly absolute?: string | undefined;
  readonly text?: string | undefined;
}

export type FileFinder = (place: SourcePlace) => SourceFile | undefined;

/** A line of text in which each contract id is the id of the node that created it, such as `#3:0`. */
export type LinkedText = readonly (string | { readonly node: string })[];

export interface Field {
  /** The fields of a nested record have names such as `amount.rate`. */
  readonly name: string;
  readonly value: LinkedText;
}

/** Signatory, observer, witness of the create, or a party to whom a later use divulged it. */
export type Disclosure = "S" | "O" | "W" | "D";

export interface ContractRow {
  readonly id: string;
  readonly isActive: boolean;
  /** One for each of the table's columns. A version of the template may lack a field. */
  readonly cells: readonly (LinkedText | undefined)[];
  /** One for each of the table's parties. */
  readonly disclosures: readonly (Disclosure | undefined)[];
}

export interface ContractTable {
  readonly template: string;
  readonly columns: readonly string[];
  readonly parties: readonly string[];
  readonly rows: readonly ContractRow[];
}

export interface NodeView {
  readonly id: string;
  readonly kind: "create" | "exercise" | "fetch" | "lookUp" | "rollback";
  /** How many exercises and rollbacks it is under. */
  readonly depth: number;
  /** Such as `'Alice' exercises Transfer on #0:0 (Main:Iou)`. */
  readonly action: LinkedText;
  readonly fields: readonly Field[];
  readonly key?: LinkedText | undefined;
  readonly result?: LinkedText | undefined;
  /** Each party, with the transaction in which it first saw the node. */
  readonly disclosedTo: readonly { readonly party: string; readonly since: number }[];
  readonly consumedBy?: string | undefined;
  readonly referencedBy: readonly string[];
  readonly isRolledBack: boolean;
  readonly place?: SourcePlace | undefined;
}

/** A transaction, a submission that was refused without ending the script, or a change of the time. */
export interface StepView {
  readonly index: number;
  readonly time: string;
  readonly place?: SourcePlace | undefined;
  /** What happened, where it is no transaction. */
  readonly note?: string | undefined;
  /** Each comes before its children. */
  readonly nodes: readonly NodeView[];
}

export interface LedgerView {
  readonly tables: readonly ContractTable[];
  readonly steps: readonly StepView[];
}

export interface FailureView {
  readonly message: string;
  /** The submit or the other request that failed, or else the innermost place of the stack. */
  readonly place?: SourcePlace | undefined;
  /** Innermost first. */
  readonly stack: readonly SourcePlace[];
  readonly ledgerTime: string;
  readonly partialTransaction: readonly NodeView[];
}

export interface TraceLine {
  readonly message: string;
  readonly place?: SourcePlace | undefined;
}

export interface ScriptSummary {
  /** `Module:value`. */
  readonly name: string;
  /** `name-version` of the package that defines it. */
  readonly package: string;
  readonly activeContracts: number;
  readonly transactions: number;
  readonly trace: readonly TraceLine[];
}

export interface ScriptView extends ScriptSummary, LedgerView {
  readonly returned?: LinkedText | undefined;
  readonly failure?: FailureView | undefined;
}

/** A template, or a choice of a template or an interface. */
export interface Definition {
  readonly package: string;
  /** `Module:Name`. */
  readonly name: string;
  readonly choice?: string;
}

/** How many things of a kind the model defines, and those that no script reached. */
export interface Reach {
  readonly defined: number;
  readonly missed: readonly Definition[];
}

export interface CoverageView {
  readonly templates: Reach;
  readonly choices: Reach;
}

export const plainText = (text: LinkedText): string =>
  text.map((piece) => (typeof piece === "string" ? piece : piece.node)).join("");

export const countOf = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** `file:line:column`, which terminals and editors follow. A place with no file is named by its module and package. */
export function placeText(place: SourcePlace, fileOf?: FileFinder): string {
  const { module, line, column } = place;
  const file = fileOf?.(place)?.shown;
  if (file !== undefined) return `${file}:${line}:${column}`;
  return `${module}:${line}:${column}${fileOf && place.package ? ` in ${place.package}` : ""}`;
}

/** The line of a place, and a caret under its column. */
export function excerptOf(place: SourcePlace, fileOf?: FileFinder): string[] {
  const line = fileOf?.(place)?.text?.split("\n", place.line)[place.line - 1];
  return line ? [line, `${line.slice(0, place.column - 1).replace(/[^\t]/gu, " ")}^`] : [];
}
