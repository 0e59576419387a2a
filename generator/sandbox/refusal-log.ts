// The latest refusals, with what the wire does not carry: where the Daml stopped, and what it had done by then.
import type { SourceLocation } from "../engine/errors.js";
import { partialTransactionText } from "../script/results/describe-ledger.js";
import type { Rejection } from "../runtime/memory/rejection.js";
import type { LedgerState } from "../runtime/memory/state.js";
import { randomHex } from "./bytes.js";
import { diagnosisOf } from "./engine/diagnosis.js";

export interface LoggedRefusal {
  /** It is on the wire too, as on Canton. */
  readonly traceId: string;
  readonly path: string;
  readonly rejection: Rejection;
}

const mostRefusals = 100;

/** Clients often ask for what may not be there, so only refused commands and refused tokens are news. */
export const isWorthTelling = ({ path, rejection }: LoggedRefusal): boolean =>
  /submit|prepare|execute/.test(path) || [401, 403, 500].includes(rejection.status);

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");

export class RefusalLog {
  /** The oldest comes first. */
  readonly entries: LoggedRefusal[] = [];
  readonly followers = new Set<(refusal: LoggedRefusal) => void>();

  constructor(
    private readonly state: LedgerState,
    private readonly pathOf: (location: SourceLocation) => string | undefined,
  ) {}

  /** Gives the refusal as the wire carries it. */
  add(path: string, rejection: Rejection): object {
    const entry = { traceId: randomHex(32), path, rejection };
    if (this.entries.push(entry) > mostRefusals) this.entries.shift();
    for (const follow of this.followers) follow(entry);
    return { correlationId: null, traceId: entry.traceId, retryInfo: null, definiteAnswer: null, ...rejection.body };
  }

  explain({ rejection }: LoggedRefusal): string {
    const { locations = [], draft } = diagnosisOf(rejection) ?? {};
    const stack = locations.map((location) => {
      const path = this.pathOf(location) ?? `${location.module.replaceAll(".", "/")}.daml`;
      return `at ${path}:${location.line}:${location.column}`;
    });
    const parts = [
      `${rejection.body.code}: ${rejection.message}`,
      stack.length > 0 && indented(stack.join("\n")),
      draft?.nodes.length && `Partial transaction:\n${indented(partialTransactionText(this.state, draft))}`,
    ];
    return parts.filter(Boolean).join("\n");
  }
}
