// What we are known to get wrong, with one list for each row of the table.
// A run fails if any other subject fails, if one of these fails in another way, or if one of these passes.
import type { KnownFailure } from "./tally.js";

export const embeddedSourceFailures: readonly KnownFailure[] = ["0.13.13", "0.13.14", "0.13.15"].map((sdk) => ({
  subject: `dazl-client/_fixtures/archives/${sdk}/Test.dar`,
  message: /^they differ only in the argument of Archive$/,
  because: "its SDK gave Archive the argument Unit, not an empty record; both are {} on the wire",
}));

export const builtIdFailures: readonly KnownFailure[] = [];

export const upgradeVerdictFailures: readonly KnownFailure[] = [
  {
    subject: "CannotUpgradeView",
    message: /^we say true/,
    because: "the compiler refuses it for the type of an expression, and we do not check the types of expressions",
  },
];

export const frontEndFailures: readonly KnownFailure[] = [
  {
    subject: "src/pages/notifications/Notifications.tsx",
    message: /^it only casts choices to those of other templates$/,
    because: "it casts choices to those of other templates, which @daml/types itself forbids",
  },
];
