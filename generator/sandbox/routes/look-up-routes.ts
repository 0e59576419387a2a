// The routes that read one thing of the ledger, or one page.
import { everythingOf } from "../../runtime/memory/reader.js";
import type { Caller } from "../accounts/caller.js";
import { invalidArgument } from "../refusals.js";
import type { Ask } from "./command-routes.js";
import { changesIn, effectsSeenBy, oneFormat, requireReading, requireUpdates, treeOf } from "./formats.js";
import { contractsPageRequest, eventFormat, transactionFormat, updateFormat } from "./ledger-shapes.js";
import { type Route, type Routes, withBody } from "./route.js";
import { integer, type Read, record, some, someInteger, someText, text } from "./shapes.js";

type Place = { readonly updateId: string } | { readonly offset: number };

type Format = Read<typeof transactionFormat> | ReturnType<typeof changesIn>;

interface Page {
  readonly activeContracts: readonly object[];
  readonly activeAtOffset: number;
  readonly nextPageToken?: string;
}

const olderRequest = { requestingParties: some(text), transactionFormat };

export function lookUpRoutes(ask: Ask): Routes {
  const update = (place: Place, format: Parameters<typeof requireUpdates>[1], caller: Caller): unknown => {
    requireUpdates(caller, format);
    if ("updateId" in place && !/^([\da-f]{2})*$/i.test(place.updateId))
      throw invalidArgument(`Failed to parse hex string: ${place.updateId}`);
    return ask(`updates/update-by-${"offset" in place ? "offset" : "id"}`, { ...place, updateFormat: format });
  };
  const transaction = (place: Place, format: Format, caller: Caller): never =>
    (update(place, { includeTransactions: format }, caller) as { update: { Transaction: { value: never } } }).update
      .Transaction.value;

  const byId = { updateId: someText };
  const byOffset = { offset: someInteger };
  const updateRoute = (members: typeof byId | typeof byOffset): Route =>
    withBody(record({ ...members, updateFormat }), ({ body, caller }) =>
      update(body as Place, body.updateFormat, caller),
    );
  const transactionRoute = (members: typeof byId | typeof byOffset): Route =>
    withBody(record({ ...members, ...olderRequest }), ({ body, caller }) => {
      const older = body.requestingParties.length > 0 ? changesIn(everythingOf(body.requestingParties)) : undefined;
      const format = oneFormat<Format>("transaction_format or requesting_parties", body.transactionFormat, older);
      return { transaction: transaction(body as Place, format, caller) };
    });
  const treeRoute =
    (placeOf: (step: string) => Place): Route =>
    ({ steps: [step], query, caller }) => ({
      transaction: treeOf(transaction(placeOf(step), effectsSeenBy(query.parties?.split(",") ?? []), caller)),
    });
  const page = withBody(contractsPageRequest, ({ body, caller }) => {
    requireReading(caller, body.eventFormat);
    const request = { ...body, pageToken: body.pageToken || undefined };
    const { activeContracts, activeAtOffset, nextPageToken = null } = ask<Page>("state/active-contracts-page", request);
    const entries = activeContracts.map((entry) => ({ ...entry, streamContinuationToken: "" }));
    return { activeContracts: entries, activeAtOffset, nextPageToken };
  });

  return {
    "GET state/ledger-end": () => ask("state/ledger-end"),
    "GET state/latest-pruned-offsets": () => ask("state/latest-pruned-offsets"),
    "GET state/active-contracts-page": page,
    "POST state/active-contracts-page": page,
    "POST updates/update-by-id": updateRoute(byId),
    "POST updates/update-by-offset": updateRoute(byOffset),
    "POST updates/transaction-by-id": transactionRoute(byId),
    "POST updates/transaction-by-offset": transactionRoute(byOffset),
    "GET updates/transaction-tree-by-id/*": treeRoute((updateId) => ({ updateId })),
    "GET updates/transaction-tree-by-offset/*": treeRoute((offset) => ({ offset: integer(offset, "offset") })),
    "POST events/events-by-contract-id": withBody(record({ contractId: someText, eventFormat }), ({ body, caller }) => {
      requireReading(caller, body.eventFormat);
      return ask("events/events-by-contract-id", body);
    }),
    "POST contracts/contract-by-id": withBody(
      record({ contractId: someText, queryingParties: some(text) }),
      ({ body, caller }) => {
        if (body.queryingParties.length === 0) caller.require("read as any party");
        caller.require("read", body.queryingParties);
        return ask("contracts/contract-by-id", body);
      },
    ),
  };
}
