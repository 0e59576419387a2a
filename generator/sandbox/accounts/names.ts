// What Canton takes as the name of a party or a synchronizer.
import { checkParty, checkSynchronizerId } from "../../runtime/memory/identifiers.js";
import { invalidArgument, Rejection } from "../refusals.js";

const longestHint = 185;

export function checkHint(hint: string): string {
  checkParty(hint);
  if (hint.includes("::")) throw invalidArgument(`Invalid party ID: String contains reserved delimiter \`::\`.`);
  if (hint.length > longestHint) throw invalidArgument(`Invalid party ID: it is over ${longestHint} characters long.`);
  return hint;
}

/** The one that was named, or else the only one. `code` is that of the refusal where there are several. */
export function chosenSynchronizer(all: readonly string[], named: string | undefined, code: string): string {
  if (!named && all.length > 1) throw new Rejection(code, 9, "The participant is connected to multiple synchronizers.");
  if (named) checkSynchronizerId("synchronizer_id", named);
  if (named && !all.includes(named))
    throw new Rejection(
      "NOT_CONNECTED_TO_SYNCHRONIZER",
      9,
      `This participant is not connected to synchronizer ${named}.`,
    );
  return named || all[0];
}
