// What a node says of itself. Any user may ask.
import { ledgerError } from "../client/errors.js";
import { type Abortable, type AdminOptions, ask } from "./calls.js";

export interface Synchronizer {
  readonly synchronizerId: string;
  /** The node's own name for it. */
  readonly alias: string;
}

export interface SynchronizerQuery extends Abortable {
  /** Only those on which the node hosts this party. */
  readonly party?: string | undefined;
}

export async function version(node: AdminOptions, call: Abortable = {}): Promise<string> {
  return (await ask<{ version: string }>(node, "version", call)).version;
}

/** Canton 3.3 drops without a word the options that later releases added. */
export const isCanton33 = async (node: AdminOptions, call: Abortable): Promise<boolean> =>
  (await version(node, call)).startsWith("3.3.");

export const unsupportedOption = (option: string, instead: string): Error =>
  ledgerError(`This node runs Canton 3.3, which would ignore ${option} and ${instead}. Nothing was changed.`, {
    kind: "refused",
    hint: "Leave the option out, or use Canton 3.4 or later.",
  });

export async function participantId(node: AdminOptions, call: Abortable = {}): Promise<string> {
  return (await ask<{ participantId: string }>(node, "parties/participant-id", call)).participantId;
}

export async function listSynchronizers(node: AdminOptions, query: SynchronizerQuery = {}): Promise<Synchronizer[]> {
  type Answer = { connectedSynchronizers?: { synchronizerId: string; synchronizerAlias: string }[] };
  const route = "state/connected-synchronizers";
  const { connectedSynchronizers = [] } = await ask<Answer>(node, route, query, { query: { party: query.party } });
  return connectedSynchronizers.map(({ synchronizerId, synchronizerAlias: alias }) => ({ synchronizerId, alias }));
}
