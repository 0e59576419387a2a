// Who signs, observes and controls, where the model's clause is plain: it only names fields, and joins them.
import type { Given } from "./core/given.js";
import { controllersOf, stakeholdersOf } from "./core/roles.js";
import type { Party } from "./core/scalars.js";
import type { Choice, InterfaceChoice } from "./core/stubs.js";

/** A template, with a key or without. */
interface TemplateOf<T> {
  readonly templateId: string;
  decode(json: unknown): T;
}

function checked<T extends object>(given: T, member: string, wanted: string): T {
  if (member in Object(given)) return given;
  throw new TypeError(`The first argument must be ${wanted} from the generated code`);
}

/**
 * The parties who must authorize a contract with this payload, each once. `undefined` if the clause is not plain.
 * Throws an `EncodeError` if a field that the clause names does not fit its type.
 * @example const mayCreateAlone = signatories(Invoice, invoice)?.every((party) => party === me);
 */
export function signatories<T>(template: TemplateOf<T>, payload: Given<T>): Party[] | undefined {
  return stakeholdersOf("signatories", checked(template, "create", "a template"), payload);
}

/**
 * The parties that the `observer` clause names, each once, whether or not they sign too.
 * `undefined` if the clause is not plain.
 * @example observers(Invoice, invoice) // ["bob::1"]
 */
export function observers<T>(template: TemplateOf<T>, payload: Given<T>): Party[] | undefined {
  return stakeholdersOf("observers", checked(template, "create", "a template"), payload);
}

/**
 * The parties who must all authorize the choice, each once.
 * `undefined` if the clause is not plain, or needs an argument that was not given.
 * @example const maySettle = controllers(Invoice.Settle, invoice)?.every((party) => party === me);
 */
export function controllers<T, Argument, Result>(
  choice: Choice<T, Argument, Result>,
  payload: Given<T>,
  argument?: Given<Argument>,
): Party[] | undefined;
/**
 * The same for a choice of an interface, whose payload is the view.
 * @example controllers(Holding.Transfer, holding.payload, { newOwner })
 */
export function controllers<I, Argument, Result, View>(
  choice: InterfaceChoice<I, Argument, Result, View> & { readonly createAndExercise?: undefined },
  view: Given<View>,
  argument?: Given<Argument>,
): Party[] | undefined;
export function controllers(choice: object, payload: unknown, argument?: unknown): Party[] | undefined {
  return controllersOf(checked(choice, "choiceName", "a choice"), payload, argument);
}
