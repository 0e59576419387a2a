// Finds mistakes, such as a wrongly indented field, that leave each item of a module valid on its own.
import type { Diagnostic } from "../../diagnostics/diagnostics.js";
import { asWarning, type Describe } from "./cursor.js";
import type { Item } from "./parse-body.js";
import type { Value } from "./parse-values.js";

const namesOf = (items: readonly Item[], kind: Value["kind"]): string[] =>
  items.flatMap(({ value }) => (value?.kind === kind ? value.names : []));

export function findLayoutMistakes(items: readonly Item[], describe: Describe): Diagnostic[] {
  const defined = new Set(namesOf(items, "binding"));
  const signatures = new Map<string, number>();
  for (const name of namesOf(items, "signature")) signatures.set(name, (signatures.get(name) ?? 0) + 1);

  return items.flatMap(({ value }, index): Diagnostic | [] => {
    if (!value) return [];
    const { declaration, openFields }: Partial<Item> = items[index - 1] ?? {};
    const { first, names } = value;
    if (value.kind === "signature") {
      const isStray = names.some((name) => !defined.has(name) || signatures.get(name)! > 1);
      if (!openFields || !isStray) return [];
      const message = `${first.text} is outside the fields of ${declaration!.name}, and is not the signature of a function`;
      return describe("SYNTAX", message, first, "Indent it like the other fields, or define the function.");
    }

    if (names.some((name) => signatures.has(name))) return [];
    const field = openFields?.at(-1);
    if (field && names.includes(field.name)) {
      const message = `${field.name} is read as a field of ${declaration!.name}, but is defined below as a function`;
      const hint = "If this is its signature, start it at the same column as the function.";
      return asWarning(describe("SYNTAX", message, field.position, hint));
    }
    if (!value.readsAsType) return [];
    const hint = "A type starts with `data`, `newtype` or `type`. If it is a function, give it a signature.";
    return asWarning(describe("SYNTAX", "this looks like a type, but is skipped as a function", first, hint));
  });
}
