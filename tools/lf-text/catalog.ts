// Finds the definitions that a package can name: its own, and those of its dependencies.
import { fail, partsOf, type Definition, type DefinitionOf, type Reference, type Type } from "./syntax.js";
import { show, spineOf, substitute, within } from "./types.js";

const unserializable = [
  "Arrow",
  "Update",
  "Any",
  "AnyException",
  "TypeRep",
  "BigNumeric",
  "RoundingMode",
  "FailureCategory",
];

export class Catalog {
  /** The package's own definitions come first. */
  constructor(private readonly definitions: readonly Definition[]) {}

  /** All the definitions of some forms, with those of `module` first. */
  all<Form extends Definition["form"]>(module: string, ...forms: Form[]): DefinitionOf<Form>[] {
    const found = this.definitions.filter((each): each is DefinitionOf<Form> => forms.includes(each.form as Form));
    const isLocal = ({ reference }: Definition): boolean => reference.startsWith(`${module}:`);
    return [...found.filter(isLocal), ...found.filter((each) => !isLocal(each))];
  }

  /** `name` is `Name`, `Module:Name` or `'name-version':Module:Name`. */
  find<Form extends Definition["form"]>(
    name: string,
    module: string,
    ...forms: Form[]
  ): DefinitionOf<Form> | undefined {
    return this.all(module, ...forms).find(({ reference }) => `:${reference}`.endsWith(`:${name.replaceAll("'", "")}`));
  }

  get<Form extends Definition["form"]>(reference: Reference, ...forms: Form[]): DefinitionOf<Form> | undefined {
    return this.definitions.find(
      (each): each is DefinitionOf<Form> => each.reference === reference && forms.includes(each.form as Form),
    );
  }

  behind<Form extends Definition["form"]>(type: Type, ...forms: Form[]): DefinitionOf<Form> | undefined {
    const { head } = spineOf(type);
    return head.form === "named" ? this.get(head.reference, ...forms) : undefined;
  }

  require<Form extends Definition["form"]>(type: Type, ...forms: Form[]): DefinitionOf<Form> {
    return this.behind(type, ...forms) ?? fail(undefined, `${show(type)} is not known to be a ${forms.join(" or ")}.`);
  }

  /** The fields of a record or a struct, or the constructors of a variant or an enum, at the type's arguments. */
  membersOf(type: Type): Map<string, Type> {
    const { head, args } = spineOf(type);
    if (head.form === "struct") return new Map(head.fields);
    const data = this.behind(type, "record", "variant", "enum");
    return new Map(data?.fields.map(([name, field]) => [name, substitute(field, data.params, args)]));
  }

  /** The choice that an argument's type names. */
  choiceOf(target: Type, argument: Type): DefinitionOf<"template">["choices"][number] {
    const { name } = partsOf(this.require(argument, "record").reference);
    const choice = this.require(target, "template", "interface").choices.find((each) => each.name === name);
    return choice ?? fail(undefined, `${show(target)} has no choice ${name}.`);
  }

  isSerializable(reference: Reference, seen = new Set<Reference>()): boolean {
    const data = this.get(reference, "record", "variant", "enum");
    if (!data || seen.has(reference)) return true;
    seen.add(reference);
    const isPlain = (part: Type): boolean =>
      part.form === "named"
        ? this.isSerializable(part.reference, seen)
        : part.form !== "struct" && !(part.form === "builtin" && unserializable.includes(part.name));
    return data.serializable ?? data.fields.every(([, field]) => within(field).every(isPlain));
  }
}
