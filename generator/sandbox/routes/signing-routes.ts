// The routes that prepare a transaction for an outside key, and execute it.
import type { Submission } from "../../runtime/memory/behaviour.js";
import { parseTime, timeText } from "../../runtime/memory/clock.js";
import type { Participant } from "../../runtime/memory/participant.js";
import { everythingOf } from "../../runtime/memory/reader.js";
import type { StoredTransaction } from "../../runtime/memory/records.js";
import { transactionWriter } from "../../runtime/memory/updates.js";
import type { Accounts } from "../accounts/accounts.js";
import type { Caller } from "../accounts/caller.js";
import { toBase64, uuid } from "../bytes.js";
import { SignedCommands } from "../signing/signed-commands.js";
import type { Scheme } from "../signing/transaction-hash.js";
import { checkPrefetchedKeys } from "./command-routes.js";
import { signature } from "./external-party-routes.js";
import { changesIn, requireReading } from "./formats.js";
import { commandMembers, duration, period, transactionFormat } from "./ledger-shapes.js";
import { invalidField, Rejection, unsupported } from "../refusals.js";
import { type Routes, withBody } from "./route.js";
import * as shapes from "./shapes.js";
import { bytes, empty, list, oneOf, optional, type Read, record, some, someFlag, text, wrapped } from "./shapes.js";

const schemePrefix = "HASHING_SCHEME_VERSION_";

const scheme: shapes.Shape<Scheme> = (json, path) => {
  const name = shapes.named(...["UNSPECIFIED", "V2", "V3", "V4"].map((end) => schemePrefix + end))(json, path);
  if (name.endsWith("UNSPECIFIED")) throw invalidField("hashing_scheme_version", "Unspecified version");
  if (name.endsWith("4")) throw unsupported(name);
  return name.endsWith("2") ? 2 : 3;
};

const minLedgerTime = optional(
  record({
    time: optional(
      oneOf({ MinLedgerTimeAbs: wrapped(shapes.time), MinLedgerTimeRel: wrapped(duration), Empty: empty }),
    ),
  }),
);

const preparation = record({
  ...commandMembers,
  // Canton requires these two, though its description of the API does not.
  synchronizerId: text,
  packageIdSelectionPreference: list(text),
  minLedgerTime,
  maxRecordTime: optional(shapes.time),
  verboseHashing: someFlag,
  estimateTrafficCost: optional(record({ disabled: someFlag })),
  hashingSchemeVersion: optional(scheme),
});

const execution = record({
  preparedTransaction: bytes,
  partySignatures: record({ signatures: some(record({ party: text, signatures: some(signature) })) }),
  deduplicationPeriod: period,
  submissionId: text,
  userId: optional(text),
  hashingSchemeVersion: scheme,
  minLedgerTime,
  transactionFormat,
});

const leastTimeOf = (given: Read<typeof minLedgerTime>): Partial<Submission> => ({
  minLedgerTimeAbs: given?.time?.MinLedgerTimeAbs?.value,
  minLedgerTimeRel: given?.time?.MinLedgerTimeRel?.value,
});

function committed(outcome: StoredTransaction | Rejection): StoredTransaction {
  if (outcome instanceof Rejection) throw outcome;
  return outcome;
}

export function signingRoutes(participant: Participant, accounts: Accounts): Routes {
  const signed = new SignedCommands(participant, accounts);

  const prepare = withBody(preparation, ({ body, caller }) => {
    const { hashingSchemeVersion: version = 2, maxRecordTime } = body;
    const submission = { ...body, ...leastTimeOf(body.minLedgerTime), userId: caller.userFor(body.userId) };
    caller.require("read", [...body.actAs, ...(body.readAs ?? [])]);
    checkPrefetchedKeys(participant, body);
    const latest = maxRecordTime === undefined ? undefined : parseTime(maxRecordTime);
    const { message, hash } = signed.prepare(submission as Submission, version, latest);
    const noTraffic = {
      estimationTimestamp: timeText(participant.state.clock.now()),
      confirmationRequestTrafficCostEstimation: 0,
      confirmationResponseTrafficCostEstimation: 0,
      totalTrafficCostEstimation: 0,
    };
    return {
      preparedTransaction: toBase64(message),
      preparedTransactionHash: toBase64(hash),
      hashingSchemeVersion: `${schemePrefix}V${version}`,
      hashingDetails: body.verboseHashing ? "Verbose hashing is disabled on this participant." : null,
      costEstimation: body.estimateTrafficCost?.disabled ? null : noTraffic,
    };
  });

  const execute = (body: Read<typeof execution>, caller: Caller): StoredTransaction | Rejection => {
    const userId = caller.userFor(body.userId);
    const prepared = signed.find(body.preparedTransaction);
    caller.require("execute", prepared.transaction.actAs);
    return signed.execute(prepared, {
      ...leastTimeOf(body.minLedgerTime),
      userId,
      submissionId: body.submissionId || uuid(),
      deduplicationPeriod: body.deduplicationPeriod,
      scheme: body.hashingSchemeVersion,
      signatures: body.partySignatures.signatures,
    });
  };

  return {
    "POST interactive-submission/prepare": prepare,
    "POST interactive-submission/execute": withBody(execution, ({ body, caller }) => (execute(body, caller), {})),
    "POST interactive-submission/executeAndWait": withBody(execution, ({ body, caller }) => {
      const { updateId, offset } = committed(execute(body, caller));
      return { updateId, completionOffset: offset };
    }),
    "POST interactive-submission/executeAndWaitForTransaction": withBody(execution, ({ body, caller }) => {
      requireReading(caller, body.transactionFormat?.eventFormat);
      const { actAs } = signed.find(body.preparedTransaction).transaction;
      const write = transactionWriter(participant, (body.transactionFormat ?? changesIn(everythingOf(actAs))) as never);
      return { transaction: write(committed(execute(body, caller))) };
    }),
  };
}
