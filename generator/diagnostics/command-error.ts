// The union of `DiagnosticCode` is closed, so the commands that run Daml have codes and an error of their own.
import type { Diagnostic, Location } from "./diagnostics.js";

/** Each code is described in docs/reference/errors.md. */
export type CommandCode =
  "CANNOT_LISTEN" | "INIT_FAILED" | "NO_DAR" | "NO_SCRIPT" | "PACKAGE_CONFLICT" | "SCRIPT_INPUT" | "STALE_DAR";

export interface CommandDiagnostic extends Omit<Diagnostic, "code"> {
  readonly code: Diagnostic["code"] | CommandCode;
}

export function commandProblem(
  code: CommandDiagnostic["code"],
  message: string,
  at?: Location,
  hint?: string,
): CommandDiagnostic {
  return { severity: "error", code, message, ...at, hint };
}

/** Bad input to a command that runs Daml. */
export class CommandError extends Error {
  override readonly name: string = "CommandError";

  constructor(readonly diagnostics: readonly CommandDiagnostic[]) {
    super(
      diagnostics
        .map(({ file, message, hint }) => [file, message].filter(Boolean).join(": ") + (hint ? `. ${hint}` : ""))
        .join("\n"),
    );
  }
}
