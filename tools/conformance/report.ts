import { printTable } from "../sections.js";
import type { Tally } from "./tally.js";

function printGroups(label: string, groups: ReadonlyMap<string, string[]>): void {
  for (const [reason, subjects] of groups)
    console.log(
      `  ${label} (${subjects.length}): ${reason}\n    ${[...new Set(subjects)].slice(0, 30).join("\n    ")}`,
    );
}

/** Prints the table, then each subject that did not pass. Returns whether anything failed, known or not. */
export function report(tallies: readonly Tally[]): boolean {
  printTable(
    ["Check", "Passed", "Failed", "Left out"],
    tallies.map(({ title, counts }) => [title, ...counts]),
  );
  let hasFailed = false;
  for (const { title, failures, knownFailures, leftOut, counts } of tallies) {
    const [passed, failed] = counts;
    const isEmpty = passed + failed === 0;
    if (isEmpty || failed + leftOut.size > 0) console.log(`\n${title}`);
    printGroups("left out", leftOut);
    printGroups("FAILED, as known", knownFailures);
    for (const failure of failures.slice(0, 20)) console.log(`  FAILED ${failure}`);
    if (isEmpty) console.log("  FAILED: nothing was checked");
    hasFailed ||= isEmpty || failed > 0;
  }
  return hasFailed;
}
