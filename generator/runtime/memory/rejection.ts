// Refusals in the form that Canton gives them.
import type { LedgerErrorDetail } from "../client/errors.js";

/** The HTTP status and the gRPC code of each error category. */
const categories: Readonly<Record<number, readonly [number, number]>> = {
  1: [503, 14],
  2: [409, 10],
  3: [504, 4],
  4: [500, 13],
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

export const contractNotFound = (contractId: string): Rejection =>
  new Rejection("CONTRACT_NOT_FOUND", 11, `Contract could not be found with id ${contractId}`, {
    resources: [["ErrorResource(CONTRACT_ID)", contractId]],
  });
