import { type DiagnosticCode, error, Failure } from "../../diagnostics/diagnostics.js";

/** The same as `badArchive`, for the loader. */
export class Refusal extends Failure {
  constructor(message: string, code: DiagnosticCode) {
    super(error(code, message));
  }
}
