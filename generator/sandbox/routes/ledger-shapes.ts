// The shapes of the requests that submit commands and read the ledger.
import type { Duration } from "../../runtime/memory/behaviour.js";
import { invalidArgument, invalidField, Malformed, missingField } from "../refusals.js";
import {
  type Shape,
  damlValue,
  dictionary,
  empty,
  integer,
  list,
  named,
  oneOf,
  optional,
  orElse,
  record,
  refused,
  some,
  someFlag,
  someInteger,
  someText,
  text,
  time,
  wrapped,
} from "./shapes.js";

const identifier: Shape<string> = (json, path) => {
  const id = text(json, path);
  if (id.split(":").length !== 3) throw new Malformed("body", `Expected PACKAGE:MODULE:ENTITY at '${path}'`);
  return id;
};

const passes: Shape<number> = (json, path) => {
  const count = integer(json, path);
  if (count < 1) throw invalidArgument(`taps_max_passes must be strictly positive, but got ${count}.`);
  return count;
};

const creation = { templateId: identifier, createArguments: damlValue };
const choice = { templateId: identifier, choice: text, choiceArgument: damlValue };

const command = oneOf({
  CreateCommand: record(creation),
  ExerciseCommand: record({ ...choice, contractId: text }),
  ExerciseByKeyCommand: record({ ...choice, contractKey: damlValue }),
  CreateAndExerciseCommand: record({ ...creation, ...choice }),
});

/** Protobuf's own limit is 10,000 years. */
const longestSeconds = 315_576_000_000;

export const duration: Shape<Duration> = (json, path) => {
  const { seconds, nanos } = record({ seconds: someInteger, nanos: someInteger })(json, path);
  if (Math.abs(seconds) > longestSeconds || Math.abs(nanos) >= 1e9) throw invalidField(path, "It is out of range");
  return { seconds, nanos };
};

export const period = oneOf({
  DeduplicationDuration: wrapped(duration),
  DeduplicationOffset: wrapped(integer),
  Empty: empty,
});

const disclosedContract = record({
  templateId: optional(text),
  contractId: someText,
  createdEventBlob: someText,
  synchronizerId: someText,
});

/** What a submission has in common with a request to prepare one. */
export const commandMembers = {
  commands: list(command),
  commandId: text,
  actAs: list(text),
  userId: optional(text),
  readAs: optional(list(text)),
  disclosedContracts: optional(list(disclosedContract)),
  synchronizerId: optional(text),
  packageIdSelectionPreference: optional(list(text)),
  // These two only tune how Canton gets to the same result.
  prefetchContractKeys: optional(list(record({ templateId: identifier, contractKey: damlValue }))),
  tapsMaxPasses: optional(passes),
};

export const commands = record({
  ...commandMembers,
  workflowId: optional(text),
  submissionId: optional(text),
  deduplicationPeriod: optional(period),
  minLedgerTimeAbs: optional(time),
  minLedgerTimeRel: optional(duration),
});

const typeId: Shape<string> = (json, path) => {
  if (!json) throw missingField(path.split(".").at(-1)!);
  return identifier(json, path);
};

const withBlob = { includeCreatedEventBlob: someFlag };

const identifierFilter = oneOf({
  TemplateFilter: wrapped(record({ templateId: typeId, ...withBlob })),
  InterfaceFilter: wrapped(record({ interfaceId: typeId, includeInterfaceView: someFlag, ...withBlob })),
  WildcardFilter: wrapped(record(withBlob)),
  Empty: empty,
});

const filters = record({ cumulative: some(record({ identifierFilter: orElse(identifierFilter, { Empty: {} }) })) });

const byParty = { filtersByParty: orElse(dictionary(filters), {}), filtersForAnyParty: optional(filters) };

export const eventFormat = optional(record({ ...byParty, verbose: someFlag }));

export const transactionFormat = optional(
  record({
    eventFormat,
    transactionShape: named(
      "TRANSACTION_SHAPE_UNSPECIFIED",
      "TRANSACTION_SHAPE_ACS_DELTA",
      "TRANSACTION_SHAPE_LEDGER_EFFECTS",
    ),
  }),
);

export const updateFormat = optional(
  record({ includeTransactions: transactionFormat, includeReassignments: eventFormat, includeTopologyEvents: refused }),
);

/** What came before the formats, and still works in their place. */
const olderFilter = { filter: optional(record(byParty)), verbose: someFlag };

export const updatesRequest = record({
  beginExclusive: someInteger,
  endInclusive: optional(integer),
  updateFormat,
  descendingOrder: someFlag,
  ...olderFilter,
});

export const contractsRequest = record({
  activeAtOffset: someInteger,
  eventFormat,
  streamContinuationToken: optional(text),
  ...olderFilter,
});

export const contractsPageRequest = record({
  activeAtOffset: optional(integer),
  eventFormat,
  maxPageSize: optional(integer),
  pageToken: optional(text),
});

export const completionsRequest = record({ userId: someText, parties: some(text), beginExclusive: someInteger });
