// Adds to a decoded package who signs, observes and controls.
import type { Choice, Clause, Module, Package } from "../../ir/model.js";
import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { bind, ClauseReader, type FindPackage, type Scope } from "./clause-reader.js";
import { PackageCode } from "./package-code.js";
import { memberName } from "./schema.js";
import { field } from "./symbolic-values.js";

const byName = (messages: Message[], nameOf: (message: Message) => string): Map<string, Message> =>
  new Map(messages.map((message) => [nameOf(message), message]));

function moduleWithRoles(module: Module, code: PackageCode, reader: ClauseReader): Module {
  const { decoder } = code;
  const { schema } = decoder;
  const { binders, clauses } = code.schema;
  const read = (owner: Message, clause: keyof typeof clauses, scope: Scope): Clause =>
    reader.read(code, owner.message(clauses[clause]), scope);

  const withControllers = (choices: readonly Choice[], messages: Message[], scope: Scope): Choice[] => {
    const compiled = byName(messages, (message) => decoder.name(message, schema.choice.name));
    return choices.map((choice) => {
      if (choice.name === "Archive") return choice;
      const message = compiled.get(choice.name)!;
      const argument = decoder.text(message.message(schema.choice.argument), memberName);
      return {
        ...choice,
        controllers: read(
          message,
          "controllers",
          bind(scope, argument, () => field("arg")),
        ),
      };
    });
  };

  const own = code.modules.get(module.name)!;
  const templates = byName(own.messages(schema.module.templates), (one) =>
    decoder.dottedName(one, schema.template.name),
  );
  const interfaces = byName(own.messages(schema.module.interfaces), (one) => decoder.dottedName(one, { interned: 2 }));
  return {
    ...module,
    templates: module.templates.map((template) => {
      const message = templates.get(template.name)!;
      const scope = bind(undefined, decoder.text(message, binders.template), () => field("this"));
      return {
        ...template,
        signatories: read(message, "signatories", scope),
        observers: read(message, "observers", scope),
        choices: withControllers(template.choices, message.messages(schema.template.choices), scope),
      };
    }),
    interfaces: module.interfaces.map((definition) => {
      const message = interfaces.get(definition.name)!;
      const scope = bind(undefined, decoder.text(message, binders.interface), () => ({ kind: "contract" }));
      return { ...definition, choices: withControllers(definition.choices, message.messages(5), scope) };
    }),
  };
}

/** A clause calls the standard library, so it stays unknown where that is not at hand, as with a lone DALF. */
export function decodeRoles(pkg: Package, dalf: Dalf, findPackage: FindPackage): Package {
  const reader = new ClauseReader(findPackage);
  const modules = pkg.modules.map((module) =>
    module.templates.length + module.interfaces.length > 0
      ? moduleWithRoles(module, PackageCode.of(dalf), reader)
      : module,
  );
  return { ...pkg, modules };
}
