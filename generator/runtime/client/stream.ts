// The active contracts, and then each change to them.
import type { Landmark } from "./continuity.js";
import { eventFormatFor, type Types } from "./formats.js";
import { checkCanStream } from "./frames.js";
import { listActive, snapshot } from "./list.js";
import { advance, arrival, departure, type Ranks } from "./moves.js";
import { offsetOption } from "./offsets.js";
import type { LedgerOptions, RangeOptions } from "./options.js";
import { type Identified, readContracts } from "./reading.js";
import { updates } from "./updates.js";

export type StreamEvent<C extends Identified> =
  | { readonly kind: "snapshot"; readonly offset: number; readonly contracts: C[] }
  /** One transaction, or one step of a move between synchronizers. */
  | {
      readonly kind: "update";
      readonly offset: number;
      readonly created: C[];
      readonly archived: C["contractId"][];
      /** In a move, `archived` have left a synchronizer, and `created` have arrived and replace any of their id. */
      readonly reassignment?: true;
    };

export interface StreamOptions extends RangeOptions {
  /** Continues after an offset that an earlier stream reached, with no snapshot. */
  readonly after?: number | undefined;
  /** Takes the snapshot at this offset. The default is the ledger's end. */
  readonly activeAtOffset?: number | undefined;
}

export async function* stream(
  ledger: LedgerOptions,
  types: Types,
  options: StreamOptions,
): AsyncGenerator<StreamEvent<Identified>, void> {
  const { signal } = options;
  const until = offsetOption("until", options.until);
  if (until === undefined) checkCanStream(ledger);
  const eventFormat = eventFormatFor(ledger, types, options);
  let after = offsetOption("after", options.after);
  let ranks: Ranks | undefined;
  let listed: Landmark | undefined;
  if (after === undefined) {
    const activeAtOffset = offsetOption("activeAtOffset", options.activeAtOffset) ?? until;
    if (until !== undefined && activeAtOffset! > until)
      throw new RangeError(`\`activeAtOffset\` (${activeAtOffset}) is past \`until\` (${until}).`);
    const list = await snapshot(ledger, types, { ...options, activeAtOffset });
    ({ offset: after, ranks } = list);
    listed = { kind: "list", eventFormat, contractIds: [...list.active.keys()] };
    yield { kind: "snapshot", contracts: list.contracts, offset: after };
  }

  const format = {
    includeTransactions: { eventFormat, transactionShape: "TRANSACTION_SHAPE_ACS_DELTA" },
    includeReassignments: eventFormat,
  };
  for await (const { Transaction, Reassignment } of updates(ledger, format, { ...options, after }, listed)) {
    const created: Identified[] = [];
    const archived: string[] = [];
    for (const { CreatedEvent, ArchivedEvent } of Transaction?.value.events ?? []) {
      if (CreatedEvent && !ranks?.has(CreatedEvent.contractId))
        created.push(...readContracts(ledger, types, options, CreatedEvent, Transaction!.value.synchronizerId));
      if (ArchivedEvent) archived.push(ArchivedEvent.contractId);
    }
    for (const { JsAssignmentEvent: assigned, JsUnassignedEvent } of Reassignment?.value.events ?? []) {
      // This may be the late half of a move whose other half an earlier stream saw.
      ranks ??= (await listActive(ledger, eventFormat, { activeAtOffset: Reassignment!.value.offset, signal })).ranks;
      const unassigned = JsUnassignedEvent?.value;
      if (assigned && advance(ranks, assigned.createdEvent.contractId, arrival(assigned)))
        created.push(...readContracts(ledger, types, options, assigned.createdEvent, assigned.target));
      if (unassigned && advance(ranks, unassigned.contractId, departure(unassigned)))
        archived.push(unassigned.contractId);
    }
    if (created.length + archived.length > 0) {
      const { offset } = (Transaction ?? Reassignment)!.value;
      yield { kind: "update", offset, created, archived, ...(Reassignment && { reassignment: true }) };
    }
  }
}

/**
 * The active contracts after one more event of a stream. It suits `useReducer` and `setQueryData`.
 * Each call copies the list, so for many thousands of contracts use `runtime/store`.
 * @example for await (const event of ledger.stream(Iou)) contracts = applyEvent(contracts, event);
 */
export function applyEvent<C extends Identified>(contracts: readonly C[], event: StreamEvent<C>): C[] {
  if (event.kind === "snapshot") return event.contracts;
  const without = (list: readonly C[], ids: readonly string[]): readonly C[] => {
    const gone = new Set(ids);
    return gone.size > 0 ? list.filter(({ contractId }) => !gone.has(contractId)) : list;
  };
  const { created, archived } = event;
  const replaced = event.reassignment ? created.map(({ contractId }) => contractId) : [];
  return without(contracts, [...archived, ...replaced]).concat(without(created, archived));
}
