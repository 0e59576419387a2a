// All that `createSandbox` needs of Node.js. package.json tells a bundler to leave it out of a page.
import { readFileSync } from "node:fs";
import { CommandError, commandProblem } from "../diagnostics/command-error.js";
import { messageOf } from "../diagnostics/diagnostics.js";

export { listen } from "../sandbox/http/listen.js";

export function readDarFile(path: string): Uint8Array {
  try {
    return readFileSync(path.startsWith("file:") ? new URL(path) : path);
  } catch (thrown) {
    const hint = "Pass the path of a DAR. `dpm build` or `daml build` writes one to the project's .daml/dist.";
    throw new CommandError([
      commandProblem("NO_DAR", `cannot read this DAR: ${messageOf(thrown)}`, { file: path }, hint),
    ]);
  }
}
