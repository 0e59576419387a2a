// The routes that submit commands. The ledger in memory answers them, once their form and their rights are checked.
import type { Route as LedgerRoute } from "../../runtime/memory/node.js";
import type { Caller } from "../accounts/caller.js";
import { effectsSeenBy, requireReading, treeOf } from "./formats.js";
import { commands, transactionFormat } from "./ledger-shapes.js";
import { type Routes, withBody } from "./route.js";
import { type Read, record } from "./shapes.js";
import { uuid } from "../bytes.js";

type Commands = Read<typeof commands>;

/** Calls a route of the ledger in memory. */
export type Ask = <Answer = unknown>(route: string, body?: object, query?: Record<string, string>) => Answer;

export const asking =
  (routes: Readonly<Record<string, LedgerRoute>>): Ask =>
  (route, body, query) =>
    routes[route](body as never, new URLSearchParams(query)) as never;

function admitted(given: Commands, caller: Caller): Commands {
  const userId = caller.userFor(given.userId);
  caller.require("act", given.actAs);
  caller.require("read", given.readAs ?? []);
  return { ...given, userId, submissionId: given.submissionId || uuid() };
}

export function commandRoutes(ask: Ask): Routes {
  const forTransaction = "commands/submit-and-wait-for-transaction";
  const plain = (route: string): Routes => ({
    [`POST ${route}`]: withBody(commands, ({ body, caller }) => ask(route, admitted(body, caller))),
  });
  return {
    ...plain("commands/submit-and-wait"),
    ...plain("commands/async/submit"),
    [`POST ${forTransaction}`]: withBody(record({ commands, transactionFormat }), ({ body, caller }) => {
      requireReading(caller, body.transactionFormat?.eventFormat);
      return ask(forTransaction, { ...body, commands: admitted(body.commands, caller) });
    }),
    [`POST ${forTransaction}-tree`]: withBody(commands, ({ body, caller }) => {
      const format = effectsSeenBy([...body.actAs, ...(body.readAs ?? [])]);
      const request = { commands: admitted(body, caller), transactionFormat: format };
      return { transactionTree: treeOf(ask<{ transaction: never }>(forTransaction, request).transaction) };
    }),
  };
}
