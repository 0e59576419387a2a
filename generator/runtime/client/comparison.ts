// Whether a transaction came from these very commands, and not from others that had the same id.
import type { AnyCodec } from "../core/codec.js";
import { typeOfCommand } from "../core/commands.js";
import type { CreatedEvent } from "../core/events.js";
import { isSameValue } from "./canonical.js";
import { everythingOf, readersOf } from "./formats.js";
import { eventsOf } from "./look-up.js";
import type { Transaction } from "./messages.js";
import { bodyOf, type CommandBody, rootsOf } from "./results.js";
import type { Submission } from "./submission.js";

/** It is `unsure` where a difference may be one of spelling only, or where a key can no longer be read. */
export type Likeness = "same" | "other" | "unsure";

type ValueName = "createArguments" | "choiceArgument" | "contractKey";

/** A command that other code made, or that has been through JSON, has none. */
function codecsOf(body: CommandBody): Record<ValueName, AnyCodec | undefined> | undefined {
  const type = typeOfCommand(body) as (AnyCodec & { key?: AnyCodec }) | undefined;
  const choice = type?.[body.choice as never] as { argument?: AnyCodec } | undefined;
  return type && { createArguments: type, choiceArgument: choice?.argument, contractKey: type.key };
}

/** `Module:Name`, without the package. */
const entityOf = (templateId = ""): string => templateId.slice(templateId.indexOf(":") + 1);

/** A command names a package by `#name` or by id. An event has the id of the version that ran, and the name. */
function isOfTemplate({ templateId = "" }: CommandBody, event: CreatedEvent): boolean {
  if (templateId === event.templateId) return true;
  const isNamesake = entityOf(templateId) === entityOf(event.templateId);
  const [sentPackage] = templateId.split(":");
  if (!sentPackage.startsWith("#")) return isNamesake && event.templateId.startsWith("#");
  return isNamesake && (!event.packageName || sentPackage === `#${event.packageName}`);
}

/** An exercise does not show the key by which its contract was found, but the contract's creation does. */
async function keyOf(submission: Submission, transaction: Transaction, contractId: string): Promise<unknown> {
  const { ledger, envelope, signal } = submission;
  const own = transaction.events.find(({ CreatedEvent }) => CreatedEvent?.contractId === contractId);
  if (own) return own.CreatedEvent!.contractKey;
  const { created } = await eventsOf(ledger, contractId, everythingOf(readersOf(envelope, {})), signal);
  return created?.createdEvent.contractKey;
}

export async function compareWith(submission: Submission, transaction: Transaction): Promise<Likeness> {
  const roots = rootsOf(transaction);
  let likeness: Likeness = "same";
  for (const body of submission.envelope.commands.map(bodyOf)) {
    const codecs = codecsOf(body);
    const values: [name: ValueName, shown: unknown][] = [];
    let { contractId } = body;

    if ("createArguments" in body) {
      const created = roots.shift()?.CreatedEvent;
      if (!created || !isOfTemplate(body, created)) return "other";
      values.push(["createArguments", created.createArgument]);
      contractId = created.contractId;
    }
    if ("choice" in body) {
      const exercised = roots.shift()?.ExercisedEvent;
      if (!exercised || exercised.choice !== body.choice) return "other";
      if (entityOf(exercised.interfaceId || exercised.templateId) !== entityOf(body.templateId)) return "other";
      values.push(["choiceArgument", exercised.choiceArgument]);
      if ("contractKey" in body) {
        if (body.templateId?.startsWith("#") && !isOfTemplate(body, exercised)) return "other";
        const key = await keyOf(submission, transaction, exercised.contractId);
        if (key === undefined) likeness = "unsure";
        else values.push(["contractKey", key]);
      } else if (exercised.contractId !== contractId) return "other";
    }

    const { dialect } = submission.ledger;
    if (values.every(([name, shown]) => isSameValue(codecs?.[name], body[name], shown, dialect))) continue;
    if (codecs) return "other";
    likeness = "unsure";
  }
  return roots.length > 0 ? "other" : likeness;
}
