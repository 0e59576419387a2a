// Spells names, types and the cases of expressions for one version of Daml-LF, and keeps the package's tables.
import { builtinTypes, expressionCases, updateCases, type ByMajor, type Case } from "./schema.js";
import { fail, partsOf, type Fields, type Place, type Reference, type Type } from "./syntax.js";
import { applied, isScaleIn, spineOf } from "./types.js";
import { repeated, type FieldValue, type Message } from "./wire.js";

class Table<T> {
  readonly items: T[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(item: T): number {
    const key = JSON.stringify(item);
    if (!this.indexes.has(key)) this.indexes.set(key, this.items.push(item) - 1);
    return this.indexes.get(key)!;
  }
}

export class Encoder {
  readonly strings = new Table<string>();
  readonly names = new Table<Message>();
  readonly types = new Table<Message>();
  readonly expressions = new Table<Message>();
  readonly imports = new Table<string>();
  readonly major: number;
  /** Daml-LF 1.6 has no tables. Only its types are spelt that way here. */
  readonly isInline: boolean;
  /** From Daml-LF 2.2, expressions stand in a table too, and a node applies one argument at a time. */
  readonly isFlat: boolean;

  constructor(
    readonly version: string,
    /** Gives a package's id, or undefined for the package that is being written. */
    private readonly idOf: (pkg: string) => string | undefined,
    /** A node wants every type in the table. Our readers also take one that is written in place. */
    private readonly internsTypes: boolean,
  ) {
    this.major = Number(version[0]);
    this.isInline = version === "1.6";
    this.isFlat = this.major === 2 && version !== "2.1";
  }

  pick<T>(inOne: T, inTwo: T): T {
    return this.major === 1 ? inOne : inTwo;
  }

  numberOf(name: string, [inOne, inTwo]: ByMajor | Case): number {
    return this.pick(inOne, inTwo) ?? fail(undefined, `Daml-LF ${this.major} has no ${name}.`);
  }

  text(value: string): number {
    return this.strings.indexOf(value);
  }

  textField(value: string, inline: number, interned: number): Message[number] {
    return this.isInline ? [inline, value] : [interned, this.text(value)];
  }

  nameField(name: string, inline: number, interned: number): Message[number] {
    const segments = name.split(".");
    if (this.isInline) return [inline, [[1, repeated(segments)]]];
    return [interned, this.names.indexOf([[1, repeated(segments.map((segment) => this.text(segment)))]])];
  }

  private moduleOf(reference: Reference): Message {
    const { pkg, module } = partsOf(reference);
    const id = this.idOf(pkg);
    const owner: Message = !id ? [[1, []]] : this.isFlat ? [[4, this.imports.indexOf(id)]] : [[3, this.text(id)]];
    return [[1, owner], this.nameField(module, 2, this.pick(3, 2))];
  }

  reference(reference: Reference): Message {
    return [[1, this.moduleOf(reference)], this.nameField(partsOf(reference).name, 2, this.pick(3, 2))];
  }

  location(within: Reference, place: Place | undefined): Message | undefined {
    if (!place) return undefined;
    const range = [place.line, place.column, place.line, place.column + 1].map(
      (value, index) => [index + 1, value] as const,
    );
    return [
      [1, this.moduleOf(within)],
      [2, range],
    ];
  }

  binder(name: string, type: Type): Message {
    return [this.textField(name, 1, 3), [2, this.type(type)]];
  }

  fields(fields: Fields<Type>): Message {
    return fields.map(([name, type]) => [1, this.binder(name, type)]);
  }

  /** The kind of a variable is told by its use in `scope`. */
  typeBinder(name: string, scope: Type): Message {
    return [this.textField(name, 1, 3), [2, [[isScaleIn(scope, name) ? 3 : 1, []]]]];
  }

  type(type: Type): Message {
    return this.interned(this.bareType(type));
  }

  forall(names: readonly string[], body: Type): Message {
    const wrap = (inner: Message, group: readonly string[]): Message =>
      this.interned([
        [
          this.pick(5, 4),
          [
            [1, repeated(group.map((name) => this.typeBinder(name, body)))],
            [2, inner],
          ],
        ],
      ]);
    return this.groups(names).reduceRight(wrap, this.type(body));
  }

  private interned(type: Message): Message {
    return this.isFlat || this.internsTypes ? [[this.pick(13, 8), this.types.indexOf(type)]] : type;
  }

  private bareType(type: Type): Message {
    const { head, args } = spineOf(type);
    if (this.isFlat && args.length > 0)
      return [
        [
          9,
          [
            [1, this.type(applied(head, ...args.slice(0, -1)))],
            [2, this.type(args.at(-1)!)],
          ],
        ],
      ];
    const rest = [2, repeated(args.map((argument) => this.type(argument)))] as const;
    switch (head.form) {
      case "variable":
        return [[1, [this.textField(head.name, 1, 3), rest]]];
      case "named":
        return [[2, [[1, this.reference(head.reference)], rest]]];
      case "builtin":
        return [[3, [[1, this.numberOf(head.name, builtinTypes[head.name])], rest]]];
      case "struct":
        return [[this.pick(7, 5), this.fields(head.fields)]];
      case "scale":
        return [[this.pick(11, 6), { sint64: String(head.value) }]];
      case "interned":
        return [[this.pick(13, 8), head.value]];
      default:
        return this.bareType(head.form === "hole" ? head.fallback : head);
    }
  }

  /** Arguments or parameters, in the groups that one node may hold. */
  groups<T>(items: readonly T[]): (readonly T[])[] {
    return this.isFlat ? items.map((item) => [item]) : items.length > 0 ? [items] : [];
  }

  oneOf<Name extends string>(cases: Record<Name, Case>, name: Name, ...parts: FieldValue[]): Message {
    const [, , inOne, inTwo = inOne] = cases[name];
    const numbers = this.pick(inOne, inTwo);
    return [
      [this.numberOf(name, cases[name]), numbers ? parts.map((part, index) => [numbers[index], part]) : parts[0]],
    ];
  }

  expression(name: keyof typeof expressionCases, ...parts: FieldValue[]): Message {
    const expression = this.oneOf(expressionCases, name, ...parts);
    return this.isFlat ? [[44, this.expressions.indexOf(expression)]] : expression;
  }

  update(name: keyof typeof updateCases, ...parts: FieldValue[]): Message {
    return this.expression("update", this.oneOf(updateCases, name, ...parts));
  }

  apply(callee: Message, args: readonly Message[]): Message {
    return this.groups(args).reduce(
      (inner: Message, group) => this.expression("apply", inner, repeated(group)),
      callee,
    );
  }

  applyTypes(callee: Message, types: readonly Type[]): Message {
    const wrap = (inner: Message, group: readonly Type[]): Message =>
      this.expression("applyType", inner, repeated(group.map((type) => this.type(type))));
    return this.groups(types).reduce(wrap, callee);
  }
}
