// JSON Schema 2020-12 for the v2 wire form of a type. It accepts what the type's decoder accepts.
import { exceededLimit } from "../ir/limits.js";
import type { DataType } from "../ir/model.js";
import { printType } from "../ir/print.js";
import type { Lookup } from "../ir/traverse.js";
import { isBuiltin, qualifiedName, type Reference, substitute, type Type } from "../ir/types.js";
import { datePattern, minutePattern, secondPattern, zonePattern } from "../runtime/core/calendar.js";

type Schema = boolean | Record<string, unknown>;

/** A type can grow its own argument as it recurs, and so have no end of instances. Past these limits, any value passes. */
const [mostRecurrences, mostInstances] = [24, 5000];

/** Matches the numerals from 0 to `limit`. */
function atMost(limit: string): string {
  const sameLength = [...limit].flatMap((digit, index) =>
    digit === "0" ? [] : [`${limit.slice(0, index)}[0-${+digit - 1}]\\d{${limit.length - index - 1}}`],
  );
  return `0*(?:${[`\\d{1,${limit.length - 1}}`, ...sameLength, limit].join("|")})`;
}

const text = (pattern: string): Schema => ({ type: "string", pattern: `^(?:${pattern})$` });

const scalars: Readonly<Record<string, Schema>> = {
  Int: {
    anyOf: [
      text(`[+-]?${atMost("9223372036854775807")}|-0*9223372036854775808`),
      { type: "integer", minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
    ],
  },
  Party: text("[A-Za-z0-9_: -]{1,255}"),
  Date: text(datePattern),
  Time: text(`${datePattern}${minutePattern}(?:${secondPattern})?${zonePattern}`),
};

const numeric = (scale: number): Schema =>
  text(`[+-]?(?=\\d{1,38}(?:\\.\\d{0,37})?$)0*\\d{0,${38 - scale}}(?:\\.\\d{0,${scale}}0*)?`);

/** A type's own file leaves its parameters open, so it serves for every use that does too. */
const isOpen = ({ args }: Reference): boolean => args.every(({ kind }) => kind === "variable");

/** The arguments that a type's parameters stand for at one use. */
interface Bindings {
  readonly params: readonly string[];
  readonly args: readonly Type[];
  /** The types that led here, outermost first. */
  readonly trail: readonly string[];
}

export class SchemaBuilder {
  private readonly definitions = new Map<string, Schema>();
  private readonly keys = new Map<string, string>();
  private readonly waiting: [key: string, target: Reference, trail: string[]][] = [];

  /** With `fileOf`, a type with open parameters, or none, is not defined here, but referred to in its own file. */
  constructor(
    private readonly lookup: Lookup,
    private readonly fileOf?: (target: Reference) => string,
  ) {}

  private define(identity: string, title: string, create: (key: string) => void): Schema {
    if (!this.keys.has(identity)) {
      const plain = title
        .replace(/[^\w.]+/g, "_")
        .replace(/_$/, "")
        .slice(0, 100);
      const key = this.definitions.has(plain) ? `${plain}-${this.keys.size}` : plain;
      this.keys.set(identity, key);
      this.definitions.set(key, true);
      create(key);
    }
    return { $ref: `#/$defs/${this.keys.get(identity)}` };
  }

  /** A nested Optional is an array at every level, but only where it is declared so: a parameter hides the nesting. */
  private optional(item: Type, bindings: Bindings, boxed: boolean): Schema {
    const isNested = isBuiltin(item, "Optional");
    const content = isNested ? this.optional(item.args[0], bindings, true) : this.of(item, bindings);
    return boxed || isNested ? { type: "array", maxItems: 1, items: content } : { anyOf: [{ type: "null" }, content] };
  }

  private of(type: Type, bindings: Bindings): Schema {
    const [first, second] = type.args;
    if (type.kind === "variable" || type.kind === "reference") {
      const actual = substitute(type, bindings.params, bindings.args);
      if (actual.kind === "variable" || exceededLimit(actual) || this.keys.size > mostInstances) return true;
      if (actual.kind !== "reference") return this.of(actual, { ...bindings, params: [] });
      if (this.fileOf && isOpen(actual)) return { $ref: this.fileOf(actual) };
      const trail = [...bindings.trail, qualifiedName(actual)];
      if (trail.filter((name) => name === trail.at(-1)).length > mostRecurrences) return true;
      return this.define(printType(actual, qualifiedName), printType(actual), (key) =>
        this.waiting.push([key, actual, trail]),
      );
    }
    switch (type.kind === "builtin" ? type.name : undefined) {
      case "Unit":
        return { type: "object" };
      case "Bool":
        return { type: "boolean" };
      case "Text":
        return { type: "string" };
      case "ContractId":
        return { type: "string", minLength: 1 };
      case "List":
        return { type: "array", items: this.of(first, bindings) };
      case "TextMap":
        return { type: "object", additionalProperties: this.of(first, bindings) };
      case "Optional":
        return this.optional(first, bindings, false);
      case "Map":
        return {
          type: "array",
          items: {
            type: "array",
            prefixItems: [this.of(first, bindings), this.of(second, bindings)],
            minItems: 2,
            maxItems: 2,
          },
        };
      default: {
        const name = printType(type);
        return this.define(name, name, (key) =>
          this.definitions.set(key, first?.kind === "scale" ? numeric(first.value) : scalars[name]),
        );
      }
    }
  }

  private data(
    { kind, name, doc, params, members }: DataType,
    args: readonly Type[],
    trail: readonly string[] = [],
  ): Record<string, unknown> {
    const bindings = { params, args, trail };
    const head = { title: name, description: doc };
    const described = (type: Type, description: string | undefined): Schema => {
      const schema = this.of(type, bindings);
      return description && typeof schema === "object" ? { description, ...schema } : schema;
    };
    if (kind === "enum") return { ...head, type: "string", enum: members.map((member) => member.name) };
    if (kind === "variant") {
      const oneOf = members.map((member) => ({
        description: member.doc,
        type: "object",
        properties: { tag: { const: member.name }, value: this.of(member.type, bindings) },
        required: ["tag", "value"],
      }));
      return { ...head, oneOf };
    }
    const mayBeAbsent = (type: Type): boolean => isBuiltin(substitute(type, params, args), "Optional");
    return {
      ...head,
      type: "object",
      properties: Object.fromEntries(members.map((member) => [member.name, described(member.type, member.doc)])),
      required: members.filter(({ type }) => !mayBeAbsent(type)).map((member) => member.name),
    };
  }

  /** How many definitions the document has. */
  get size(): number {
    return this.definitions.size;
  }

  /** Gives `undefined` if the root reaches too deep. Instances of generic types have their own limits, and do not count. */
  document(root: Reference, mostLevels = Infinity): Schema | undefined {
    const top = this.data(this.lookup(root)!.data!, root.args);
    const openTypes = new Set<string>();
    for (const [key, target, trail] of this.waiting) {
      if (isOpen(target)) {
        openTypes.add(qualifiedName(target));
        if (trail.filter((name) => openTypes.has(name)).length > mostLevels) return undefined;
      }
      this.definitions.set(key, this.data(this.lookup(target)!.data!, target.args, trail));
    }
    const $defs = this.definitions.size > 0 ? Object.fromEntries(this.definitions) : undefined;
    return { $schema: "https://json-schema.org/draft/2020-12/schema", ...top, $defs };
  }
}
