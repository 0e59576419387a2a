// Writes a definition as the fields that it adds to its module.
import type { Catalog } from "./catalog.js";
import { ExpressionChecker } from "./check-expressions.js";
import { extended, type Scope } from "./checker.js";
import type { Encoder } from "./encoder.js";
import {
  call,
  fail,
  partsOf,
  type Choice,
  type Definition,
  type DefinitionOf,
  type Expression,
  type Instance,
  type Type,
} from "./syntax.js";
import { arrow, builtin, named, variablesOf } from "./types.js";
import { repeated, type Message } from "./wire.js";

const parties = builtin("List", builtin("Party"));

export class DefinitionWriter {
  private readonly name: string;
  private readonly self: Type;

  constructor(
    private readonly out: Encoder,
    private readonly catalog: Catalog,
    private readonly definition: Definition,
  ) {
    this.name = partsOf(definition.reference).name;
    this.self = named(definition.reference);
  }

  write(): Message {
    const { out, definition } = this;
    switch (definition.form) {
      case "value":
        return [[out.pick(6, 5), this.value(definition)]];
      case "synonym":
        return [
          [
            out.pick(9, 3),
            [...this.head(definition.params, definition.type), [out.pick(3, 4), out.type(definition.type)]],
          ],
        ];
      case "exception": {
        const message = this.expression(
          { form: "lambda", params: [["this", undefined]], body: definition.message },
          arrow(this.self, builtin("Text")),
        );
        return [[out.pick(10, 7), [out.nameField(this.name, 0, 1), [3, message]]]];
      }
      case "template":
        return [[out.pick(7, 6), this.template(definition)]];
      case "interface":
        return [
          [out.pick(5, 4), [...this.head([], this.self), [out.pick(9, 8), []]]],
          [out.pick(11, 8), this.interface(definition)],
        ];
      default:
        return [[out.pick(5, 4), this.data(definition)]];
    }
  }

  /** `this`, or another record, with each of its fields as a name of its own. */
  private opened(scope: Scope, variable: string, type: Type): Scope {
    const fields = [...this.catalog.membersOf(type).keys()].map(
      (field) => [field, { means: { form: "project", record: call(variable), field } }] as const,
    );
    return extended(new Map([...scope, ...fields]), [variable, type]);
  }

  private expression(
    expression: Expression,
    type: Type,
    scope: Scope = this.opened(new Map(), "this", this.self),
  ): Message {
    return new ExpressionChecker(this.out, this.catalog, this.definition.reference).check(expression, type, scope)();
  }

  private location(place = this.definition.place): Message | undefined {
    return this.out.location(this.definition.reference, place);
  }

  /** The name and parameters of a data type or a synonym. */
  private head(params: readonly string[], scope: Type): Message {
    const { out } = this;
    return [
      out.nameField(this.name, 1, out.pick(8, 2)),
      [out.pick(2, 3), repeated(params.map((param) => out.typeBinder(param, scope)))],
    ];
  }

  private data({ form, params, fields, reference }: DefinitionOf<"record" | "variant" | "enum">): Message {
    const { out } = this;
    const members: Message[number] =
      form === "enum"
        ? [7, fields.map(([constructor]) => out.textField(constructor, 1, 2))]
        : [form === "record" ? out.pick(3, 5) : out.pick(4, 6), out.fields(fields)];
    return [
      ...this.head(params, { form: "struct", fields }),
      members,
      [out.pick(5, 4), Number(this.catalog.isSerializable(reference))],
    ];
  }

  private value({ type, body }: DefinitionOf<"value">): Message {
    const { out } = this;
    const variables = variablesOf(type);
    const abstract = (inner: Message, group: readonly string[]): Message =>
      out.expression("typeLambda", repeated(group.map((name) => out.typeBinder(name, type))), inner);
    return [
      [out.pick(1, 2), [out.nameField(this.name, 0, out.pick(3, 1)), [2, out.forall(variables, type)]]],
      [out.pick(2, 3), out.groups(variables).reduceRight(abstract, this.expression(body, type, new Map()))],
      // Daml-LF 1 has a flag here, which says that the value holds no literal party.
      ...out.pick<Message>(
        [
          [3, 1],
          [5, this.location()],
        ],
        [[1, this.location()]],
      ),
    ];
  }

  private choice({ name, consuming, argument, result, controllers, observers, body, place }: Choice): Message {
    const { out } = this;
    const outer = this.opened(this.opened(new Map(), "this", this.self), "arg", argument);
    const inner = extended(outer, ["self", builtin("ContractId", this.self)]);
    return [
      out.textField(name, 1, out.pick(9, 2)),
      [out.pick(2, 3), Number(consuming)],
      [out.pick(3, 4), this.expression(controllers, parties, outer)],
      [out.pick(11, 5), this.expression(observers, parties, outer)],
      [out.pick(4, 6), out.binder("arg", argument)],
      [out.pick(5, 8), out.type(result)],
      [out.pick(6, 9), this.expression(body, builtin("Update", result), inner)],
      out.textField("self", 7, 10),
      [out.pick(8, 1), this.location(place)],
    ];
  }

  private instance({ of, view, methods }: Instance): Message {
    const { out } = this;
    const target = this.catalog.get(of, "interface");
    const written = methods.map(([name, body]): Message => {
      const type = new Map(target?.methods).get(name) ?? fail(body.place, `the interface has no method ${name}.`);
      return [
        [1, out.text(name)],
        [2, this.expression(body, type)],
      ];
    });
    return [
      [1, out.reference(of)],
      [
        2,
        [
          [1, repeated(written)],
          [2, this.expression(view, target?.view ?? builtin("Unit"))],
        ],
      ],
    ];
  }

  private template({
    signatories,
    observers,
    precondition,
    key,
    choices,
    instances,
  }: DefinitionOf<"template">): Message {
    const { out } = this;
    const writtenKey: Message | undefined = key && [
      [1, out.type(key.type)],
      [4, this.expression(key.value, key.type)],
      [
        3,
        this.expression(
          { form: "lambda", params: [["key", undefined]], body: key.maintainers },
          arrow(key.type, parties),
          new Map(),
        ),
      ],
    ];
    return [
      out.nameField(this.name, 1, out.pick(12, 1)),
      out.textField("this", 2, out.pick(11, 2)),
      [out.pick(4, 3), this.expression(precondition, builtin("Bool"))],
      [out.pick(5, 4), this.expression(signatories, parties)],
      [out.pick(8, 7), this.expression(observers, parties)],
      // The agreement text, which only Daml-LF 1 has.
      [6, out.major === 1 ? this.expression({ form: "Text", text: "" }, builtin("Text")) : undefined],
      [out.pick(7, 6), repeated(choices.map((choice) => this.choice(choice)))],
      [out.pick(9, 8), this.location()],
      [out.pick(10, 9), writtenKey],
      [out.pick(13, 10), repeated(instances.map((instance) => this.instance(instance)))],
    ];
  }

  private interface({ view, requires, methods, choices }: DefinitionOf<"interface">): Message {
    const { out } = this;
    return [
      [1, this.location()],
      out.nameField(this.name, 0, 2),
      [
        3,
        repeated(
          methods.map(([name, type]): Message => [
            [2, out.text(name)],
            [3, out.type(type)],
          ]),
        ),
      ],
      [4, out.text("this")],
      [5, repeated(choices.map((choice) => this.choice(choice)))],
      [out.pick(8, 6), out.type(view)],
      [out.pick(9, 7), repeated(requires.map((required) => out.reference(required)))],
    ];
  }
}
