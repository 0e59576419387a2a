import { isAbsolute, relative } from "node:path";
import { type Diagnostic, error, messageOf } from "./diagnostics.js";
import { CodegenError } from "./codegen-error.js";
import { type CommandDiagnostic, CommandError } from "./command-error.js";

const widestExcerpt = 160;

/** Control characters, and those that turn the direction of text. */
const unprintable = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a model, a config or an argument must not move the cursor or colour the terminal. */
export const printable = (text: string): string => text.replace(unprintable, "\ufffd");

/** As `printable`, but with escapes, so that a program still reads the very text. */
export const printableJson = (value: unknown): string =>
  JSON.stringify(value, undefined, 2).replace(
    unprintable,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** Relative to `cwd`, unless that is the longer way to say it. */
export function showPath(path: string, cwd: string): string {
  const short = isAbsolute(path) ? relative(cwd, path) || "." : path;
  return short.length <= path.length ? short : path;
}

export function showPlace({ file, line, column }: Pick<Diagnostic, "file" | "line" | "column">, cwd: string): string {
  return [file === undefined ? "codegen" : showPath(file, cwd), line, column].filter(Boolean).join(":");
}

function excerptLines(excerpt: string, column: number): string[] {
  const start = Math.max(0, excerpt.length > widestExcerpt ? column - widestExcerpt / 2 : 0);
  const shown = excerpt.slice(start, start + widestExcerpt);
  // Tabs stay tabs, so the caret lines up however wide they are shown.
  return [shown, `${shown.slice(0, column - 1 - start).replace(/[^\t]/gu, " ")}^`];
}

function formatDiagnostic(diagnostic: CommandDiagnostic, cwd: string): string {
  const { severity, code, message, excerpt, column = 1, hint } = diagnostic;
  const head = `${showPlace(diagnostic, cwd)}: ${severity} ${code}: ${message}`.replaceAll("\n", " ");
  const body = [...(excerpt === undefined ? [] : excerptLines(excerpt, column)), ...(hint?.split("\n") ?? [])];
  return printable([head, ...body.map((line) => `  ${line}`)].join("\n"));
}

export function formatDiagnostics(diagnostics: readonly CommandDiagnostic[], cwd: string): string {
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, cwd)).join("\n");
}

/** Any error as text for a person, with no stack trace. */
export function describeThrown(thrown: unknown, cwd: string): string {
  if (thrown instanceof CodegenError || thrown instanceof CommandError)
    return formatDiagnostics(thrown.diagnostics, cwd);
  const hint = "This is a fault in daml-ts-codegen. Please report it, with the input that caused it.";
  return formatDiagnostics([error("INTERNAL", messageOf(thrown), undefined, hint)], cwd);
}
