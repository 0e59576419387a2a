// An absent Optional field means None, and unknown fields are ignored. Together, these would hide a misspelt name.
import type { Members } from "./codec.js";
import { type Pass, preview, report } from "./pass.js";

/** Whether at most `edits` letters must be changed, added, dropped or swapped to turn one text into the other. */
function isWithinEdits(left: string, right: string, edits: number): boolean {
  if (left === right) return true;
  if (edits === 0) return false;
  let same = 0;
  while (left[same] === right[same]) same++;
  const skip = (inLeft: number, inRight: number): boolean =>
    isWithinEdits(left.slice(same + inLeft), right.slice(same + inRight), edits - 1);
  const isSwap = left[same] === right[same + 1] && left[same + 1] === right[same];
  return skip(1, 1) || skip(1, 0) || skip(0, 1) || (isSwap && skip(2, 2));
}

function isSpeltAlike(left: string, right: string): boolean {
  const [first, second] = [left, right].map((name) => name.toLowerCase().replace(/[-_]/g, ""));
  const length = Math.max(first.length, second.length);
  return isWithinEdits(first, second, length >= 6 ? 2 : length >= 3 ? 1 : 0);
}

/** Reports each Optional field that is absent while an unknown field of nearly the same name has a value. */
export function checkSpelling(fields: Members, from: Record<string, unknown>, pass: Pass): void {
  for (const name of Object.keys(from)) {
    if (Object.hasOwn(fields, name) || from[name] === undefined || from[name] === null) continue;
    const meant = Object.keys(fields).find(
      (field) =>
        fields[field].shape.kind === "optional" &&
        (!Object.hasOwn(from, field) || from[field] === undefined) &&
        isSpeltAlike(field, name),
    );
    if (meant)
      report(
        pass,
        meant,
        `this field is absent, and the unknown field ${preview(name)} looks like a misspelling of it`,
      );
  }
}
