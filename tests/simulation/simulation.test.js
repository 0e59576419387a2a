// A few hundred seeds of the simulation. `npm run simulate` runs ten thousand.
import { loadClient } from "../../build/simulation/client.js";
import { generateModel } from "../../build/simulation/model.js";
import { runSeed } from "../../build/simulation/run.js";

const model = await generateModel();
const seeds = Array.from({ length: 200 }, (_, seed) => seed);

const endOf = ({ receipt, error }) => (receipt ? "committed" : error ? error.kind : "crashed");

test("the four rules hold, and the runs reach each kind of outcome", async () => {
  const client = await loadClient();
  const ends = new Set();
  for (const seed of seeds) {
    const { breaches, stories } = await runSeed(client, model, seed);
    expect({ seed, breaches }).toEqual({ seed, breaches: [] });
    for (const { calls } of stories) calls.forEach((call) => ends.add(endOf(call)));
  }
  const kinds = ["committed", "crashed", "unknown-outcome", "duplicate-command", "assertion-failed"];
  expect([...ends]).toEqual(expect.arrayContaining([...kinds, "contract-not-found"]));
});

test("a seed always gives the same run", async () => {
  const client = await loadClient();
  const timeline = async (seed) =>
    (await runSeed(client, model, seed)).stories.map(({ calls }) => calls.map((call) => [call.endedAt, endOf(call)]));
  for (const seed of seeds.slice(0, 4)) expect(await timeline(seed)).toEqual(await timeline(seed));
});

test.each([
  ["period", 1],
  ["comparison", 2],
  ["search", 3],
])("without the %s, a seed breaks rule %d", async (safeguard, rule) => {
  const client = await loadClient(safeguard);
  const broken = new Set();
  for (const seed of seeds) {
    for (const breach of (await runSeed(client, model, seed)).breaches) broken.add(breach.rule);
    if (broken.has(rule)) break;
  }
  expect([...broken]).toContain(rule);
});
