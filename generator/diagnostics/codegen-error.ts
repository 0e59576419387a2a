import type { Diagnostic } from "./diagnostics.js";

/** Bad input. Nothing was written. */
export class CodegenError extends Error {
  override readonly name: string = "CodegenError";
  /** Every error and warning that the run found. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const lines = errors.map(({ file, line, column, message }) =>
      [[file, line, column].filter(Boolean).join(":"), message].filter(Boolean).join(": "),
    );
    super(lines.join("\n"));
    this.diagnostics = diagnostics;
  }
}
