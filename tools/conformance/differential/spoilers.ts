// Ways to spoil a command that would pass. Canton decides whether the result is still allowed.
import type { CommandBody } from "../../../dist/runtime/memory/behaviour.js";
import { contractIds } from "./compare.js";
import type { Attempt, Session, WireCommand } from "./session.js";

/** It gives nothing where it does not apply. */
type Spoiler = (attempt: Attempt, session: Session) => Attempt | undefined;

const timePattern = /\b(19[6-9]\d|2\d{3})-\d\d-\d\dT\d\d:\d\d:\d\d(?=(\.\d+)?Z)/g;

/** Moves each time by whole seconds. The first and the last of all times, which mean "never", stay. */
export const shiftTimes = (json: string, seconds: number): string =>
  json.replace(timePattern, (time) => new Date(Date.parse(`${time}Z`) + seconds * 1000).toISOString().slice(0, -5));

const edited = (attempt: Attempt, edit: (json: string) => string): Attempt | undefined => {
  const json = JSON.stringify(attempt.commands);
  const after = edit(json);
  return after === json ? undefined : { ...attempt, commands: JSON.parse(after) };
};

/** Replaces one of the matches in the commands' JSON. */
function replacing(pattern: RegExp, by: (match: string, session: Session) => string | undefined): Spoiler {
  return (attempt, session) =>
    edited(attempt, (json) => {
      const match = session.stage.random.pick([...json.matchAll(pattern)]);
      if (!match) return json;
      return (
        json.slice(0, match.index) + (by(match[0], session) ?? match[0]) + json.slice(match.index + match[0].length)
      );
    });
}

/** Changes the payload or the argument of the first command. */
function changingFields(change: (fields: Record<string, unknown>) => object): Spoiler {
  return (attempt) => {
    const [[kind, body]] = Object.entries(attempt.commands[0]);
    const name = "createArguments" in body ? "createArguments" : "choiceArgument";
    const command: WireCommand = { [kind]: { ...body, [name]: change(body[name] as never) } as CommandBody };
    return JSON.stringify(command) === JSON.stringify(attempt.commands[0])
      ? undefined
      : { ...attempt, commands: [command] };
  };
}

const partyIds = /(?<=")[\w-]+::1220[\da-f]{64}(?=")/g;
const anyParty = ({ stage }: Session): string => stage.random.pick([...stage.parties.slice(0, 5), stage.stranger]);

function without<Item>(items: readonly Item[], { stage }: Session): Item[] {
  const dropped = stage.random.below(items.length);
  return items.filter((_, index) => index !== dropped);
}

/** Each has a weight, which is how often it is picked. */
const spoilers: readonly (readonly [name: string, weight: number, Spoiler])[] = [
  [
    "a submitter dropped",
    8,
    (attempt, session) =>
      attempt.actAs.length > 1 ? { ...attempt, actAs: without(attempt.actAs, session) } : undefined,
  ],
  [
    "a submitter swapped",
    5,
    (attempt, session) => ({ ...attempt, actAs: [...without(attempt.actAs, session), anyParty(session)] }),
  ],
  [
    "the submitters only read",
    5,
    (attempt, session) => ({ ...attempt, actAs: [anyParty(session)], readAs: [...attempt.actAs, ...attempt.readAs] }),
  ],
  [
    "hidden from a stranger",
    2,
    (attempt, { stage }) => ({ ...attempt, actAs: [stage.stranger], readAs: [], disclosed: [] }),
  ],
  [
    "a reader dropped",
    6,
    (attempt, session) =>
      attempt.readAs.length > 0 ? { ...attempt, readAs: without(attempt.readAs, session) } : undefined,
  ],
  [
    "a disclosure left out",
    10,
    (attempt, session) =>
      attempt.disclosed.length > 0 ? { ...attempt, disclosed: without(attempt.disclosed, session) } : undefined,
  ],
  ["a party in a value swapped", 6, replacing(partyIds, (_, session) => anyParty(session))],
  ["an unallocated party", 1, replacing(partyIds, (party) => `ghost${party.slice(party.indexOf("::"))}`)],
  ["a party without its namespace", 1, replacing(partyIds, (party) => party.slice(0, party.indexOf("::")))],
  [
    "an unallocated submitter",
    1,
    (attempt, { stage }) => {
      const ghost = `ghost${stage.stranger}`;
      return {
        ...attempt,
        actAs: stage.random.pick([
          [ghost, ...attempt.actAs],
          [...attempt.actAs, ghost],
        ]),
      };
    },
  ],
  [
    "each disclosure twice",
    1,
    (attempt) =>
      attempt.disclosed.length > 0
        ? { ...attempt, disclosed: [...attempt.disclosed, ...attempt.disclosed] }
        : undefined,
  ],
  [
    "another contract",
    8,
    replacing(contractIds, (_, { stage, active }) => stage.random.pick(active.slice(-12))?.contractId),
  ],
  [
    "an archived contract",
    4,
    replacing(contractIds, (_, { stage, archived }) => stage.random.pick([...archived].slice(-12))),
  ],
  ["a contract id without its suffix", 1, replacing(contractIds, (id) => id.slice(0, 66))],
  ["a contract id of no known version", 1, replacing(contractIds, (id) => `${id.slice(0, 66)}ff${id.slice(68)}`)],
  ["each command twice", 3, (attempt) => ({ ...attempt, commands: [...attempt.commands, ...attempt.commands] })],
  ["a deadline passed", 6, (attempt) => edited(attempt, (json) => shiftTimes(json, -1000 * 24 * 3600))],
  [
    "another amount",
    5,
    replacing(/(?<=")\d+\.\d+(?=")/g, (_, { stage }) =>
      stage.random.pick(["0.0", "-1.0", "9999999999999999999999999999.0", "0.00000000001"]),
    ),
  ],
  [
    "a value of another kind",
    2,
    replacing(/(?<=[:[])"[^"#:\\]*"(?=[,}\]])/g, (_, { stage }) =>
      stage.random.pick(["null", "1", "true", "[]", "{}", '"?"', '"\\u0000"']),
    ),
  ],
  ["a field too many", 1, changingFields((fields) => ({ ...fields, surplus: "1" }))],
  ["a field too few", 1, changingFields((fields) => Object.fromEntries(Object.entries(fields).slice(1)))],
];

const weighted = spoilers.flatMap((spoiler) => Array.from({ length: spoiler[1] }, () => spoiler));

export async function sendSpoiled(session: Session, probe: string, attempt: Attempt): Promise<void> {
  for (;;) {
    const [name, , spoil] = session.stage.random.pick(weighted);
    const spoiled = spoil(attempt, session);
    if (spoiled) return void (await session.send(`${probe}, ${name}`, spoiled));
  }
}
