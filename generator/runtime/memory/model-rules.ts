// What the generated code knows of a model, for the rules that a test leaves out.
import type { Codec } from "../core/codec.js";
import { controllersOf, definitionOf, stakeholdersOf } from "../core/roles.js";
import type { PartySet } from "./parties.js";
import { missingRule } from "./rejection.js";
import { generatedChoice, type KnownType } from "./rule-book.js";

const entityOf = (id: string): string => id.slice(id.indexOf(":") + 1);

/**
 * Whether the model has an instance of the interface for the template, or `undefined` where the generated code does not
 * say. An id that gives its package by a hash has only its module and name to go by.
 */
export function hasInstance(
  template: object | undefined,
  interfaceId: string,
  generated?: object,
): boolean | undefined {
  const definition = template && definitionOf(template);
  if (!definition) return undefined;
  const prefix = interfaceId[0] === "#" ? interfaceId.slice(1, interfaceId.indexOf(":")) : "";
  const isNamed = (name: string): boolean => entityOf(name) === entityOf(interfaceId) && name.startsWith(prefix);
  const implementers = (generated && definitionOf(generated)?.implementedBy) ?? [];
  return (definition.implements ?? []).some(isNamed) || implementers.includes(entityOf(definition.templateId));
}

/** A role that no rule gives. */
interface Question {
  readonly rule: "signatories" | "observers" | "controllers";
  readonly subject: string;
  readonly type: KnownType;
  readonly fromModel: () => PartySet | undefined;
  /** The released default. */
  readonly lenient: PartySet;
  readonly agrees: (model: PartySet) => boolean;
}

const isWithin = (some: PartySet, all: PartySet): boolean => some.every((party) => all.includes(party));

export class ModelRules {
  private hasWarned = false;

  constructor(private readonly isStrict: boolean) {}

  signatories(type: KnownType, payload: unknown, authority: PartySet): PartySet {
    const agrees = (model: PartySet): boolean => isWithin(model, authority) && isWithin(authority, model);
    return this.stakeholders("signatories", type, payload, { lenient: authority, agrees });
  }

  observers(type: KnownType, payload: unknown, signatories: PartySet): PartySet {
    return this.stakeholders("observers", type, payload, {
      lenient: [],
      agrees: (model) => isWithin(model, signatories),
    });
  }

  /** `payloadOf` gives the view, for a choice of an interface. */
  controllers(
    type: KnownType,
    name: string,
    payloadOf: () => unknown,
    argument: unknown,
    authority: PartySet,
  ): PartySet {
    const choice = generatedChoice(type, name);
    const codec = (type.generated?.view ?? type.generated) as Codec<unknown>;
    return this.answer({
      rule: "controllers",
      subject: `${name} of ${type.id}`,
      type,
      fromModel: () => choice && controllersOf(choice, codec.decode(payloadOf()), choice.argument.decode(argument)),
      lenient: authority,
      agrees: (model) => isWithin(model, authority),
    });
  }

  private stakeholders(
    rule: "signatories" | "observers",
    type: KnownType,
    payload: unknown,
    otherwise: Pick<Question, "lenient" | "agrees">,
  ): PartySet {
    const template = type.generated as Codec<unknown>;
    const fromModel = (): PartySet | undefined => stakeholdersOf(rule, template, template.decode(payload));
    return this.answer({ rule, subject: type.id, type, fromModel, ...otherwise });
  }

  private answer(question: Question): PartySet {
    const { rule, subject, type, fromModel, lenient } = question;
    // Raw JSON for a type that the ledger has never been shown has no model to go by.
    if (!type.generated || !definitionOf(type.generated)) return lenient;
    if (!this.isStrict) {
      if (!this.hasWarned) this.compare(question);
      return lenient;
    }
    const parties = fromModel();
    if (parties) return parties;
    throw missingRule(
      `The test ledger does not know the ${rule} of ${subject}, as the model computes them. Give them under \`${rule}\` in \`simulate\`.`,
    );
  }

  private compare({ rule, subject, fromModel, lenient, agrees }: Question): void {
    let model: PartySet | undefined;
    try {
      model = fromModel();
    } catch {
      // Without `strict`, a value need not fit its type, and a view may fail.
    }
    if (!model || agrees(model)) return;
    this.hasWarned = true;
    console.warn(
      `The test ledger takes ${JSON.stringify(lenient)} as the ${rule} of ${subject}, but the model says ${JSON.stringify(model)}. ` +
        `Pass \`strict: true\` to follow the model, or give them under \`${rule}\` in \`simulate\`.`,
    );
  }
}
