import { listOf, optionalOf } from "../../engine/values/build.js";
import { asText, fieldOf, findField } from "../../engine/values/expect.js";
import { Party, type Value } from "../../engine/values/values.js";
import { RequestRefused } from "../errors.js";
import type { Handler } from "./request.js";

/** The numbers of Java's `Random` with the seed 0, so that the first Alice is `Alice-d4d95138`, as in Daml Studio. */
export function* partySuffixes(): Generator<string, never> {
  const multiplier = 0x5deece66dn;
  const next = (seed: bigint): bigint => BigInt.asUintN(48, seed * multiplier + 11n);
  for (let seed = multiplier; ;) {
    seed = next(next(seed));
    yield (seed >> 16n).toString(16).padStart(8, "0");
  }
}

/** The hints to try in turn. Since Daml 3.3 a name gets a suffix, and before that it got a number if it was taken. */
function* hintsFor(payload: Value, suffixes: Iterator<string, never>): Generator<string> {
  const hint = asText(fieldOf(payload, "idHint"));
  const requested = findField(payload, "requestedName");
  const name = asText(requested ?? fieldOf(payload, "displayName"));
  if (hint !== "") {
    if (requested !== undefined && name !== "" && name !== hint)
      throw new RequestRefused(`The party's name '${name}' differs from its id hint '${hint}'.`);
    yield hint;
    throw new RequestRefused(`Tried to allocate a party that already exists: ${hint}`);
  }
  for (let count = 0; ; count++)
    yield (name || "party") + (requested === undefined ? count || "" : `-${suffixes.next().value}`);
}

export const allocateParty: Handler = ({ payload }, run) => {
  const hints = hintsFor(payload, run.partySuffixes);
  for (;;) {
    const hint: string = hints.next().value;
    if (!/^[\w:\- ]{1,255}$/.test(hint))
      throw new RequestRefused(`'${hint}' is no valid party. Use up to 255 letters, digits, spaces, ':', '-' and '_'.`);
    const party = run.host.allocateParty(hint);
    if (party === undefined) continue;
    const displayName = findField(payload, "displayName");
    if (displayName !== undefined) run.displayNames.set(party, asText(displayName));
    return new Party(party);
  }
};

export const listKnownParties: Handler = (_, { state, library, displayNames }) =>
  listOf(
    [...state.parties].map((id) =>
      library.record("PartyDetails", {
        party: new Party(id),
        displayName: optionalOf(displayNames.get(id)),
        isLocal: true,
      }),
    ),
  );
