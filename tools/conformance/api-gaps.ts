// Where an older release of Canton lacks what the client asks for, and what the client does about it.
// A run fails if a request departs from a release in any other way, or if one of these fits after all.
import type { ReleaseLine } from "./api.js";
import type { KnownFailure } from "./tally.js";

interface Gap extends KnownFailure {
  readonly lines: readonly ReleaseLine[];
}

const noSuchRoute = /^has no such route$/;

const gaps: readonly Gap[] = [
  {
    lines: ["3.3", "3.4"],
    subject: "POST /v2/state/active-contracts-page",
    message: noSuchRoute,
    because: "it has no pages, so a long list is read over a WebSocket",
  },
  {
    lines: ["3.3", "3.4"],
    subject: "POST /v2/parties/external/allocate",
    message: /^ignores userId$/,
    because: "it grants no right with an external party, so the client grants it in a request of its own",
  },
  {
    lines: ["3.3", "3.4"],
    subject: "POST /v2/interactive-submission/prepare",
    message: /^ignores hashingSchemeVersion$/,
    because: "it has no hashing scheme V3, which the client asks for only after a node has refused to hash a key",
  },
  {
    lines: ["3.4"],
    subject: "POST /v2/interactive-submission/executeAndWaitForTransaction",
    message: /^hashingSchemeVersion must be equal to one of the allowed values$/,
    because: "it has no hashing scheme V3, and the client sends back the scheme with which the node prepared",
  },
  {
    lines: ["3.3"],
    subject: "POST /v2/parties",
    message: /^ignores synchronizerId; ignores userId$/,
    because:
      "it allocates on its only synchronizer and grants no right, so the client checks the one and grants the other",
  },
  {
    lines: ["3.3"],
    subject: "POST /v2/packages",
    message: /^ignores \?synchronizerId; ignores \?vetAllPackages$/,
    because: "it vets each upload on all synchronizers, so the client refuses `vet: false`",
  },
  {
    lines: ["3.3"],
    subject: "GET /v2/parties",
    message: /^ignores \?filter-party$/,
    because: "it does not filter parties, so the client does",
  },
  {
    lines: ["3.3"],
    subject: "GET /v2/authenticated-user",
    message: noSuchRoute,
    because: "it does not name a token's user, so `currentUser` needs `userId`",
  },
  {
    lines: ["3.3"],
    subject: "POST /v2/commands/completions",
    message: /^requires userId$/,
    because: "it does not take the user from the token here, so to settle a lost answer the client needs `userId`",
  },
  {
    lines: ["3.3"],
    subject: "POST /v2/package-vetting/list",
    message: noSuchRoute,
    because: "it does not list what is vetted, so packages have no names, and `checkModel` compares only ids",
  },
  {
    lines: ["3.3"],
    subject: "POST /v2/interactive-submission/executeAndWaitForTransaction",
    message: noSuchRoute,
    because: "it cannot wait for a signed transaction, so `createSigningLedger` needs 3.4",
  },
];

export const gapsOf = (line: ReleaseLine): KnownFailure[] => gaps.filter(({ lines }) => lines.includes(line));
