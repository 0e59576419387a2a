import { hintFor, type Sent } from "./hints.js";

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
  /** The ledger could not tell whether the command committed. Submitting it again under `commandId` is safe. */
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

interface Common {
  readonly status?: number;
  /** The way out, in one sentence. The message ends with it too. */
  readonly hint?: string;
}

export type LedgerError = Error & { readonly name: "LedgerError" } & Common & Cases;

export function ledgerError(message: string, fields: Cases & Common, cause?: unknown): LedgerError {
  const error = new Error(fields.hint ? `${message}\n${fields.hint}` : message, { cause });
  return Object.assign(error, { name: "LedgerError" as const }, fields);
}

/**
 * Narrows what a call threw to a union on `kind`.
 * @example if (isLedgerError(thrown) && thrown.kind === "contract-not-found") refresh();
 */
export function isLedgerError(thrown: unknown): thrown is LedgerError {
  return (thrown as Partial<Error> | null)?.name === "LedgerError";
}

export function isErrorBody(body: unknown): body is LedgerErrorDetail {
  const { code, cause } = (body ?? {}) as Partial<LedgerErrorDetail>;
  return typeof code === "string" && typeof cause === "string";
}

// For safety the ledger hides why it refuses a token, so an expired one looks like any other that is not valid.
// An archived contract is noticed when a command is interpreted, routed, prepared for sending or confirmed.
const kinds: readonly (readonly [RegExp, Cases["kind"]])[] = [
  [/^DAML_AUTHORIZATION/, "missing-authorization"],
  [/^CONTRACT_(KEY_|EVENTS_)?NOT_|^UNKNOWN_CONTRACT_|_INACTIVE_CONTRACTS/, "contract-not-found"],
  [/^(DAML_FAILURE|UNHANDLED_|INTERPRETATION_USER|TEMPLATE_PRECONDITION)/, "assertion-failed"],
  [/^DUPLICATE_COMMAND/, "duplicate-command"],
  [/^ACCESS_TOKEN_EXPIRED| (401|16)\b/, "token-expired"],
  [/ (403|7)\b/, "permission-denied"],
];

/** The error for an answer that is no success. A WebSocket's error frame has no status. */
export function refusal(body: unknown, status?: number, sent: Sent = {}): LedgerError {
  const detail = isErrorBody(body) ? body : undefined;
  const message = detail
    ? `${detail.code}: ${detail.cause}`
    : `HTTP ${status}: ${(typeof body === "string" ? body : JSON.stringify(body)).slice(0, 300)}`;
  const codes = `${detail?.code} ${status} ${detail?.grpcCodeValue}`;
  const kind = kinds.find(([pattern]) => pattern.test(codes))?.[1] ?? "refused";
  const hint = hintFor(kind, message, sent, detail?.context?.unknownInformees);
  return ledgerError(message, { kind, detail, status, hint } as Cases);
}
