// The routes that submit commands. The ledger in memory answers them, once their form and their rights are checked.
import type { Submission } from "../../runtime/memory/behaviour.js";
import type { Participant } from "../../runtime/memory/participant.js";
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

/** Nothing needs fetching ahead here, but Canton refuses a key that does not fit its template. */
export function checkPrefetchedKeys(
  { behaviour }: Participant,
  given: Pick<Commands, "prefetchContractKeys" | "packageIdSelectionPreference">,
): void {
  if (!given.prefetchContractKeys?.length) return;
  const archives = given.prefetchContractKeys.map((key) => ({
    ExerciseByKeyCommand: { ...key, choice: "Archive", choiceArgument: {} },
  }));
  // They are read, and never run.
  behaviour.prepare({ ...given, commands: archives, commandId: "", actAs: [] } as Submission);
}

export function commandRoutes(participant: Participant, ask: Ask): Routes {
  const admitted = (given: Commands, caller: Caller): Commands => {
    const userId = caller.userFor(given.userId);
    caller.require("act", given.actAs);
    caller.require("read", given.readAs ?? []);
    checkPrefetchedKeys(participant, given);
    return { ...given, userId, submissionId: given.submissionId || uuid() };
  };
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
