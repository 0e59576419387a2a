// The module header, and imports.
import { type TokenCursor, positionOf } from "./cursor.js";
import { acceptOperatorName, fullText, nameOf } from "./parse-types.js";
import { skipCode } from "./skip.js";
import type { Declared, ExportSyntax, ImportSyntax } from "./syntax.js";

/** Reads a list of exports or imports, and keeps the entries that can name types. */
function parseEntityList(cursor: TokenCursor): ExportSyntax[] {
  const entries: ExportSyntax[] = [];
  cursor.expect("(");
  do {
    if (cursor.accept("module")) {
      const token = cursor.expectKind("upper", "a module name");
      entries.push({ kind: "module", name: fullText(token), position: positionOf(token) });
    } else {
      cursor.accept("type");
      const name = cursor.peek()?.kind === "upper" ? cursor.next() : acceptOperatorName(cursor);
      if (name) entries.push({ kind: "type", ...nameOf(name) });
      skipCode(cursor, ({ text }) => text === "," || text === "where");
    }
  } while (cursor.accept(","));
  cursor.expect(")");
  return entries;
}

export function parseHeader(cursor: TokenCursor): Declared & { exports?: ExportSyntax[] } {
  const docBeforeVersion = cursor.at(0).docBefore;
  if (cursor.is("daml") && cursor.at(1).kind === "number") cursor.index += 2;
  const keyword = cursor.expect("module", "A Daml file starts with `module Name where`.");
  const token = cursor.expectKind("upper", "the module's name");
  const exports = cursor.is("(") ? parseEntityList(cursor) : undefined;
  cursor.expect("where");
  return { name: fullText(token), position: positionOf(token), doc: keyword.docBefore ?? docBeforeVersion, exports };
}

export function parseImport(cursor: TokenCursor): ImportSyntax {
  cursor.next();
  cursor.accept("safe");
  const qualifiedBefore = cursor.accept("qualified");
  const packageName = cursor.peek()?.kind === "string" ? cursor.next().text.slice(1, -1) : undefined;
  const token = cursor.expectKind("upper", "a module name");
  const qualified = (cursor.accept("qualified") ?? qualifiedBefore) !== undefined;
  const alias = cursor.accept("as") && fullText(cursor.expectKind("upper", "a module name"));
  const hiding = cursor.accept("hiding") !== undefined;
  const listStart = cursor.index;
  const names = hiding || cursor.is("(") ? parseEntityList(cursor).map(({ name }) => name) : undefined;
  return {
    module: fullText(token),
    position: positionOf(token),
    package: packageName,
    qualified,
    alias,
    hiding,
    names,
    listed: names && cursor.since(listStart).map(({ text }) => text),
  };
}
