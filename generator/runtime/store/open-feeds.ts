// The feeds that have subscribers, so that a command can wait until they show its effect.
import { ledgerIdOf } from "../client/connection.js";
import type { Ledger } from "../client/ledger.js";
import type { Feed } from "./feed.js";

/** Each with the identity of its ledger. */
export const openFeeds = /* @__PURE__ */ new Map<Feed, string>();

/**
 * Resolves when every store of the ledger's node shows what happened up to an offset.
 * It never rejects, and waits at most five seconds for a store that cannot reach the node.
 * @example
 * const { offset } = await ledger.transact([Iou.create(iou)]);
 * await catchUpStores(ledger, offset);
 */
export async function catchUpStores(ledger: Ledger, offset: number): Promise<void> {
  const ledgerId = ledgerIdOf(ledger.options);
  const onThisNode = [...openFeeds].filter(([, id]) => id === ledgerId);
  await Promise.all(onThisNode.map(([feed]) => feed.catchUp(offset)));
}
