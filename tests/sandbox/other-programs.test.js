// Programs that we did not write, on the sandbox. They have a package of their own, whose tests Vitest runs.
import { join } from "node:path";
import { repository } from "../support/files.js";
import { node } from "../support/processes.js";
import { generateMarket } from "./market.js";

test("Canton's ledger client and wallet SDK work on it, and it works under Vitest's fake timers", async () => {
  const { folder } = await generateMarket();
  const args = ["node_modules/vitest/vitest.mjs", "run", "--reporter=json", "--silent", "--no-file-parallelism"];
  const { stdout, stderr } = await node(args, join(repository, "tests/sandbox/clients"), { MARKET: folder });
  const report = /^\{"numTotalTestSuites".*/m.exec(stdout)?.[0];
  if (!report) throw new Error(stdout + stderr);
  const { testResults } = JSON.parse(report);
  const tests = testResults.flatMap((file) => file.assertionResults);
  expect(testResults.map(({ message }) => message).join("")).toBe("");
  expect(tests.filter(({ status }) => status !== "passed")).toEqual([]);
  expect(tests).toHaveLength(5);
});
