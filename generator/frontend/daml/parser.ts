import { attempt, type Diagnostic, error, locate, nearestName } from "../../diagnostics/diagnostics.js";
import type { Fixity } from "../exports.js";
import { fixityKeywords, parseFixity } from "./fixity.js";
import { type Describe, Layout, positionOf } from "./layout.js";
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
function skipValue(layout: Layout): void {
  const first = layout.at(0);
  let isValue = withoutBody.includes(first.text);
  layout.skip((token, inBlock) => {
    isValue ||= token.text === "=" || (!inBlock && token.text === ":");
    if (token.startsLine && typeKeywords.includes(token.text) && layout.at(1).kind === "upper") {
      layout.fail("this declaration is inside the one before it", token, "Start it at the same column as the others.");
    }
  });
  const nearest =
    layout.at(0) !== first && nearestName(first.text, [...typeKeywords, "interface", "exception", "import"]);
  if (!isValue)
    layout.fail(
      `expected a declaration, found \`${first.text.slice(0, 40)}\``,
      first,
      nearest ? `Did you mean \`${nearest}\`?` : "Check the spelling and the indentation here.",
    );
}

/** Skips an instance, and returns the type that it makes Serializable, if any. */
function skipInstance(layout: Layout): string | undefined {
  layout.skip(({ text }) => text === "instance");
  layout.expect("instance", "A `deriving` clause must be indented under its type.");
  skipContext(layout, ["where"]);
  const subject = layout.at(0).text === "Serializable" ? layout.at(layout.at(1).text === "(" ? 2 : 1).text : undefined;
  layout.skip();
  return subject;
}

/** `interface` and `exception` are ordinary names in old SDKs, so they count as keywords only before a type's name. */
function declarationParser(layout: Layout): ((layout: Layout) => Declaration | undefined) | undefined {
  if (layout.is("data") || layout.is("newtype")) return parseData;
  if (layout.is("type")) return parseSynonym;
  if (layout.is("class")) return parseClass;
  if (layout.is("template")) return parseTemplate;
  if (layout.at(1).kind !== "upper" || layout.at(2).text === "=") return undefined;
  return layout.is("interface") ? parseInterface : layout.is("exception") ? parseException : undefined;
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
  const layout = new Layout(tokens, describe);
  const header = attempt(diagnostics, () => parseHeader(layout));

  const imports: ImportSyntax[] = [];
  const declarations: Declaration[] = [];
  const fixities = new Map<string, Fixity>();
  const serializableInstances: (string | undefined)[] = [];
  const parseItem = (): true => {
    const parse = declarationParser(layout);
    const declaration = parse?.(layout);
    if (!parse) {
      if (layout.is("import")) imports.push(parseImport(layout));
      else if (layout.is("instance") || layout.is("deriving")) serializableInstances.push(skipInstance(layout));
      else if (fixityKeywords.some((keyword) => layout.is(keyword))) parseFixity(layout, fixities);
      else skipValue(layout);
    }
    if (layout.peek() && !layout.is(";") && !layout.is("}")) layout.expected("the end of the declaration");
    if (declaration) declarations.push(declaration);
    return true;
  };
  const parseOrRecover = (): boolean => {
    const name = declarationParser(layout) && layout.at(1);
    if (attempt(diagnostics, parseItem)) return true;
    const diagnostic = diagnostics[diagnostics.length - 1];
    if (name?.kind === "upper")
      declarations.push({ kind: "broken", name: name.text, position: positionOf(name), diagnostic });
    layout.recover();
    return diagnostics.length < mostErrors;
  };
  if (header) {
    attempt(diagnostics, () => {
      layout.block(parseOrRecover);
      if (layout.peek() && diagnostics.length < mostErrors) {
        layout.expected("the end of the file", "All declarations start at the column of the first one.");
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
