// What a node says of itself. Any user may ask.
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

export async function participantId(node: AdminOptions, call: Abortable = {}): Promise<string> {
  return (await ask<{ participantId: string }>(node, "parties/participant-id", call)).participantId;
}

export async function listSynchronizers(node: AdminOptions, query: SynchronizerQuery = {}): Promise<Synchronizer[]> {
  type Answer = { connectedSynchronizers?: { synchronizerId: string; synchronizerAlias: string }[] };
  const route = "state/connected-synchronizers";
  const { connectedSynchronizers = [] } = await ask<Answer>(node, route, query, { query: { party: query.party } });
  return connectedSynchronizers.map(({ synchronizerId, synchronizerAlias: alias }) => ({ synchronizerId, alias }));
}
