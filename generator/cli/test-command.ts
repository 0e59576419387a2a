import { findDars } from "../api/dars.js";
import { Terminal } from "./terminal.js";

export interface TestFlags {
  readonly filter?: string;
}

/** This bundle has its own copy of each class of error, so it reports them itself. */
export async function testCommand(input: readonly string[], _flags: TestFlags): Promise<number> {
  const terminal = new Terminal();
  try {
    await findDars(input);
    throw new Error("the script runner is not part of this build");
  } catch (thrown) {
    terminal.fail(thrown);
    return 1;
  }
}
