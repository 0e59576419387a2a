// Reads the parties that a model's plain clauses name, from what the generated code carries.
import type { AnyCodec } from "./codec.js";
import { EncodeError, type PathSegment } from "./errors.js";
import { entriesOf } from "./map-form.js";
import { unwrapSome } from "./optional.js";
import { isObject, type Pass, refuse, startPass } from "./pass.js";
import type { ContractDefinition, PartyFields } from "./templates.js";

type Subject = readonly [codec: AnyCodec, value: unknown];

interface GeneratedChoice {
  readonly choiceName: string;
  readonly argument: AnyCodec;
  /** A template, which is the codec of its payload, or an interface. */
  readonly "~owner"?: () => AnyCodec & { readonly view?: AnyCodec };
}

/** What a template or an interface was built from. The output of an older generator does not keep it. */
export const definitionOf = (type: object): ContractDefinition | undefined =>
  (type as { "~definition"?: ContractDefinition })["~definition"];

/** Checks only what lies on the path, so that a form may ask before its other fields are filled in. */
function collect([codec, value]: Subject, fields: readonly string[], path: PathSegment[], found: Set<string>): void {
  const { shape } = codec;
  const check = (run: (pass: Pass) => unknown): void => {
    const pass = startPass(true);
    run(pass);
    if (pass.issues.length > 0) throw new EncodeError(pass.issues.map((issue) => ({ ...issue, path })));
  };
  if (shape.kind === "optional") {
    if (value !== null && value !== undefined) collect([shape.item, unwrapSome(shape, value)], fields, path, found);
  } else if (shape.kind === "list" && Array.isArray(value)) {
    for (const [index, item] of value.entries()) collect([shape.item, item], fields, [...path, index], found);
  } else if (shape.kind === "map" && (Array.isArray(value) || "entriesArray" in Object(value))) {
    for (const [key] of entriesOf(value as [unknown, unknown][])) collect([shape.key, key], fields, path, found);
  } else if (shape.kind === "record" && isObject(value) && Object.hasOwn(shape.members(), fields[0])) {
    const [name, ...rest] = fields;
    collect([shape.members()[name], value[name]], rest, [...path, name], found);
  } else {
    check((pass) =>
      shape.kind === "party" ? codec.convert(value, pass) : refuse(pass, undefined, `a ${shape.kind}`, value),
    );
    found.add(value as string);
  }
}

function partiesOf(fields: PartyFields | undefined, contract: Subject, argument?: Subject): string[] | undefined {
  if (!fields || (!argument && fields.some((field) => field.startsWith("arg.")))) return undefined;
  const found = new Set<string>();
  for (const field of fields) {
    const [root, ...names] = field.split(".");
    collect(root === "arg" ? argument! : contract, names, [], found);
  }
  return [...found];
}

export const stakeholdersOf = (
  role: "signatories" | "observers",
  template: object,
  payload: unknown,
): string[] | undefined => partiesOf(definitionOf(template)?.[role], [template as AnyCodec, payload]);

export function controllersOf(choice: object, payload: unknown, argument: unknown): string[] | undefined {
  const { choiceName, argument: codec, "~owner": ownerOf } = choice as GeneratedChoice;
  const owner = ownerOf?.();
  const definition = owner && definitionOf(owner);
  if (!definition) return undefined;
  const fields = choiceName === "Archive" ? definition.signatories : definition.choices[choiceName].controllers;
  return partiesOf(fields, [owner.view ?? owner, payload], argument === undefined ? undefined : [codec, argument]);
}
