import { hintFor, type Sent } from "./hints.js";
import type { Committed } from "./results.js";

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

type Refusal = "missing-authorization" | "contract-not-found" | "assertion-failed";

type Cases =
  /** The ledger refused. `contract-not-found` covers a contract that is archived or not visible. */
  | { readonly kind: Refusal; readonly detail: LedgerErrorDetail }
  /** A command with this id committed earlier. `committed` is what it gave, if it was this very command. */
  | {
      readonly kind: "duplicate-command";
      readonly detail: LedgerErrorDetail;
      readonly committed?: Committed<unknown[]>;
    }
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

const kindsByCode: readonly (readonly [RegExp, Cases["kind"]])[] = [
  [/^DAML_AUTHORIZATION_ERROR$/, "missing-authorization"],
  // An archived contract is noticed when a command is interpreted, routed, prepared for sending or confirmed.
  [
    /^CONTRACT_(KEY_|EVENTS_)?NOT_(FOUND|ACTIVE)$|^UNKNOWN_CONTRACT_SYNCHRONIZER|_INACTIVE_CONTRACTS$/,
    "contract-not-found",
  ],
  [/^(DAML_FAILURE|UNHANDLED_EXCEPTION|INTERPRETATION_USER_ERROR|TEMPLATE_PRECONDITION_VIOLATED)$/, "assertion-failed"],
  [/^DUPLICATE_COMMAND$/, "duplicate-command"],
  [/^ACCESS_TOKEN_EXPIRED$/, "token-expired"],
];

function kindOf(detail?: LedgerErrorDetail, status?: number): Cases["kind"] {
  const known = kindsByCode.find(([pattern]) => pattern.test(detail?.code ?? ""));
  if (known) return known[1];
  // For safety the ledger hides why it refuses a token, so an expired one looks like any other that is not valid.
  if (status === 401 || detail?.grpcCodeValue === 16) return "token-expired";
  return status === 403 || detail?.grpcCodeValue === 7 ? "permission-denied" : "refused";
}

/** The error for an answer that is no success. A WebSocket's error frame has no status. */
export function refusal(body: unknown, status?: number, sent: Sent = {}): LedgerError {
  const detail = isErrorBody(body) ? body : undefined;
  const message = detail
    ? `${detail.code}: ${detail.cause}`
    : `HTTP ${status}: ${(typeof body === "string" ? body : JSON.stringify(body)).slice(0, 300)}`;
  const kind = kindOf(detail, status);
  const hint = hintFor(kind, message, sent, detail?.context?.unknownInformees ?? detail?.context?.unknownSubmitters);
  return ledgerError(message, { kind, detail, status, hint } as Cases);
}

export const isAboutToken = ({ kind }: LedgerError): boolean =>
  kind === "token-expired" || kind === "permission-denied";
