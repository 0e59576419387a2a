// Refusals in the form that Canton gives them.
import type { LedgerErrorDetail } from "../client/errors.js";

/** The HTTP status and the gRPC code of each error category. */
const categories: Readonly<Record<number, readonly [number, number]>> = {
  1: [503, 14],
  2: [409, 10],
  3: [504, 4],
  4: [500, 13],
  5: [400, 3],
  6: [401, 16],
  7: [403, 7],
  8: [400, 3],
  9: [400, 9],
  10: [409, 6],
  11: [404, 5],
  12: [400, 11],
};

export class Rejection extends Error {
  status: number;
  readonly body: LedgerErrorDetail;

  constructor(code: string, errorCategory: number, cause: string, more: Partial<LedgerErrorDetail> = {}) {
    super(cause);
    const [status, grpcCodeValue] = categories[errorCategory];
    this.status = status;
    this.body = { code, cause, errorCategory, grpcCodeValue, context: {}, resources: [], ...more };
  }
}

export const assertion = (cause: string): Rejection =>
  new Rejection("DAML_FAILURE", 9, `Interpretation error: ${cause}`);

/** What a test left out. No real ledger has this code. */
export const missingRule = (cause: string): Rejection => new Rejection("TEST_LEDGER", 8, cause);

export const invalidArgument = (reason: string): Rejection =>
  new Rejection("INVALID_ARGUMENT", 8, `The submitted request has invalid arguments: ${reason}`);

export const invalidField = (field: string, reason: string): Rejection =>
  new Rejection(
    "INVALID_FIELD",
    8,
    `The submitted command has a field with invalid value: Invalid field ${field}: ${reason}`,
  );

export const missingField = (field: string): Rejection =>
  new Rejection("MISSING_FIELD", 8, `The submitted command is missing a mandatory field: ${field}`, {
    context: { field_name: field },
  });
