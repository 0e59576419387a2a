// Spoils commands as a faulty codec would, to show that the checks notice.
import type { Command } from "../../../dist/runtime/core/commands.js";
import type { AnyCodec } from "../../../dist/runtime/core/codec.js";
import { codeOf } from "./refusals.js";
import { Difference } from "./values.js";

type Fields = Record<string, unknown>;

/** Changes the JSON of the payload or, if the command has one, of the choice's argument. */
export type Spoiler = (fields: Fields) => Fields;

export function spoilt(command: Command, spoil?: Spoiler): Command {
  if (!spoil) return command;
  const [[kind, body]] = Object.entries(command);
  const part = "choiceArgument" in body ? "choiceArgument" : "createArguments";
  return { [kind]: { ...body, [part]: spoil(body[part]) } } as Command;
}

/** Misspells the name of the last field, or adds a field to a record that has none. */
export const wrongName: Spoiler = (fields) => {
  const entries = Object.entries(fields);
  const [name, value] = entries.pop() ?? ["", true];
  return Object.fromEntries([...entries, [`${name}Misspelt`, value ?? true]]);
};

/** Changes a Text, which the ledger has no reason to refuse. There is none for a record without such a field. */
export function wrongText({ shape }: AnyCodec): Spoiler | undefined {
  const members = "members" in shape ? Object.entries(shape.members()) : [];
  const [name] = members.find(([, member]) => member.shape.kind === "text") ?? [];
  return name === undefined ? undefined : (fields) => ({ ...fields, [name]: `${fields[name]}0` });
}

/** `check` must fail as it would for a faulty codec: by a refusal that the ledger explains, or by a changed value. */
export async function assertNoticed(check: () => Promise<unknown>): Promise<void> {
  try {
    await check();
  } catch (thrown) {
    if (thrown instanceof Difference || codeOf(thrown)) return;
    throw thrown;
  }
  throw new Error("the check passed");
}
