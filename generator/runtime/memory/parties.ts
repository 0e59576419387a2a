// Sets of parties. They are small, so they are lists, in the order that they were first named.
import type { StoredContract } from "./records.js";

export type PartySet = readonly string[];

/** It gives `first` itself where `second` adds nothing, so that the nodes of a transaction share their sets. */
export function union(first: PartySet, second: PartySet = []): PartySet {
  if (first.length * second.length > 400) return [...new Set([...first, ...second])];
  let all = first;
  for (const party of second) if (!all.includes(party)) all = [...all, party];
  return all;
}

export const distinct = (parties: PartySet): PartySet => union([], parties);

export const includesAll = (parties: PartySet, wanted: PartySet): boolean =>
  wanted.every((party) => parties.includes(party));

export const includesAny = (parties: PartySet, wanted: PartySet): boolean =>
  wanted.some((party) => parties.includes(party));

/** How a party knows of a contract: as a signatory, an observer, a witness of its create, or by divulgence. */
export function disclosureOf(contract: StoredContract, party: string): "S" | "O" | "W" | "D" | undefined {
  if (contract.signatories.includes(party)) return "S";
  if (contract.observers.includes(party)) return "O";
  if (contract.witnesses.includes(party)) return "W";
  return contract.divulgedTo.includes(party) ? "D" : undefined;
}
