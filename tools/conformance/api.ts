// Checks every message of the client's tests against Canton's own descriptions of the API, release by release.
import { join } from "node:path";
import type { Corpus } from "../corpus.js";
import { read, repository, scratch } from "../support/files.js";
import { node } from "../support/processes.js";
import { ApiDescription, type Direction, type Exchange } from "./api-description.js";
import { gapsOf } from "./api-gaps.js";
import { Tally } from "./tally.js";

/** These tests send only what a right client sends, and get only what a right node answers. */
const tests = ["tests/runtime/client.test.js", "tests/scenarios/"];

/** The checkout of each release line. */
const releases = { "3.3": "canton-3.3", "3.4": "canton-3.4", "3.5": "canton-3.5", main: "canton" };

export type ReleaseLine = keyof typeof releases;

/** The scenarios move contracts themselves, as the client has no call for it. */
const scenariosOwnRoute = "/v2/commands/submit-and-wait-for-reassignment";

/**
 * Leaves out where Canton departs from its own descriptions. It writes `null` for an absent member and takes it for
 * one, and it writes an object for `valueDecoded`, which is described as text.
 */
function asDescribed(this: object, key: string, value: unknown): unknown {
  return (value === null && !Array.isArray(this)) || key === "valueDecoded" ? undefined : value;
}

async function recordTraffic(): Promise<Exchange[]> {
  const log = join(scratch(), "traffic.jsonl");
  const jest = ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--runInBand", ...tests];
  const { code, stderr } = await node(jest, repository, { LEDGER_TRAFFIC: log });
  if (code !== 0) throw new Error(stderr);
  const lines = read(log).trim().split("\n");
  const exchanges = lines.map((line): Exchange => JSON.parse(line, asDescribed));
  return exchanges.filter(({ path }) => path !== scenariosOwnRoute);
}

/** A route passes if all of its messages fit, so the count does not vary with the retries. */
async function checkRoutes(
  tally: Tally,
  description: ApiDescription,
  traffic: readonly Exchange[],
  direction: Direction,
): Promise<Tally> {
  const misfitsByRoute = new Map<string, Set<string>>();
  for (const exchange of traffic) {
    if (exchange.method === "ws" && exchange[direction] === undefined) continue;
    const route = `${exchange.method.toUpperCase()} ${description.patternOf(exchange.path)}`;
    misfitsByRoute.set(
      route,
      new Set([...(misfitsByRoute.get(route) ?? []), ...description.misfits(exchange, direction)]),
    );
  }
  for (const [route, misfits] of misfitsByRoute)
    await tally.check(route, () => {
      if (misfits.size > 0) throw new Error([...misfits].sort().join("; "));
    });
  return tally;
}

export async function* api(corpus: Corpus): AsyncGenerator<Tally> {
  const describe = (line: ReleaseLine): ApiDescription =>
    new ApiDescription(
      corpus.path(releases[line], "community/ledger/ledger-json-api/src/test/resources/json-api-docs"),
    );
  const newest = describe("main");
  const traffic = await recordTraffic();
  yield checkRoutes(
    new Tally("Routes on which the test server's answers fit Canton's main"),
    newest,
    traffic,
    "response",
  );
  for (const line of (Object.keys(releases) as ReleaseLine[]).reverse()) {
    const tally = new Tally(`Routes on which the client's requests fit Canton ${line}`, gapsOf(line));
    yield checkRoutes(tally, line === "main" ? newest : describe(line), traffic, "request");
  }
}
