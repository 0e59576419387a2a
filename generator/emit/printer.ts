import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

/** Loading ts-morph takes as long as all the rest of a run, so only emitters import this file. */
export const { StructureKind, VariableDeclarationKind, Writers, ts, IndentationText, Project } = createRequire(
  import.meta.url,
)("ts-morph") as typeof TsMorph;

export type Statement = TsMorph.StatementStructures | string;

const project = new Project({
  useInMemoryFileSystem: true,
  skipLoadingLibFiles: true,
  manipulationSettings: { indentationText: IndentationText.TwoSpaces },
});

/** TypeScript reads this as a line break, and ts-morph does not. Nothing else in the output can hold one. */
const fixedBreak = "\u2028";

/** Keeps the lines of a type or a value as they are. ts-morph would give them a hanging indent. */
export function flush(content: string | TsMorph.WriterFunction, indentation = ""): string {
  if (typeof content === "string") return content.replaceAll("\n", fixedBreak + indentation);
  const writer = project.createWriter();
  content(writer);
  return flush(writer.toString(), indentation);
}

const leaving = new Error("The text is complete");

/** Prints a file in one call. A blank line stands between groups. */
export function print(groups: readonly (readonly Statement[])[]): string {
  const blankLine: TsMorph.WriterFunction = (writer) => void writer.blankLineIfLastNot();
  const statements = groups
    .filter((group) => group.length > 0)
    .flatMap<Statement | TsMorph.WriterFunction>((group, index) => (index > 0 ? [blankLine, ...group] : group));
  let text = "";
  // ts-morph would go on to parse what it has printed, which takes twice as long as the printing.
  const takeTextAndLeave: TsMorph.WriterFunction = (writer) => {
    text = writer.toString();
    throw leaving;
  };
  try {
    project.createSourceFile("file.ts", { statements: [...statements, takeTextAndLeave] });
  } catch (thrown) {
    if (thrown !== leaving) throw thrown;
  }
  return `${text.replaceAll(fixedBreak, "\n").trimEnd()}\n`;
}

export const literal = (text: string): string => JSON.stringify(text);

/** Lines between brackets, indented. */
export function block(open: string, lines: readonly string[], close: string): string {
  if (lines.length === 0) return open + close;
  return `${open}\n${lines.join("\n").replace(/^(?=.)/gm, "  ")}\n${close}`;
}

export function constant(
  name: string,
  value: { initializer: string } | { type: string | TsMorph.WriterFunction },
  isExported: boolean,
): TsMorph.VariableStatementStructure {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported,
    hasDeclareKeyword: "type" in value,
    declarations: [
      "type" in value ? { name, type: flush(value.type) } : { name, initializer: flush(value.initializer) },
    ],
  };
}
