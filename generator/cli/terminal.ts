import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Progress } from "../load/context.js";
import { describeThrown, formatDiagnostics, printable, printableJson } from "../diagnostics/format.js";

/** A run shorter than this shows no progress. */
const patienceMilliseconds = 400;
const clearLine = "\r\x1b[K";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Results go to standard output. Problems and progress go to standard error. No text can drive the terminal. */
export class Terminal {
  private startedAt = Date.now();
  private showsProgress = false;

  private write(stream: NodeJS.WriteStream, text: string): void {
    if (this.showsProgress) process.stderr.write(clearLine);
    this.showsProgress = false;
    if (text) stream.write(`${printable(text)}\n`);
  }

  say(text: string): void {
    this.write(process.stdout, text);
  }

  sayJson(value: unknown): void {
    this.say(printableJson(value));
  }

  complain(text: string): void {
    this.write(process.stderr, text);
  }

  warn(diagnostics: readonly Diagnostic[]): void {
    this.complain(formatDiagnostics(diagnostics, process.cwd()));
  }

  fail(thrown: unknown): void {
    this.complain(describeThrown(thrown, process.cwd()));
  }

  startRun(): void {
    this.startedAt = Date.now();
  }

  readonly progress = ({ stage, done, total }: Progress): void => {
    if (!process.stderr.isTTY || Date.now() - this.startedAt < patienceMilliseconds) return;
    process.stderr.write(
      `${clearLine}${stage} ${stage === "writing" ? counted(total, "file") : `package ${done + 1} of ${total}`}…`,
    );
    this.showsProgress = true;
  };
}
