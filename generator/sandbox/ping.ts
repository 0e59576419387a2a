// Every Canton node has the template Ping, and the wallet SDK sends it as a first command. No DAR of it is shipped.
import type { Codec } from "../runtime/core/codec.js";
import { emptyRecord, record, type RecordDefinition } from "../runtime/core/data.js";
import { Party, Text, Unit } from "../runtime/core/scalars.js";
import { template } from "../runtime/core/templates.js";
import type { TemplateRules } from "../runtime/memory/rules.js";

const module = "canton-builtin-admin-workflow-ping:Canton.Internal.Ping";
const templateId = `#${module}:Ping`;

const recordOf = (name: string, fields: Record<string, Codec<string>>): RecordDefinition => ({
  name: `${module}:${name}`,
  fields: () => fields,
  convert: (members, from, pass) =>
    Object.fromEntries(Object.keys(fields).map((field) => [field, members[field].convert(from[field], pass, field)])),
});

const closing = <Argument>(argument: Codec<Argument>) =>
  ({ consuming: true, argument: () => argument, result: () => Unit }) as const;

const partyIn = (json: unknown, field: string): string[] => [(json as Record<string, string>)[field]];

export const pingRules = (): { templateId: string; rules: TemplateRules } => ({
  templateId,
  rules: {
    generated: template({
      templateId,
      ...recordOf("Ping", { id: Text, initiator: Party, responder: Party }),
      choices: {
        Archive: closing(emptyRecord("daml-stdlib:DA.Internal.Template:Archive")),
        Respond: closing(emptyRecord(`${module}:Respond`)),
        AbortPing: closing(record(recordOf("AbortPing", { anyone: Party }))),
      },
    }),
    signatories: (ping) => partyIn(ping, "initiator"),
    observers: (ping) => partyIn(ping, "responder"),
    choices: {
      Respond: { controllers: (ping) => partyIn(ping, "responder") },
      AbortPing: { controllers: (_ping, argument) => partyIn(argument, "anyone") },
    },
  },
});
