import { printTable, runSections } from "../sections.js";
import { api } from "./api.js";
import { dars } from "./dars.js";
import { frontEnd } from "./front-end.js";
import { official } from "./official.js";
import { projects } from "./projects.js";
import { recorded } from "./recorded.js";
import { syntax } from "./syntax.js";
import { upgrades } from "./upgrades.js";

const tallies = [];
await runSections(
  "conformance",
  { syntax, projects, dars, recorded, api, upgrades, official, "front-end": frontEnd },
  (tally) => tallies.push(tally),
);

printTable(
  ["Check", "Passed", "Failed", "Left out"],
  tallies.map(({ title, passed, failures, excuses }) => [
    title,
    passed,
    failures.length,
    [...excuses.values()].flat().length,
  ]),
);
for (const { title, failures, excuses } of tallies) {
  if (failures.length + excuses.size > 0) console.log(`\n${title}`);
  for (const [reason, subjects] of excuses)
    console.log(
      `  left out (${subjects.length}): ${reason}\n    ${[...new Set(subjects)].slice(0, 30).join("\n    ")}`,
    );
  for (const failure of failures.slice(0, 20)) console.log(`  FAILED ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
}
