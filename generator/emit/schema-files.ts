// Decides what each JSON Schema file holds itself, and what it takes from other files.
import type { Module, Package } from "../ir/model.js";
import { definitionsOf, type Lookup } from "../ir/traverse.js";
import { reference, type TypeName, variable } from "../ir/types.js";
import { SchemaBuilder } from "./json-schema.js";
import { jsonText } from "./json-text.js";
import type { Files } from "./options.js";

/**
 * A file that is complete in itself needs no loader, but all such files together grow with the square of the model.
 * A type that reaches further than this refers to the files of its members' types.
 */
const reach = { depth: 32, types: 2000 };

const pathOf = ({ package: key, module, name }: TypeName): string => `${key}/schemas/${module}/${name}.json`;

/** One file for each type. A type's own parameters accept any value. */
export function schemaFiles(pkg: Package, module: Module, lookup: Lookup): Files {
  const types = module.types.filter(({ name }) => definitionsOf(module).has(name));
  return new Map(
    types.map(({ name, params }) => {
      const root = reference({ package: pkg.key, module: module.name, name }, params.map(variable));
      const document =
        new SchemaBuilder(lookup).document(root, reach) ??
        new SchemaBuilder(lookup, (target) => `../../../${pathOf(target)}`).document(root);
      return [pathOf(root), jsonText(document)];
    }),
  );
}
