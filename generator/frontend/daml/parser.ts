import { attempt, type Diagnostic, error, locate } from "../../diagnostics/diagnostics.js";
import type { Fixity } from "../exports.js";
import { asWarning, type Describe, mostDiagnostics, positionOf, TokenCursor } from "./cursor.js";
import { fixityKeywords, parseFixity } from "./fixity.js";
import { includeWarnings, unlessInDoubt } from "./includes.js";
import { type Complain, tokenize } from "./lexer.js";
import { refuseMisplaced } from "./misplaced.js";
import { parseClass, skipInstance } from "./parse-classes.js";
import { parseException, parseInterface, parseTemplate } from "./parse-contracts.js";
import { parseData, parseSynonym } from "./parse-data.js";
import { parseHeader, parseImport } from "./parse-header.js";
import { skipValue } from "./parse-values.js";
import { type Macros, preprocess } from "./preprocess.js";
import { findSlips, type Item } from "./slips.js";
import type { Declaration, FieldSyntax, ImportSyntax, ModuleSyntax } from "./syntax.js";

export interface ParseOptions {
  readonly macros: Macros;
  /** Language extensions that the build switches on for every file. */
  readonly extensions: readonly string[];
}

type DeclarationParser = (cursor: TokenCursor, hasFamilies: boolean) => Declaration | undefined;

/** `interface` and `exception` are ordinary names in old SDKs, so they count as keywords only before a type's name. */
function declarationParser(cursor: TokenCursor): DeclarationParser | undefined {
  if (cursor.is("data") || cursor.is("newtype")) return parseData;
  if (cursor.is("type")) return parseSynonym;
  if (cursor.is("class")) return parseClass;
  if (cursor.is("template")) return parseTemplate;
  if (cursor.at(1).kind !== "upper" || cursor.at(2).text === "=") return undefined;
  return cursor.is("interface") ? parseInterface : cursor.is("exception") ? parseException : undefined;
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

/** The fields of the declaration just read, if its last token belongs to them. */
function openFieldsOf(
  declaration: Declaration | undefined,
  cursor: TokenCursor,
  start: number,
): readonly FieldSyntax[] | undefined {
  const isData = declaration?.kind === "data" || declaration?.kind === "newtype";
  const fields = isData
    ? declaration.constructors.at(-1)?.fields
    : declaration?.kind === "exception"
      ? declaration.fields
      : undefined;
  const isClosed = (): boolean =>
    cursor.at(-1).text === "}" || cursor.since(start).some(({ text }) => text === "deriving" || text === "where");
  return fields && !isClosed() ? fields : undefined;
}

/** What follows a module's header. */
class ModuleBody {
  readonly imports: ImportSyntax[] = [];
  readonly items: Item[] = [];
  readonly fixities = new Map<string, Fixity>();
  readonly serializableInstances: string[] = [];

  constructor(
    private readonly cursor: TokenCursor,
    private readonly hasFamilies: boolean,
    private readonly diagnostics: Diagnostic[],
  ) {}

  read(): void {
    this.cursor.block(() => this.readOrRecover());
    if (this.cursor.peek() && this.diagnostics.length < mostDiagnostics)
      this.cursor.expected("the end of the file", "All declarations start at the column of the first one.");
  }

  private readOrRecover(): boolean {
    const { cursor, diagnostics } = this;
    const [start, firstLine] = [cursor.index, cursor.at(0).line];
    const name = declarationParser(cursor) && cursor.at(1);
    let content = attempt(diagnostics, () => {
      const read = this.readItem();
      if (cursor.isAtEndOfItem()) return read;
      refuseMisplaced(cursor, "item", []);
      return cursor.expected("the end of the declaration");
    });
    if (!content) {
      const diagnostic = diagnostics[diagnostics.length - 1];
      content =
        name?.kind === "upper"
          ? { declaration: { kind: "broken", name: name.text, position: positionOf(name), diagnostic } }
          : {};
      cursor.recover();
    }
    const openFields = openFieldsOf(content.declaration, cursor, start);
    this.items.push({ ...content, firstLine, lastLine: cursor.at(-1).line, openFields });
    return diagnostics.length < mostDiagnostics;
  }

  private readItem(): Pick<Item, "declaration" | "value"> {
    const { cursor } = this;
    const parse = declarationParser(cursor);
    if (parse) return { declaration: parse(cursor, this.hasFamilies) };
    if (cursor.is("import")) this.imports.push(parseImport(cursor));
    else if (fixityKeywords.some((keyword) => cursor.is(keyword))) parseFixity(cursor, this.fixities);
    else if (cursor.is("instance") || cursor.is("deriving")) {
      const subject = skipInstance(cursor, this.hasFamilies);
      if (subject) this.serializableInstances.push(subject);
    } else return { value: skipValue(cursor) };
    return {};
  }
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
  // After an error some items are missing, and their absence would pass for a slip.
  const slips = diagnostics.length > 0 ? [] : [...cursor.warnings, ...findSlips(body.items, describe)];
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
    fixities: body.fixities,
    serializableInstances: body.serializableInstances,
    includes: source.includes.map((include) => include.file),
    diagnostics: [...diagnostics, ...slips, ...unread],
  };
}
