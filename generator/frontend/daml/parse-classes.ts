// Classes and instances. Only a class's name and an instance of Serializable matter.
import type { TokenCursor } from "./cursor.js";
import { skipContext } from "./parse-data.js";
import { parseDeclaredName } from "./parse-types.js";
import { skipCode, skipType } from "./skip.js";
import type { Declaration } from "./syntax.js";

const familyKeywords = ["data", "newtype", "type"];

/** Whether the `data` or `type` at the cursor is `Name parameters =`, as a type of the module would be. */
function definesType(cursor: TokenCursor): boolean {
  let ahead = 2;
  while (cursor.at(ahead).kind === "lower" && !cursor.at(ahead).startsLine) ahead++;
  return cursor.at(1).kind === "upper" && cursor.at(ahead).text === "=";
}

/** The members may be associated types. Each has an argument, and only TypeFamilies lets one be defined. */
function skipMembers(cursor: TokenCursor, hasFamilies: boolean, allowed: readonly string[] = []): void {
  if (!cursor.is("where")) return;
  const isOwnType = ({ text }: { text: string }): boolean =>
    familyKeywords.includes(text) && definesType(cursor) && (!hasFamilies || cursor.at(2).text === "=");
  skipCode(cursor, isOwnType, [...allowed, ...familyKeywords, ...(hasFamilies ? ["instance", "deriving"] : [])]);
  // It stopped before a type of the module, which this reports.
  skipCode(cursor);
}

export function parseClass(cursor: TokenCursor, hasFamilies: boolean): Declaration | undefined {
  const start = cursor.index;
  cursor.next();
  skipContext(cursor, ["where"]);
  const head = cursor.index;
  const declared = cursor.peek()?.kind === "upper" && parseDeclaredName(cursor, start, "the class's name");
  cursor.index = head;
  skipType(cursor, ["where", "|"]);
  if (cursor.accept("|")) {
    do skipType(cursor, ["where", ","]);
    while (cursor.accept(","));
  }
  skipMembers(cursor, hasFamilies, [":"]);
  return declared ? { kind: "other", ...declared } : undefined;
}

/** Skips an instance, and returns the type that it makes Serializable, if any. */
export function skipInstance(cursor: TokenCursor, hasFamilies: boolean): string | undefined {
  if (cursor.accept("deriving")) {
    if (cursor.accept("via")) skipType(cursor, ["instance"]);
    else ["stock", "newtype", "anyclass"].some((strategy) => cursor.accept(strategy));
  }
  cursor.expect("instance", "A `deriving` clause must be indented under its type.");
  skipContext(cursor, ["where"]);
  const subject = cursor.at(0).text === "Serializable" ? cursor.at(cursor.at(1).text === "(" ? 2 : 1).text : undefined;
  skipType(cursor, ["where"]);
  skipMembers(cursor, hasFamilies);
  return subject;
}
