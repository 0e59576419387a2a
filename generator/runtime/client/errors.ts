/** The error body of the JSON Ledger API, as the ledger sent it. */
export interface LedgerErrorDetail {
  readonly code: string;
  readonly cause: string;
  readonly errorCategory?: number;
  readonly grpcCodeValue?: number | null;
  readonly retryInfo?: string | null;
  readonly definiteAnswer?: boolean | null;
  readonly context?: Readonly<Record<string, string>>;
  readonly resources?: readonly (readonly string[])[];
  readonly correlationId?: string | null;
  readonly traceId?: string | null;
}

type Refusal = "missing-authorization" | "contract-not-found" | "assertion-failed" | "duplicate-command";

type Cases =
  /** The ledger refused. `contract-not-found` covers a contract that is archived or not visible. */
  | { readonly kind: Refusal; readonly detail: LedgerErrorDetail }
  /** A proxy may answer in the ledger's place, and then there is no detail. */
  | { readonly kind: "token-expired" | "permission-denied" | "refused"; readonly detail?: LedgerErrorDetail }
  /** The command may or may not have committed. Submitting it again under `commandId` is safe. */
  | { readonly kind: "unknown-outcome"; readonly commandId: string; readonly detail?: LedgerErrorDetail }
  /** The command committed, but its result does not fit the generated types. */
  | {
      readonly kind: "unreadable-result";
      readonly commandId: string;
      readonly updateId: string;
      readonly detail?: undefined;
    }
  /** No answer came. */
  | { readonly kind: "connection"; readonly detail?: undefined };

export type LedgerError = Error & { readonly name: "LedgerError"; readonly status?: number } & Cases;

export function ledgerError(
  message: string,
  fields: Cases & { readonly status?: number },
  cause?: unknown,
): LedgerError {
  return Object.assign(new Error(message, { cause }), { name: "LedgerError" as const }, fields);
}

export function isLedgerError(thrown: unknown): thrown is LedgerError {
  return (thrown as Partial<Error> | null)?.name === "LedgerError";
}

export function isErrorBody(body: unknown): body is LedgerErrorDetail {
  const { code, cause } = (body ?? {}) as Partial<LedgerErrorDetail>;
  return typeof code === "string" && typeof cause === "string";
}

const kindsByCode: readonly (readonly [RegExp, Refusal | "token-expired"])[] = [
  [/^DAML_AUTHORIZATION_ERROR$/, "missing-authorization"],
  [/^CONTRACT_(KEY_|EVENTS_)?NOT_(FOUND|ACTIVE)$|_INACTIVE_CONTRACTS$/, "contract-not-found"],
  [/^(DAML_FAILURE|UNHANDLED_EXCEPTION|INTERPRETATION_USER_ERROR|TEMPLATE_PRECONDITION_VIOLATED)$/, "assertion-failed"],
  [/^DUPLICATE_COMMAND$/, "duplicate-command"],
  [/^ACCESS_TOKEN_EXPIRED$/, "token-expired"],
];

/** The error for an answer that is no success. A WebSocket's error frame has no status. */
export function refusal(body: unknown, status?: number): LedgerError {
  const detail = isErrorBody(body) ? body : undefined;
  const message = detail
    ? `${detail.code}: ${detail.cause}`
    : `HTTP ${status}: ${(typeof body === "string" ? body : JSON.stringify(body)).slice(0, 300)}`;
  const known = kindsByCode.find(([pattern]) => pattern.test(detail?.code ?? ""));
  if (detail && known) return ledgerError(message, { kind: known[1] as Refusal, detail, status });
  // For safety the ledger hides why it refuses a token, so an expired one looks like any other that is not valid.
  const [unauthenticated, denied] = [
    status === 401 || detail?.grpcCodeValue === 16,
    status === 403 || detail?.grpcCodeValue === 7,
  ];
  return ledgerError(message, {
    kind: unauthenticated ? "token-expired" : denied ? "permission-denied" : "refused",
    detail,
    status,
  });
}
