// Tells a refusal by the model's logic from a refusal of the encoding.
import { isLedgerError } from "../../../dist/runtime/ledger.js";

/**
 * The ledger gives these only while it runs the model's code, and it checks every value of a command before that.
 * A code that is not listed fails the check.
 */
const logicCodes: ReadonlySet<string> = new Set([
  "DAML_FAILURE",
  "UNHANDLED_EXCEPTION",
  "INTERPRETATION_USER_ERROR",
  "TEMPLATE_PRECONDITION_VIOLATED",
  "DAML_AUTHORIZATION_ERROR",
  "CONTRACT_NOT_FOUND",
  "CONTRACT_NOT_ACTIVE",
  "CONTRACT_KEY_NOT_FOUND",
  "DUPLICATE_CONTRACT_KEY",
]);

export const codeOf = (thrown: unknown): string | undefined =>
  isLedgerError(thrown) ? thrown.detail?.code : undefined;

export type Outcome<Value, Result> =
  | { readonly value: Value; readonly result: Result; readonly refusal?: undefined }
  /** The code with which the model refused the last value. */
  | { readonly refusal: string };

/** Sends values until the model takes one. Any failure but a refusal by its logic is thrown. */
export async function firstTaken<Value, Result>(
  values: Iterable<Value>,
  send: (value: Value) => Promise<Result>,
): Promise<Outcome<Value, Result>> {
  let refusal = "";
  for (const value of values) {
    try {
      return { value, result: await send(value) };
    } catch (thrown) {
      refusal = codeOf(thrown) ?? "";
      if (!logicCodes.has(refusal)) throw thrown;
    }
  }
  return { refusal };
}
