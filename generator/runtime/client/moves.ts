// A node hears each synchronizer at its own pace, so a contract can arrive on one before it has left the other.
// Each step of a contract's life has a rank, and the highest that was seen says where it is.
import type { Counted } from "./messages.js";

/** By contract id. It holds only the contracts that have moved. */
export type Ranks = Map<string, number>;

export const departure = ({ reassignmentCounter = 1 }: Counted): number => 2 * reassignmentCounter - 1;
export const arrival = ({ reassignmentCounter = 0 }: Counted): number => 2 * reassignmentCounter;

/** Notes a step, and says whether it is the latest so far. A creation has rank 0. */
export function advance(ranks: Ranks, contractId: string, rank: number): boolean {
  if (rank < (ranks.get(contractId) ?? 0)) return false;
  if (rank > 0) ranks.set(contractId, rank);
  return true;
}
