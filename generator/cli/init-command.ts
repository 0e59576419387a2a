import { init } from "../api/init.js";
import { showPath } from "../diagnostics/format.js";
import type { Terminal } from "./terminal.js";

export async function initCommand(project: string | undefined, terminal: Terminal): Promise<void> {
  const { written, input = [], nextCommand, notes } = await init({ input: project });
  const places = input.map((path) => (path === "." ? "this folder" : path));
  const files = written.map((file) => showPath(file, process.cwd()));
  const done = files.length > 0 ? `Wrote ${files.join(" and ")}.` : "Already set up, so nothing was changed.";
  terminal.say(
    [`The Daml model is read from ${places.join(", ")}.`, `${done} Next, run: ${nextCommand}`, ...notes].join("\n"),
  );
}
