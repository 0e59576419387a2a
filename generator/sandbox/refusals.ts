// The refusals that several routes share.
import { Rejection } from "../runtime/memory/rejection.js";

export { invalidArgument, invalidField, missingField, Rejection } from "../runtime/memory/rejection.js";

/** For a part of the API that Canton has and the sandbox lacks. No real node has this code. */
export const unsupported = (what: string): Rejection =>
  new Rejection("NOT_SUPPORTED_BY_SANDBOX", 8, `The sandbox does not support ${what}.`);

/** A request that is not even of the right form. Canton answers it in plain text. */
export class Malformed extends Error {
  constructor(part: string, reason: string) {
    super(`Invalid value for: ${part} (${reason})`);
  }
}
