import type { DiagnosticCode } from "../../diagnostics/diagnostics.js";

/** What is wrong with an archive. Whoever knows the file's name turns it into a diagnostic. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly code: DiagnosticCode = "BAD_ARCHIVE",
  ) {
    super(message);
  }
}

/** Shows text from an archive in a message: on one line, and not too long. */
export const quote = (text: string): string => JSON.stringify(text.length > 160 ? `${text.slice(0, 160)}…` : text);
