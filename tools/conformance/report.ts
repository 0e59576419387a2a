import { printTable } from "../sections.js";
import type { Tally } from "./tally.js";

function printGroups(label: string, groups: ReadonlyMap<string, string[]>): void {
  for (const [reason, subjects] of groups)
    console.log(
      `  ${label} (${subjects.length}): ${reason}\n    ${[...new Set(subjects)].slice(0, 30).join("\n    ")}`,
    );
}

/**
 * Prints the table, and then each subject that did not pass.
 * Returns whether the run is red: there is a new failure, an unexpected pass, or a row that checked nothing.
 */
export function report(tallies: readonly Tally[]): boolean {
  printTable(
    ["Check", "Passed", "Known failures", "New failures", "Left out"],
    tallies.map(({ title, failures, counts: [passed, failed, leftOut] }) => [
      title,
      passed,
      failed - failures.length,
      failures.length,
      leftOut,
    ]),
  );
  let isRed = false;
  for (const { title, failures, knownFailures, unexpectedPasses, leftOut, counts } of tallies) {
    const [passed, failed] = counts;
    const isEmpty = passed + failed === 0;
    if (isEmpty || failed + unexpectedPasses.length + leftOut.size > 0) console.log(`\n${title}`);
    printGroups("left out", leftOut);
    printGroups("known failure", knownFailures);
    for (const failure of failures.slice(0, 20)) console.log(`  FAILED ${failure}`);
    for (const subject of unexpectedPasses)
      console.log(`  UNEXPECTED PASS ${subject}: remove it from tools/conformance/known-failures.ts`);
    if (isEmpty) console.log("  FAILED: nothing was checked");
    isRed ||= isEmpty || failures.length + unexpectedPasses.length > 0;
  }
  return isRed;
}
