// What Canton checks of a submission before it runs any command.
import { bodyOf, type Duration, type Submission } from "./behaviour.js";
import { parseTime } from "./clock.js";
import {
  checkContractId,
  checkLedgerString,
  checkParty,
  checkSynchronizerId,
  checkUserId,
  checkWorkflowId,
} from "./identifiers.js";
import type { StoredContract } from "./records.js";
import { invalidArgument, invalidField, missingField } from "./rejection.js";

export const microsecondsIn = ({ seconds = 0, nanos = 0 }: Partial<Duration>): bigint =>
  BigInt(seconds) * 1_000_000n + BigInt(nanos) / 1000n;

export function checkSubmission(submission: Submission): void {
  const { workflowId, userId, commandId, submissionId, actAs = [], readAs = [], synchronizerId, commands } = submission;
  if (workflowId) checkWorkflowId(workflowId);
  // A node can take the user from the token, so the want of one is for whoever reads tokens to refuse.
  if (userId) checkUserId(userId);
  checkLedgerString("command_id", commandId);
  if (submissionId) checkLedgerString("submission_id", submissionId);
  [...actAs, ...readAs].forEach(checkParty);
  if (actAs.length === 0) throw missingField("party or act_as");
  if (synchronizerId) checkSynchronizerId("synchronizer_id", synchronizerId);
  if (commands.length === 0) throw missingField("commands");
  for (const { contractId } of commands.map(bodyOf)) if (contractId !== undefined) checkContractId(contractId);
}

export function ledgerTimeOf({ minLedgerTimeAbs, minLedgerTimeRel }: Submission, now: bigint): bigint {
  if (minLedgerTimeAbs && minLedgerTimeRel)
    throw invalidArgument("min_ledger_time_abs cannot be specified at the same time as min_ledger_time_rel");
  if (!minLedgerTimeAbs) return now + microsecondsIn(minLedgerTimeRel ?? {});
  const least = parseTime(minLedgerTimeAbs);
  if (least === undefined) throw invalidField("min_ledger_time_abs", `${JSON.stringify(minLedgerTimeAbs)} is no time`);
  return least > now ? least : now;
}

/** The ledger holds every contract that it could be shown, so a blob need only name one. */
export const blobOf = ({ contractId }: StoredContract): string => btoa(contractId);

function contractIdIn(blob: string): string {
  if (!blob) throw missingField("DisclosedContract.createdEventBlob");
  try {
    const contractId = atob(blob);
    checkContractId(contractId);
    return contractId;
  } catch {
    throw invalidArgument("Unable to decode disclosed contract event payload: it is no blob of this ledger.");
  }
}

/** The ids of the disclosed contracts. What a disclosure says beside its blob must agree with the blob. */
export function checkDisclosures(
  { disclosedContracts = [] }: Submission,
  contracts: ReadonlyMap<string, StoredContract>,
): string[] {
  return disclosedContracts.map(({ createdEventBlob, ...claims }) => {
    const contractId = contractIdIn(createdEventBlob);
    const check = (field: string, claimed: string | undefined, actual: string | undefined): void => {
      if (!claimed || !actual || claimed === actual) return;
      const decoded = `${field} from decoded DisclosedContract.created_event_blob (${actual})`;
      throw invalidArgument(`Mismatch between DisclosedContract.${field} (${claimed}) and ${decoded}`);
    };
    if (claims.templateId?.startsWith("#")) throw invalidField("package_id", "A disclosure names its package by id.");
    if (claims.synchronizerId) checkSynchronizerId("DisclosedContract.synchronizer_id", claims.synchronizerId);
    check("contract_id", claims.contractId, contractId);
    check("template_id", claims.templateId, contracts.get(contractId)?.template.idWithPackageId);
    return contractId;
  });
}
