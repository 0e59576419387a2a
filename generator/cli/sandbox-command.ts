import { type Loaded, serveSandbox } from "../api/serve-sandbox.js";
import { endingSignals, runBeside } from "./run-beside.js";
import { Terminal } from "./terminal.js";

export interface SandboxFlags {
  readonly port: number;
  readonly init?: string;
  readonly watch?: boolean;
  readonly run?: string;
  readonly secret?: string;
}

const mostParties = 20;

function greeting({ url, isFirst, parties }: Loaded): string {
  const more = parties.length > mostParties ? [`and ${parties.length - mostParties} more`] : [];
  const lines = [...parties.slice(0, mostParties), ...more].map((line) => `  ${line}`);
  const head = isFirst
    ? `The sandbox takes commands at ${url}`
    : `The DAR has changed, so the ledger at ${url} is new.`;
  return [head, ...(lines.length > 0 ? ["Parties:", ...lines] : [])].join("\n");
}

/** Resolves with nothing, at a signal to end. */
const interruption = (): Promise<void> =>
  new Promise((resolve) => endingSignals.forEach((signal) => process.once(signal, () => resolve())));

async function serve(input: string[], flags: SandboxFlags, terminal: Terminal): Promise<number> {
  let markReady = (_url: string): void => {};
  const ready = new Promise<string>((resolve) => (markReady = resolve));
  const sandbox = await serveSandbox(
    { ...flags, input },
    {
      onLoad: (loaded) => (terminal.say(greeting(loaded)), markReady(loaded.url)),
      onError: (thrown) => (terminal.fail(thrown), terminal.say("Waiting for the DAR to change.")),
      onRefusal: (explanation) => terminal.complain(`Refused: ${explanation}`),
    },
  );
  try {
    const interrupted = interruption();
    // A watch may start with a DAR that does not load.
    const url = flags.run === undefined ? await interrupted : await Promise.race([ready, interrupted]);
    return url ? await runBeside(flags.run!, url) : 0;
  } finally {
    await sandbox.close();
  }
}

/** This bundle has its own copy of each class of error, so it reports them itself. */
export function sandboxCommand(input: string[], flags: SandboxFlags): Promise<number> {
  const terminal = new Terminal();
  return serve(input, flags, terminal).catch((thrown) => (terminal.fail(thrown), 1));
}
