import { join } from "node:path";
import { run } from "../api/generate.js";
import type { Options } from "../api/options.js";
import { prepare } from "../api/settings.js";
import { showPath } from "../diagnostics/format.js";
import type { GenerateResult } from "../run/result.js";
import { counted, type Terminal } from "./terminal.js";

const mostStaleFiles = 50;

const quoted = (argument: string): string =>
  /^[\w@%+=:,./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;

function summary({ outputFolder, packages, written, removed, unchanged }: GenerateResult): string {
  const place = `${counted(packages.length, "package")} in ${showPath(outputFolder, process.cwd())}`;
  if (written.length + removed.length === 0) return `Up to date: ${place}.`;
  const counts = [
    `${counted(written.length, "file")} written`,
    removed.length > 0 && `${removed.length} removed`,
    unchanged > 0 && `${unchanged} unchanged`,
  ];
  return `Generated ${place}: ${counts.filter(Boolean).join(", ")}.`;
}

function staleReport({ outputFolder, stale }: GenerateResult, argv: readonly string[]): string {
  const files = stale.slice(0, mostStaleFiles).map((path) => `  ${showPath(join(outputFolder, path), process.cwd())}`);
  const more = stale.length > mostStaleFiles ? [`  and ${stale.length - mostStaleFiles} more`] : [];
  // Without the flag, the check came from the config.
  const fixing = argv.includes("--check") ? argv.filter((argument) => argument !== "--check") : [...argv, "--no-check"];
  const head = `${showPath(outputFolder, process.cwd())}: error STALE: ${counted(stale.length, "file")} out of date`;
  return [head, ...files, ...more, `  To fix this, run: ${["npx", "codegen", ...fixing].map(quoted).join(" ")}`].join(
    "\n",
  );
}

/** Prints how a run ended, and returns the exit code. */
export function reportResult(result: GenerateResult, argv: readonly string[], terminal: Terminal): number {
  terminal.warn(result.warnings);
  if (result.written.length > 0) for (const note of result.notes ?? []) terminal.say(note);
  if (result.stale.length > 0) terminal.complain(staleReport(result, argv));
  else terminal.say(summary(result));
  return result.stale.length > 0 ? 1 : 0;
}

/** An editor's problem matcher relies on the first and the last line of each run. */
async function keepWatching(options: Options, argv: readonly string[], terminal: Terminal): Promise<void> {
  const { watch } = await import("../api/watch.js");
  const finish = (): void => terminal.say("Watching for changes.");
  const watcher = await watch(options, {
    onStart: () => (terminal.startRun(), terminal.say("Generating…")),
    onResult: (result) => (reportResult(result, argv, terminal), finish()),
    onError: (thrown) => (terminal.fail(thrown), finish()),
  });
  await new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
  await watcher.close();
}

export async function generateCommand(given: Options, argv: readonly string[], terminal: Terminal): Promise<number> {
  const options = { ...given, onProgress: terminal.progress };
  // A watch reads the config for each run, and outlasts a broken one.
  const context = given.watch ? undefined : await prepare(options);
  if (context && (given.check || !context.settings.watch)) return reportResult(await run(context), argv, terminal);
  await keepWatching(options, argv, terminal);
  return 0;
}
