import type { ContractType } from "../core/events.js";
import { snapshot } from "./contracts.js";
import { isLedgerError } from "./errors.js";
import { eventFormatFor, readContract, type Update } from "./formats.js";
import { backOff } from "./http.js";
import type { LedgerOptions, ReadOptions } from "./options.js";
import { dropped, frames, mayReconnect, socketClassOf } from "./socket.js";

export type StreamEvent<C extends { readonly contractId: string }> =
  | { readonly kind: "snapshot"; readonly offset: number; readonly contracts: C[] }
  /** One transaction. */
  | { readonly kind: "update"; readonly offset: number; readonly created: C[]; readonly archived: C["contractId"][] };

export interface StreamOptions extends ReadOptions {
  /** Continues after an offset that an earlier stream reached, with no snapshot. */
  readonly after?: number;
}

/** A connection that held this long was sound, even if the ledger had nothing to say. */
const soundMilliseconds = 30_000;

export async function* stream<C extends { readonly contractId: string }>(
  ledger: LedgerOptions,
  type: ContractType<C>,
  options: StreamOptions,
): AsyncGenerator<StreamEvent<C>, void> {
  socketClassOf(ledger);
  let offset = options.after;
  if (offset === undefined) {
    const active = await snapshot(ledger, type, options);
    offset = active.offset;
    yield { kind: "snapshot", ...active };
  }

  const includeTransactions = {
    eventFormat: eventFormatFor(ledger, type, options),
    transactionShape: "TRANSACTION_SHAPE_ACS_DELTA",
  };
  for (let failures = 0; ;) {
    const startedAt = Date.now();
    let failure = dropped();
    try {
      const body = { beginExclusive: offset, verbose: false, updateFormat: { includeTransactions } };
      for await (const { update } of frames<Update>(ledger, "updates", body, options.signal)) {
        failures = 0;
        const transaction = update?.Transaction?.value;
        const reached: number = (transaction ?? update?.OffsetCheckpoint?.value)?.offset ?? 0;
        if (reached <= offset) continue;
        offset = reached;
        const events = transaction?.events ?? [];
        const created = events.flatMap(({ CreatedEvent }) =>
          CreatedEvent ? [readContract(ledger, type, CreatedEvent)] : [],
        );
        const archived = events.flatMap(({ ArchivedEvent }) => ArchivedEvent?.contractId ?? []);
        if (created.length + archived.length > 0) yield { kind: "update", offset, created, archived };
      }
    } catch (thrown) {
      if (!isLedgerError(thrown) || !mayReconnect(thrown)) throw thrown;
      failure = thrown;
    }
    failures = Date.now() - startedAt > soundMilliseconds ? 1 : failures + 1;
    await backOff(ledger, failure, failures, options.signal);
  }
}

/** The active contracts after one more event of a stream. It suits `useReducer` and `setQueryData`. */
export function applyEvent<C extends { readonly contractId: string }>(
  contracts: readonly C[],
  event: StreamEvent<C>,
): C[] {
  if (event.kind === "snapshot") return event.contracts;
  const archived = new Set<string>(event.archived);
  return [...contracts, ...event.created].filter(({ contractId }) => !archived.has(contractId));
}
