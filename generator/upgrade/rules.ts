interface Rule {
  /** What the Smart Contract Upgrade rules say. */
  readonly text: string;
  readonly ledger: "accepted" | "rejected";
  readonly callers: "compatible" | "breaking";
  /** What it means for TypeScript code written against the old version. */
  readonly effect: string;
}

const unaffected = "Code compiles as before.";

const rejected = (text: string, effect?: string): Rule => ({
  text,
  ledger: "rejected",
  callers: effect ? "breaking" : "compatible",
  effect: effect ?? unaffected,
});

const accepted = (text: string, effect?: string): Rule => ({ ...rejected(text, effect), ledger: "accepted" });

const gone = "Code that uses it no longer compiles.";
const retyped = "Code that reads or writes it may no longer compile, or may have its values refused.";

export const rules = {
  "package-name": rejected("An upgrade keeps the package's name.", "Import paths and template ids change."),
  "package-version": rejected("A changed package needs a higher version."),
  "lf-version": rejected(
    "Both versions need Daml-LF 1.17 or later, of one major version, and the new one no lower a version than the old.",
  ),
  "dependency-upgraded": accepted("A dependency may move to a version that is a valid upgrade of it."),
  added: accepted("Modules, templates, choices and types may be added."),
  removed: rejected("Modules, templates, choices and serializable types are never removed.", gone),
  dropped: accepted("Interfaces, exceptions and synonyms may be dropped.", gone),
  "synonym-changed": accepted("Synonyms are expanded before types are compared.", retyped),
  "interface-redefined": rejected("An interface cannot be in both versions, even unchanged."),
  "exception-redefined": rejected(
    "The compiler refuses an exception that is in both versions, even unchanged, though Canton 3 accepts it. With -Wupgrade-exceptions in build-options, so does this check.",
  ),
  "shape-changed": rejected("A record, a variant or an enum stays one, and keeps its role.", retyped),
  "parameters-changed": rejected("A type keeps the number of its parameters.", retyped),
  "optional-field-added": accepted(
    "A new field goes last and is Optional.",
    "Code that builds the record must add the field; `null` will do.",
  ),
  "field-added": rejected("A new field goes last and is Optional.", "Code that builds the record must add the field."),
  "constructor-added": accepted(
    "A new constructor goes last.",
    "An exhaustive `switch` or `match` needs a case for it.",
  ),
  "constructor-inserted": rejected(
    "A new constructor goes last.",
    "An exhaustive `switch` or `match` needs a case for it.",
  ),
  "member-removed": rejected("Fields and constructors are never removed or renamed.", gone),
  "members-reordered": rejected("Fields and constructors keep their order."),
  "type-changed": rejected(
    "The type of a field, a payload, a result or a key may only become an upgrade of itself.",
    retyped,
  ),
  "key-added": rejected("A key cannot be added."),
  "key-removed": rejected("A key cannot be removed.", gone),
  "consuming-changed": accepted(
    "Whether a choice consumes is not compared.",
    "Code compiles as before, but the choice now treats the contract differently.",
  ),
  "instance-added": accepted(
    "In Daml 3 a template may gain an interface instance; the compiler wants -Wtemplate-has-new-interface-instance.",
  ),
  "instance-added-early": rejected("In Daml 2 a template cannot gain an interface instance."),
  "instance-removed": rejected("An interface instance cannot be removed.", "`toInterface` no longer compiles for it."),
} as const satisfies Record<string, Rule>;

export const toleratedException = {
  ledger: "accepted",
  ruleText:
    "Canton 3 accepts an exception that is in both versions, and does not compare the two. The compiler refuses it where daml.yaml has `upgrades`.",
} as const;

export const changedException = { callers: "breaking", callersEffect: retyped } as const;

export const changedCarrier = {
  ruleText:
    "The compiler wants a type to stay the payload of the same constructor, or of none. Give a new constructor a record of its own, after `with`. Canton accepts this change.",
  callers: "compatible",
  callersEffect: unaffected,
} as const;

export type RuleId = keyof typeof rules;
