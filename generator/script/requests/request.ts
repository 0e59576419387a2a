// What a script asks of its runner. Payloads change from SDK to SDK, so their fields are read by name.
import { illTyped } from "../../engine/errors.js";
import type { Interface, Template } from "../../engine/packages/definitions.js";
import type { PackageStore } from "../../engine/packages/store.js";
import { showType, type Type } from "../../engine/packages/types.js";
import {
  asInt64,
  asParty,
  asRecord,
  asText,
  asTypeRep,
  fieldOf,
  findField,
  itemsOf,
} from "../../engine/values/expect.js";
import { type Value, VariantValue } from "../../engine/values/values.js";
import { placeOfCall } from "../places.js";
import type { SourcePlace } from "../results/views.js";
import type { Session } from "../session.js";

export interface Request {
  readonly name: string;
  /** Only the library of Daml 3 numbers its requests. */
  readonly version: number | undefined;
  readonly payload: Value;
  /** Daml's call stack, as a list. */
  readonly calls: Value | undefined;
  /** It takes the answer. Without one, the answer is itself the rest of the script. */
  readonly continuation: Value | undefined;
}

/** An answer that needs another script to run first. */
export class Nested {
  constructor(
    /** Gives that script's first step. */
    readonly start: () => Value,
    readonly onResult: (result: Value) => Value,
    /** Gives nothing for a failure that it does not handle. */
    readonly onFailure: (thrown: unknown, failed: Request | undefined) => Value | undefined,
  ) {}
}

/** A function runs the rest of the script. It is called later, so that its failure is not blamed on this request. */
export type Handler = (request: Request, session: Session) => Value | Nested | (() => Value);

/** The content of a newtype. */
export function unwrapped(value: Value): Value {
  const [content] = asRecord(value).fields;
  if (content === undefined) throw illTyped("it gives the script runner an empty record for a newtype");
  return content;
}

/** Daml 2 has a constructor for each request, and Daml 3 has one record that names it. */
export function readRequest(value: Value): Request {
  const question = value instanceof VariantValue ? value.value : unwrapped(value);
  const rest = { calls: findField(question, "locations"), continuation: findField(question, "continue") };
  if (value instanceof VariantValue) return { name: value.name, version: undefined, payload: question, ...rest };
  return {
    name: asText(fieldOf(question, "commandName")),
    version: Number(asInt64(fieldOf(question, "commandVersion"))),
    payload: fieldOf(question, "payload"),
    ...rest,
  };
}

/** Innermost first. */
export const placesOf = ({ calls }: Request, { store, script }: Session): SourcePlace[] =>
  (calls === undefined ? [] : itemsOf(calls)).flatMap((frame) => placeOfCall(frame, store, script) ?? []);

export const partiesIn = (list: Value): string[] => itemsOf(list).map((party) => asParty(party).id);

export function templateOrInterface(store: PackageStore, type: Type): Template | Interface {
  const found = type.kind === "con" ? (store.template(type.ref) ?? store.interface(type.ref)) : undefined;
  if (!found) throw illTyped(`${showType(type)} is neither a template nor an interface`);
  return found;
}

/** What a `TemplateTypeRep` names. */
export const typeNamedBy = (store: PackageStore, typeRep: Value): Template | Interface =>
  templateOrInterface(store, asTypeRep(unwrapped(typeRep)).type);

export function asTemplate(type: Template | Interface): Template {
  if (type.kind !== "template") throw illTyped(`the interface ${type.name} is used as a template`);
  return type;
}

/** The key in an `AnyContractKey`. Up to Daml 3.4 it is wrapped in an `Any`. */
export function keyIn(anyKey: Value): Value {
  const key = fieldOf(anyKey, "getAnyContractKey");
  return typeof key === "object" && key.kind === "any" ? key.value : key;
}
