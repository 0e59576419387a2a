// Pages of parties, users and packages.
import { invalidArgument, Malformed } from "../refusals.js";
import type { Call } from "./route.js";

export interface PageRequest {
  readonly pageSize?: number | undefined;
  readonly pageToken?: string | undefined;
}

export function numberIn({ query }: Pick<Call, "query">, name: string): number | undefined {
  const given = query[name];
  if (given === undefined) return undefined;
  if (!/^-?\d+$/.test(given)) throw new Malformed(`query parameter ${name}`, "It is not an integer");
  return Number(given);
}

export const pageRequestIn = (call: Pick<Call, "query">): PageRequest => ({
  pageSize: numberIn(call, "pageSize"),
  pageToken: call.query.pageToken,
});

export const pageTokenAfter = (key: string): string => btoa(key);

function lastKeyIn(pageToken: string): string {
  try {
    return atob(pageToken);
  } catch {
    throw invalidArgument("Invalid page token");
  }
}

/** A token holds the last key of its page, so that a change between two pages skips and repeats nothing. */
export function pageOf(
  keys: Iterable<string>,
  { pageSize = 0, pageToken = "" }: PageRequest,
  largest: number,
): [keys: string[], nextPageToken: string] {
  if (pageSize < 0) throw invalidArgument("Page size must be non-negative");
  const [after, size] = [lastKeyIn(pageToken), Math.min(pageSize || largest, largest)];
  const rest = [...keys].filter((key) => key > after).sort();
  return [rest.slice(0, size), rest.length > size ? pageTokenAfter(rest[size - 1]) : ""];
}
