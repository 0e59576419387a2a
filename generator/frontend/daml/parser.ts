import { attempt, type Diagnostic, error, locate, nearestName } from "../../diagnostics/diagnostics.js";
import type { Fixity } from "../exports.js";
import { fixityKeywords, parseFixity } from "./fixity.js";
import { type Describe, TokenCursor, positionOf } from "./cursor.js";
import { type Complain, tokenize } from "./lexer.js";
import { parseException, parseInterface, parseTemplate } from "./parse-contracts.js";
import { parseClass, parseData, parseSynonym, skipContext } from "./parse-data.js";
import { parseHeader, parseImport } from "./parse-header.js";
import { type Macros, preprocess } from "./preprocess.js";
import type { Declaration, ImportSyntax, ModuleSyntax } from "./syntax.js";

export interface ParseOptions {
  readonly macros: Macros;
  /** Language extensions that the build switches on for every file. */
  readonly extensions: readonly string[];
}

/** Past this, a file is hardly Daml, and more messages would not help. */
const mostErrors = 50;

const typeKeywords = ["data", "newtype", "template"];
const withoutBody = ["default", "foreign", "pattern"];

/** Skips a function or its signature, having made sure that it is one and not a misspelt declaration. */
function skipValue(cursor: TokenCursor): void {
  const first = cursor.at(0);
  let isValue = withoutBody.includes(first.text);
  cursor.skip((token, inBlock) => {
    isValue ||= token.text === "=" || (!inBlock && token.text === ":");
    if (token.startsLine && typeKeywords.includes(token.text) && cursor.at(1).kind === "upper") {
      cursor.fail("this declaration is inside the one before it", token, "Start it at the same column as the others.");
    }
  });
  const nearest =
    cursor.at(0) !== first && nearestName(first.text, [...typeKeywords, "interface", "exception", "import"]);
  if (!isValue)
    cursor.fail(
      `expected a declaration, found \`${first.text.slice(0, 40)}\``,
      first,
      nearest ? `Did you mean \`${nearest}\`?` : "Check the spelling and the indentation here.",
    );
}

/** Skips an instance, and returns the type that it makes Serializable, if any. */
function skipInstance(cursor: TokenCursor): string | undefined {
  cursor.skip(({ text }) => text === "instance");
  cursor.expect("instance", "A `deriving` clause must be indented under its type.");
  skipContext(cursor, ["where"]);
  const subject = cursor.at(0).text === "Serializable" ? cursor.at(cursor.at(1).text === "(" ? 2 : 1).text : undefined;
  cursor.skip();
  return subject;
}

/** `interface` and `exception` are ordinary names in old SDKs, so they count as keywords only before a type's name. */
function declarationParser(cursor: TokenCursor): ((cursor: TokenCursor) => Declaration | undefined) | undefined {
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

/** Reads the declarations of a module. It never throws: what is wrong is in the result's diagnostics. */
export function parseModule(file: string, text: string, options: ParseOptions): ModuleSyntax {
  const diagnostics: Diagnostic[] = [];
  const describe: Describe = (code, message, at, hint) => error(code, message, locate(file, text, at), hint);
  const complain: Complain = (message, at, hint) => {
    if (diagnostics.length < mostErrors) diagnostics.push(describe("SYNTAX", message, at, hint));
  };

  const source = usesCpp(text, options) ? preprocess(text, options.macros, complain) : text;
  const { tokens, pragmas } = tokenize(source, complain);
  const cursor = new TokenCursor(tokens, describe);
  const header = attempt(diagnostics, () => parseHeader(cursor));

  const imports: ImportSyntax[] = [];
  const declarations: Declaration[] = [];
  const fixities = new Map<string, Fixity>();
  const serializableInstances: (string | undefined)[] = [];
  const parseItem = (): true => {
    const parse = declarationParser(cursor);
    const declaration = parse?.(cursor);
    if (!parse) {
      if (cursor.is("import")) imports.push(parseImport(cursor));
      else if (cursor.is("instance") || cursor.is("deriving")) serializableInstances.push(skipInstance(cursor));
      else if (fixityKeywords.some((keyword) => cursor.is(keyword))) parseFixity(cursor, fixities);
      else skipValue(cursor);
    }
    if (cursor.peek() && !cursor.is(";") && !cursor.is("}")) cursor.expected("the end of the declaration");
    if (declaration) declarations.push(declaration);
    return true;
  };
  const parseOrRecover = (): boolean => {
    const name = declarationParser(cursor) && cursor.at(1);
    if (attempt(diagnostics, parseItem)) return true;
    const diagnostic = diagnostics[diagnostics.length - 1];
    if (name?.kind === "upper")
      declarations.push({ kind: "broken", name: name.text, position: positionOf(name), diagnostic });
    cursor.recover();
    return diagnostics.length < mostErrors;
  };
  if (header) {
    attempt(diagnostics, () => {
      cursor.block(parseOrRecover);
      if (cursor.peek() && diagnostics.length < mostErrors) {
        cursor.expected("the end of the file", "All declarations start at the column of the first one.");
      }
    });
  }

  return {
    ...(header ?? { name: "", position: { line: 1, column: 1 } }),
    file,
    text,
    extensions: [...options.extensions, ...extensionsIn(pragmas)],
    imports,
    declarations,
    fixities,
    serializableInstances: serializableInstances.filter((name) => name !== undefined),
    diagnostics,
  };
}
