// The text of module.d.ts.
import { posix } from "node:path";
import { importsOf } from "./code.js";
import type { ModuleContext } from "./context.js";
import { declareData, declareSynonym } from "./data-declarations.js";
import { declarationMap } from "./declaration-map.js";
import { importClauses } from "./imports.js";
import { plainTypes } from "./module-names.js";
import type { Files } from "./options.js";
import { importDeclaration, printFile } from "./printer.js";

/** The map is there only for a module whose source an editor can open. */
export function declarationFiles(context: ModuleContext): Files {
  const { names, conventions, header, path, target } = context;
  const { module } = names;
  const body = [
    ...plainTypes(module).flatMap((type) => declareData(context, type)),
    ...module.interfaces.flatMap((definition) => conventions.declareInterface(context, definition)),
    ...module.templates.flatMap((template) => conventions.declareTemplate(context, template)),
    ...module.synonyms.flatMap((synonym) => declareSynonym(context, synonym)),
  ];
  const clauses = importClauses(context, importsOf(body.flat()));
  // An author's comment may have spaces at the ends of its lines.
  const text =
    header + printFile([clauses.map((clause) => importDeclaration(clause, true)), ...body]).replace(/ +$/gm, "");

  const file = path + target.declaration;
  if (!module.source?.onDisk) return new Map([[file, text]]);
  return new Map([
    [file, `${text}//# sourceMappingURL=${posix.basename(file)}.map\n`],
    [`${file}.map`, declarationMap(context, text)],
  ]);
}
