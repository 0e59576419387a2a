import { type ReportFlags, TestReport } from "../api/test-report.js";
import { runTests } from "../api/test.js";
import { Terminal } from "./terminal.js";

export interface TestFlags extends ReportFlags {
  readonly filter?: string;
}

/** This bundle has its own copy of each class of error, so it reports them itself. */
export async function testCommand(input: readonly string[], flags: TestFlags): Promise<number> {
  const terminal = new Terminal();
  const report = new TestReport(flags);
  try {
    const summary = await runTests(input, {
      filter: flags.filter,
      onRun: (...outcome) => terminal.say(report.add(...outcome)),
    });
    if (report.isEmpty) {
      const hint = "If the scripts are in a package of their own, pass its folder or its DAR.";
      terminal.complain(`There is no script to run in ${summary.packages.join(", ")}.\n  ${hint}`);
    }
    if (flags.json) terminal.sayJson(report.json(summary));
    else if (!report.isEmpty) terminal.say(report.closingText(summary));
    await report.writeFiles(summary);
    return report.failed.length > 0 ? 1 : 0;
  } catch (thrown) {
    terminal.fail(thrown);
    return 1;
  }
}
