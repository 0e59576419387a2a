import { isLedgerError } from "@daml.js/model/runtime/ledger";

export function explain(problem: unknown): string {
  if (!isLedgerError(problem)) return String(problem);
  switch (problem.kind) {
    case "missing-authorization":
      return `You may not do that. The ledger says: ${problem.detail.cause}`;
    case "assertion-failed":
      return `The model refused. The ledger says: ${problem.detail.cause}`;
    case "contract-not-found":
      return "That invoice is gone.";
    case "unknown-outcome":
      return "No answer came. Check the table before you try again.";
    default:
      return problem.message;
  }
}
