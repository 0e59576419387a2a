// The module header, and imports.
import { type Layout, positionOf } from "./layout.js";
import { acceptOperatorName, fullText, nameOf } from "./parse-types.js";
import type { Declared, ExportSyntax, ImportSyntax } from "./syntax.js";

/** Reads a list of exports or imports, and keeps the entries that can name types. */
function parseEntityList(layout: Layout): ExportSyntax[] {
  const entries: ExportSyntax[] = [];
  layout.expect("(");
  do {
    if (layout.accept("module")) {
      const token = layout.expectKind("upper", "a module name");
      entries.push({ kind: "module", name: fullText(token), position: positionOf(token) });
    } else {
      layout.accept("type");
      const name = layout.peek()?.kind === "upper" ? layout.next() : acceptOperatorName(layout);
      if (name) entries.push({ kind: "type", ...nameOf(name) });
      layout.skip(({ text }) => text === "," || text === "where");
    }
  } while (layout.accept(","));
  layout.expect(")");
  return entries;
}

export function parseHeader(layout: Layout): Declared & { exports?: ExportSyntax[] } {
  const docBeforeVersion = layout.at(0).docBefore;
  if (layout.is("daml") && layout.at(1).kind === "number") layout.index += 2;
  const keyword = layout.expect("module", "A Daml file starts with `module Name where`.");
  const token = layout.expectKind("upper", "the module's name");
  const exports = layout.is("(") ? parseEntityList(layout) : undefined;
  layout.expect("where");
  return { name: fullText(token), position: positionOf(token), doc: keyword.docBefore ?? docBeforeVersion, exports };
}

export function parseImport(layout: Layout): ImportSyntax {
  layout.next();
  layout.accept("safe");
  const qualifiedBefore = layout.accept("qualified");
  const packageName = layout.peek()?.kind === "string" ? layout.next().text.slice(1, -1) : undefined;
  const token = layout.expectKind("upper", "a module name");
  const qualified = (layout.accept("qualified") ?? qualifiedBefore) !== undefined;
  const alias = layout.accept("as") && fullText(layout.expectKind("upper", "a module name"));
  const hiding = layout.accept("hiding") !== undefined;
  const names = hiding || layout.is("(") ? parseEntityList(layout).map(({ name }) => name) : undefined;
  return {
    module: fullText(token),
    position: positionOf(token),
    package: packageName,
    qualified,
    alias,
    hiding,
    names,
  };
}
