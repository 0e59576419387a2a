// From the ledger's events to typed contracts.
import type { ValueError } from "../core/errors.js";
import type { ContractType, CreatedEvent } from "../core/events.js";
import type { Types } from "./formats.js";
import type { LedgerOptions, Listening } from "./options.js";

export interface Identified {
  readonly contractId: string;
}

/** A contract of any of these types. Its `type` is the `templateId` of the one that read it. */
export type ContractOf<Type> =
  Type extends ContractType<infer C> ? C & Identified & { readonly type: Type["templateId"] } : never;

/** The ledger has checked each value against its own package, so one that does not decode is not bad data. */
const newerContractHint =
  "The contract may be of a newer version of its package: generate the code again. " +
  "To leave such contracts out, pass `onUnreadable`.";

/** Hands a failure to `onUnreadable`. Without one it warns where `isTolerable`, and else throws. */
export function reportUnreadable(
  ledger: LedgerOptions,
  { onUnreadable = ledger.onUnreadable }: Listening,
  { contractId, templateId }: Identified & { readonly templateId: string },
  cause: Error,
  isTolerable?: boolean,
): void {
  if (onUnreadable) return onUnreadable({ contractId, templateId, reason: cause.message, cause });
  cause.message = `Cannot read contract ${contractId} (${templateId}): ${cause.message}`;
  if (isTolerable) return console.warn(cause.message);
  cause.message += `\n${newerContractHint}`;
  throw cause;
}

/** The contract of an event, once for each of the types that it has. */
export function readContracts(
  ledger: LedgerOptions,
  types: Types,
  options: Listening,
  event: CreatedEvent,
  synchronizerId?: string,
): Identified[] {
  const isList = Array.isArray(types);
  const contracts: Identified[] = [];
  let isKnown = false;
  for (const type of [types].flat()) {
    try {
      const contract = type.fromEvent(event, ledger) as Identified | undefined;
      if (!contract) continue;
      contracts.push(
        Object.assign(contract, synchronizerId && { synchronizerId }, isList && { type: type.templateId }),
      );
    } catch (thrown) {
      // Anyone can make a contract whose view fails, and it must not hide the others.
      const isFailedView =
        (thrown as Partial<ValueError>).path?.[0] === "interfaceViews" &&
        event.interfaceViews?.some(({ viewStatus }) => viewStatus?.code);
      reportUnreadable(ledger, options, event, thrown as Error, isFailedView);
    }
    isKnown = true;
  }
  // The ledger has already filtered by type, so an event that is not recognised must not be dropped in silence.
  if (!isKnown) reportUnreadable(ledger, options, event, new TypeError("the generated code is out of date"));
  return contracts;
}
