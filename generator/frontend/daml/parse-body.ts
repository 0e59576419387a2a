// The items at the top level of a module.
import { attempt, type Diagnostic } from "../../diagnostics/diagnostics.js";
import type { Fixity } from "../exports.js";
import { mostDiagnostics, positionOf, type TokenCursor } from "./cursor.js";
import { fixityKeywords, parseFixity } from "./fixity.js";
import { refuseGenericTemplate } from "./generic-templates.js";
import { refuseMisplaced } from "./misplaced.js";
import { parseClass, skipInstance } from "./parse-classes.js";
import { parseException, parseInterface, parseTemplate } from "./parse-contracts.js";
import { parseData, parseSynonym } from "./parse-data.js";
import { parseImport } from "./parse-header.js";
import { skipValue, type Value } from "./parse-values.js";
import type { Declaration, FieldSyntax, ImportSyntax } from "./syntax.js";

export interface Item {
  readonly declaration?: Declaration;
  readonly value?: Value;
  readonly firstLine: number;
  readonly lastLine: number;
  /** The fields that it ends with, where one more line could add to them. */
  readonly openFields?: readonly FieldSyntax[];
}

type DeclarationParser = (cursor: TokenCursor, hasFamilies: boolean) => Declaration | undefined;

function parsePlainTemplate(cursor: TokenCursor): Declaration {
  refuseGenericTemplate(cursor);
  return parseTemplate(cursor);
}

/** `interface` and `exception` are ordinary names in old SDKs, so they count as keywords only before a type's name. */
function declarationParser(cursor: TokenCursor): DeclarationParser | undefined {
  if (cursor.is("data") || cursor.is("newtype")) return parseData;
  if (cursor.is("type")) return parseSynonym;
  if (cursor.is("class")) return parseClass;
  if (cursor.is("template")) return parsePlainTemplate;
  if (cursor.at(1).kind !== "upper" || cursor.at(2).text === "=") return undefined;
  return cursor.is("interface") ? parseInterface : cursor.is("exception") ? parseException : undefined;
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
export class ModuleBody {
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
