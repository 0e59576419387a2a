// Plays the scenarios on a real node. `npm test` plays the same ones on the tests' server.
import { loadTopics } from "../../scenarios/all.js";
import type { Operator } from "../../scenarios/operator.js";
import { generatePurse, Stage } from "../../scenarios/stage.js";
import { Tally } from "../tally.js";
import type { Participant } from "./participant.js";

async function stageOn(participant: Participant, operator: Operator, hasKeys: boolean): Promise<Stage> {
  const purse = await generatePurse({ hasKeys });
  await participant.upload(purse.dar);
  return new Stage(participant, purse, operator);
}

/** `SCENARIO` picks the scenarios whose name or topic matches it. */
export async function* scenarios(participant: Participant, operator: Operator): AsyncGenerator<Tally> {
  const stage = await stageOn(participant, operator, true).catch(() => stageOn(participant, operator, false));
  const wanted = new RegExp(process.env.SCENARIO ?? "");
  for (const { title, scenarios } of await loadTopics()) {
    const tally = new Tally(`Scenarios: ${title}`);
    const chosen = Object.entries(scenarios).filter(([name]) => wanted.test(`${title} ${name}`));
    for (const [name, play] of chosen) {
      // A run takes many minutes, so each failure is shown as it comes.
      const known = tally.failures.length;
      const hasPassed = await tally.check(name, () => play(stage).then(() => true));
      const otherwise = tally.failures[known] ? `FAILED ${tally.failures[known]}` : `left out: ${name}`;
      console.error(`  ${hasPassed ? name : otherwise}`);
    }
    if (chosen.length > 0) yield tally;
  }
}
