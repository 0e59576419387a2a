// Runs the command of `codegen sandbox --run`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";

export const endingSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Gives the command's exit code, as a shell would. A signal that would end this process is passed on to it. */
export async function runBeside(command: string, ledgerUrl: string): Promise<number> {
  // A signal to a shell does not reach what the shell started, but one to its group does. A terminal sends such
  // signals by itself, and a group of its own would cut the command off from the keyboard.
  const hasOwnGroup = process.platform !== "win32" && !process.stdin.isTTY;
  const env = { ...process.env, LEDGER_URL: ledgerUrl };
  const child = spawn(command, { shell: true, stdio: "inherit", env, detached: hasOwnGroup });
  const passOn = (signal: NodeJS.Signals): void => {
    if (hasOwnGroup) process.kill(-child.pid!, signal);
    else child.kill(signal);
  };
  for (const signal of endingSignals) process.on(signal, passOn);
  try {
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } finally {
    for (const signal of endingSignals) process.off(signal, passOn);
  }
}
