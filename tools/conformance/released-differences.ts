// Where today's runtime departs from a release's own tests, and why that breaks no program that was right.
// A run fails if a test fails in any other way, or if one of these passes after all.
import type { Release } from "./released.js";
import type { KnownFailure } from "./tally.js";

interface Difference extends Omit<KnownFailure, "subject"> {
  readonly tests: Partial<Record<Release, readonly string[]>>;
}

const inBoth = (...tests: string[]): Difference["tests"] => ({ "419d6ad": tests, "645a431": tests });

const differences: readonly Difference[] = [
  {
    tests: inBoth("submitting asks for the token each time, and says when it has expired"),
    message: /Pass a `token`/,
    because: "the token function is asked again after a 401, and this one has only two tokens to give",
  },
  {
    tests: {
      "419d6ad": ["submitting uses the caller's fetch"],
      "645a431": [
        "submitting uses the caller's fetch",
        "a store connects at its first subscriber, and follows creations and archivals",
      ],
    },
    message: /state\/ledger-end/,
    because: "it counts requests, and a new command now reads the ledger end first, to name its deduplication period",
  },
  {
    tests: { "645a431": ["A ledger is set up a change whose answer is lost is not repeated"] },
    message: /"version"/,
    because: "it counts requests, and `synchronizerId` now makes the client ask whether the node would ignore it",
  },
  {
    tests: { "645a431": ["a node that refuses while it reconnects does not settle an earlier try"] },
    message: /It succeeded/,
    because: "the command is now sent again and commits once, where its outcome stayed unknown",
  },
  {
    tests: {
      "645a431": [
        "an id that another process made gives its result, and this process's own is a duplicate",
        "the ledger's spelling of numbers and times does not hide that a command is the same",
      ],
    },
    message: /DUPLICATE_COMMAND/,
    because: "an id of four groups of digits may be the caller's own, so its repeat is now a `duplicate-command`",
  },
  {
    tests: { "645a431": ["the whole client is under 7 kB, minified and gzipped"] },
    message: /Expected: < 7000/,
    because: "that limit was lifted",
  },
  {
    tests: {
      "419d6ad": [
        "submitting a cut connection is an unknown outcome, and is not tried again",
        "submitting a gateway's time-out is an unknown outcome, and is not tried again",
      ],
    },
    message: /It succeeded/,
    because: "since 645a431 a command that committed gives its result, where its outcome stayed unknown",
  },
  {
    tests: { "419d6ad": ["reading a view that failed is an error, not a gap"] },
    message: /resolved instead of rejected/,
    because: "since 645a431 a failed view is a warning, as anyone could make a contract that hid all the others",
  },
  {
    tests: { "419d6ad": ["Maps and Sets equal Numeric keys are one key in every function"] },
    message: /"yx"/,
    because: "since 645a431 `fromListWith` has its arguments in the order of DA.Map, where they were reversed",
  },
];

export const differencesFrom = (release: Release): KnownFailure[] =>
  differences.flatMap(
    ({ tests, ...difference }) => tests[release]?.map((subject) => ({ subject, ...difference })) ?? [],
  );
