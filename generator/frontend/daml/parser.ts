import { attempt, type Diagnostic, error, locate } from "../../diagnostics/diagnostics.js";
import { asWarning, type Describe, mostDiagnostics, TokenCursor } from "./cursor.js";
import { includeWarnings, unlessInDoubt } from "./includes.js";
import { findLayoutMistakes } from "./layout-mistakes.js";
import { type Complain, tokenize } from "./lexer.js";
import { ModuleBody } from "./parse-body.js";
import { parseHeader } from "./parse-header.js";
import { type Macros, preprocess } from "./preprocess.js";
import type { Declaration, ModuleSyntax } from "./syntax.js";

export interface ParseOptions {
  readonly macros: Macros;
  /** Language extensions that the build switches on for every file. */
  readonly extensions: readonly string[];
}

function extensionsIn(pragmas: readonly string[]): string[] {
  return pragmas.flatMap((pragma) => {
    const [kind, ...words] = pragma.split(/[\s,]+/);
    if (kind.toUpperCase() === "LANGUAGE") return words;
    return /^OPTIONS/i.test(kind) ? words.filter((word) => word.startsWith("-X")).map((word) => word.slice(2)) : [];
  });
}

/** Only the lexer can tell a pragma from one that is commented out. */
function usesCpp(text: string, { extensions }: ParseOptions): boolean {
  const pragmas = text.includes("CPP") ? tokenize(text, () => {}).pragmas : [];
  return [...extensions, ...extensionsIn(pragmas)].includes("CPP");
}

/** What a broken declaration adds to the module's diagnostics. The error of one that did not parse is there already. */
function reportOf(declaration: Declaration, found: readonly Diagnostic[]): Diagnostic[] {
  if (declaration.kind !== "broken" || found.includes(declaration.diagnostic)) return [];
  const { diagnostic, tolerable } = declaration;
  return [tolerable ? asWarning({ ...diagnostic, message: `${diagnostic.message}, so it is left out` }) : diagnostic];
}

/** Reads the declarations of a module. It never throws: what is wrong is in the result's diagnostics. */
export function parseModule(file: string, text: string, options: ParseOptions): ModuleSyntax {
  const diagnostics: Diagnostic[] = [];
  const describe: Describe = (code, message, at, hint) => error(code, message, locate(file, text, at), hint);
  const complain: Complain = (message, at, hint) => {
    if (diagnostics.length < mostDiagnostics) diagnostics.push(describe("SYNTAX", message, at, hint));
  };

  const source = usesCpp(text, options)
    ? preprocess(text, options.macros, complain)
    : { text, includes: [], guesses: [] };
  const { tokens, pragmas } = tokenize(source.text, complain);
  const extensions = [...options.extensions, ...extensionsIn(pragmas)];
  const cursor = new TokenCursor(tokens, describe);
  const header = attempt(diagnostics, () => parseHeader(cursor));
  const body = new ModuleBody(
    cursor,
    extensions.some((name) => name.startsWith("TypeFamil")),
    diagnostics,
  );
  if (header) attempt(diagnostics, () => body.read());

  const declarations = body.items.flatMap((item) => unlessInDoubt(item, source, describe) ?? []);
  // After an error some items are missing, and their absence would look like another mistake.
  const mistakes = diagnostics.length > 0 ? [] : [...cursor.warnings, ...findLayoutMistakes(body.items, describe)];
  const unread = [
    ...includeWarnings(source, describe),
    ...declarations.flatMap((declaration) => reportOf(declaration, diagnostics)),
  ];
  return {
    ...(header ?? { name: "", position: { line: 1, column: 1 } }),
    file,
    text,
    extensions,
    imports: body.imports,
    declarations,
    definedValues: new Set(body.items.flatMap(({ value }) => value?.names ?? [])),
    fixities: body.fixities,
    serializableInstances: body.serializableInstances,
    includes: source.includes.map((include) => include.file),
    diagnostics: [...diagnostics, ...mistakes, ...unread],
  };
}
