// Decides what each JSON Schema file holds itself, and what it takes from other files.
import type { Package } from "../ir/model.js";
import { definitionsOf, type Lookup } from "../ir/traverse.js";
import { type Reference, reference, type TypeName, variable } from "../ir/types.js";
import { SchemaBuilder } from "./json-schema.js";
import { jsonText } from "./json-text.js";
import type { Files } from "./options.js";

// A file that is complete in itself needs no loader, but all such files together grow with the square of the model.

/** A type that reaches deeper refers to the files of its members' types. */
const mostLevels = 32;

/** If a package's files would hold more definitions than this in all, each of them refers to the others. */
const mostDefinitions = 50_000;

const pathOf = ({ package: key, module, name }: TypeName): string => `${key}/schemas/${module}/${name}.json`;

/** Those that need no other file. */
function completeSchemas(roots: readonly Reference[], lookup: Lookup): Map<Reference, unknown> {
  const schemas = new Map<Reference, unknown>();
  let definitions = 0;
  for (const root of roots) {
    const builder = new SchemaBuilder(lookup);
    const schema = builder.document(root, mostLevels);
    if (schema === undefined) continue;
    definitions += builder.size;
    if (definitions > mostDefinitions) return new Map();
    schemas.set(root, schema);
  }
  return schemas;
}

/** One file for each type. A type's own parameters accept any value. */
export function schemaFiles(pkg: Package, lookup: Lookup): Files {
  const roots = pkg.modules.flatMap((module) =>
    module.types
      .filter(({ name }) => definitionsOf(module).has(name))
      .map(({ name, params }) => reference({ package: pkg.key, module: module.name, name }, params.map(variable))),
  );
  const complete = completeSchemas(roots, lookup);
  const referring = (root: Reference): unknown =>
    new SchemaBuilder(lookup, (target) => `../../../${pathOf(target)}`).document(root);
  return new Map(roots.map((root) => [pathOf(root), jsonText(complete.get(root) ?? referring(root))]));
}
