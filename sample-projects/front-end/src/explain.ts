import { isLedgerError } from "@daml.js/model/runtime/ledger";

export function explain(problem: unknown): string {
  if (!isLedgerError(problem)) return problem instanceof Error ? problem.message : String(problem);
  switch (problem.kind) {
    case "contract-not-found":
      return "It was already settled or withdrawn.";
    case "missing-authorization":
    case "permission-denied":
      return "You may not do that.";
    case "token-expired":
      return "The ledger wants a valid access token. Sign in below.";
    case "unknown-outcome":
      return "No answer came, so it may have gone through. Check the list before you try again.";
    case "connection":
      return "The ledger cannot be reached.";
    default:
      return `The ledger refused: ${problem.modelMessage ?? problem.detail?.cause ?? problem.message}`;
  }
}
