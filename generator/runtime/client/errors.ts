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
  /** What to do about it. The message ends with it too. */
  readonly hint?: string;
  /** The model's own words, where an assertion, an exception or `failWithStatus` refused the command. */
  readonly modelMessage?: string;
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

export const codeOf = (thrown: unknown): string | undefined =>
  isLedgerError(thrown) ? thrown.detail?.code : undefined;

export function withHint(error: LedgerError, hint: string): LedgerError {
  const message = error.hint ? error.message.slice(0, -error.hint.length - 1) : error.message;
  return ledgerError(message, { ...error, hint }, error.cause);
}

/** The client itself has let go of a stream, so it opens the next one at once and reports no loss. */
export const routineLoss = (message: string): LedgerError =>
  Object.assign(ledgerError(message, { kind: "connection" }), { isRoutine: true });

export const isRoutineLoss = (thrown: unknown): boolean => isLedgerError(thrown) && "isRoutine" in thrown;

// An archived contract is noticed when a command is interpreted, routed, prepared for sending or confirmed.
const kindsByCode: readonly (readonly [RegExp, Cases["kind"]])[] = [
  [/^DAML_AUTHORIZATION/, "missing-authorization"],
  [/^CONTRACT_(KEY_|EVENTS_)?NOT_|^UNKNOWN_CONTRACT_|_INACTIVE_CONTRACTS/, "contract-not-found"],
  [/^(DAML_FAILURE|UNHANDLED_|INTERPRETATION_USER|TEMPLATE_PRECONDITION)/, "assertion-failed"],
  [/^DUPLICATE_COMMAND/, "duplicate-command"],
  [/^ACCESS_TOKEN_EXPIRED/, "token-expired"],
];

const grpcCodes = { permissionDenied: 7, unauthenticated: 16 };

function kindOf(detail: LedgerErrorDetail | undefined, status?: number): Cases["kind"] {
  const byCode = detail && kindsByCode.find(([pattern]) => pattern.test(detail.code));
  if (byCode) return byCode[1];
  // For safety the ledger hides why it refuses a token, so an expired one looks like any other that is not valid.
  if (status === 401 || detail?.grpcCodeValue === grpcCodes.unauthenticated) return "token-expired";
  if (status === 403 || detail?.grpcCodeValue === grpcCodes.permissionDenied) return "permission-denied";
  return "refused";
}

/** What Canton puts around the model's words: from 3.4 on for any failure, and in 3.3 for an exception or `error`. */
const modelMessageForms = [
  /User failure: \S+ \(error category \d+\): (.*)$/s,
  /Unhandled Daml exception: [^{]*\{ message = "(.*)" \}/s,
  /User abort: (.*)$/s,
  // The test ledger writes this unless it is strict.
  /^Interpretation error: (?!Error: )(.*)$/s,
];

const modelMessageIn = (cause: string): string | undefined =>
  modelMessageForms.map((form) => form.exec(cause)?.[1]).find((words) => words !== undefined);

/** A proxy may quote the request's headers, and messages end up in logs. A very short token would match mere words. */
const withoutToken = (text: string, token = ""): string => (token.length < 8 ? text : text.replaceAll(token, "…"));

/** The error for an answer that is no success. A stream's error frame and a wallet's answer have no status. */
export function refusal(body: unknown, status?: number, sent: Sent = {}): LedgerError {
  const detail = isErrorBody(body) ? body : undefined;
  const kind = kindOf(detail, status);
  const hint = hintFor({ kind, status, detail }, sent);
  if (!detail) {
    const text = withoutToken(typeof body === "string" ? body : JSON.stringify(body), sent.token).slice(0, 300);
    const message = `${status ? `HTTP ${status}` : "The request was refused"}: ${text}`;
    // Without the ledger's own error, some other server may have answered.
    return ledgerError(sent.address ? `${message} (from ${sent.address})` : message, { kind, status, hint } as Cases);
  }
  const modelMessage = kind === "assertion-failed" ? modelMessageIn(detail.cause) : undefined;
  const fields = { kind, detail, status, hint, ...(modelMessage !== undefined && { modelMessage }) };
  return ledgerError(`${detail.code}: ${detail.cause}`, fields as Cases);
}
