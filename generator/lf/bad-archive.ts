import { type DiagnosticCode, error, Failure } from "../diagnostics/diagnostics.js";

/** The failure of a reader that does not know the file's name. `archiveFailure` adds it. */
export const badArchive = (message: string, code: DiagnosticCode = "BAD_ARCHIVE"): Failure =>
  new Failure(error(code, message));

/** Shows text from an archive in a message: on one line, and not too long. */
export const quote = (text: string): string => JSON.stringify(text.length > 160 ? `${text.slice(0, 160)}…` : text);
