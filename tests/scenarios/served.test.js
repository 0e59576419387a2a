// The scenarios that conformance plays on a real Canton, on the tests' server.
import { loadTopics } from "../../build/scenarios/all.js";
import { Skip } from "../../build/corpus.js";
import { startServedStage } from "../../build/scenarios/served-stage.js";
import { generatePurse } from "../../build/scenarios/stage.js";

const topics = await loadTopics();
let withTokens, without;

beforeAll(async () => {
  const purse = await generatePurse({ hasKeys: true });
  [withTokens, without] = [await startServedStage(purse, "a secret"), await startServedStage(purse)];
});
afterAll(() => Promise.all([withTokens.server.close(), without.server.close()]));

describe.each(topics.map(({ title, scenarios }) => [title, scenarios]))("%s", (_title, scenarios) => {
  test.each(Object.entries(scenarios))("%s", async (_name, play) => {
    await play(withTokens.stage);
    // A scenario about tokens has nothing to show on a node without them.
    await play(without.stage).catch((thrown) => (thrown instanceof Skip ? undefined : Promise.reject(thrown)));
  });
});
