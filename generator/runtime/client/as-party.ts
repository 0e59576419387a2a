// One party's view of any ledger.
import { namesParties } from "./formats.js";
import type { Ledger } from "./ledger.js";
import type { CallOptions } from "./options.js";

/**
 * The same ledger, acting and reading as that party alone. A call that names parties of its own still uses those.
 * Each result is a new `Ledger` with stores of its own, so keep it between renders.
 * @example const offers = await asParty(ledger, bob).activeContracts(Offer);
 */
export function asParty(ledger: Ledger, party: string): Ledger {
  if (typeof party !== "string" || !party) throw new TypeError("asParty needs the id of one party.");
  const actAs = [party];
  // Without a list of its own, a command would get the other client's `readAs`.
  const acting = (call: CallOptions = {}): CallOptions => ({
    ...call,
    actAs: call.actAs ?? actAs,
    readAs: call.readAs ?? [],
  });
  const reading = (call: CallOptions = {}): CallOptions => (namesParties(call) ? call : { ...call, actAs });

  // The arguments are passed on as they are, and `never` fits every overload.
  return {
    options: { ...ledger.options, actAs, readAs: undefined },
    submit: (commands: never, call?: CallOptions) => ledger.submit(commands, acting(call)),
    transact: (commands: never, call?: CallOptions) => ledger.transact(commands, acting(call)),
    activeContracts: (types: never, call?: CallOptions) => ledger.activeContracts(types, reading(call)),
    contractById: (type: never, id: never, call?: CallOptions) => ledger.contractById(type, id, reading(call)),
    contractByKey: (type: never, key: never, call?: CallOptions) => ledger.contractByKey(type, key, reading(call)),
    ledgerEnd: (call?: CallOptions) => ledger.ledgerEnd(call),
    stream: (types: never, call?: CallOptions) => ledger.stream(types, reading(call)),
    transactions: (types: never, call?: CallOptions) => ledger.transactions(types, reading(call)),
  } satisfies Record<keyof Ledger, unknown> as unknown as Ledger;
}
