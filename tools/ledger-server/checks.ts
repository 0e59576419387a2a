// What a node checks before a request reaches the ledger: the user, the rights, and the names and fields of types.
import { type EventFormat, filtersIn } from "../../dist/runtime/memory/reader.js";
import type { TemplateRules } from "../../dist/runtime/memory/rules.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import type { Submission } from "../../dist/runtime/memory/behaviour.js";
import { type Accounts, denied } from "./accounts.js";

export interface ServedTemplate extends TemplateRules {
  /** If they are given, a create must have exactly these. */
  readonly fields?: readonly string[];
}

export type ServedTemplates = Readonly<Record<string, ServedTemplate>>;

/** The members of any request that the checks read. */
export interface RequestBody {
  userId?: string;
  readonly parties?: readonly string[];
  readonly commands?: { -readonly [Name in keyof Submission]: Submission[Name] };
}

function eventFormatsIn(json: unknown): EventFormat[] {
  if (typeof json !== "object" || !json) return [];
  return "filtersByParty" in json ? [json as EventFormat] : Object.values(json).flatMap(eventFormatsIn);
}

/** Fills in the user of a command, from the token where there is one. */
export function settleUser(route: string, body: RequestBody, tokenUser?: string): void {
  if (route !== "commands/completions" && route !== "commands/submit-and-wait-for-transaction") return;
  const holder = body.commands ?? body;
  holder.userId ??= tokenUser;
  if (!holder.userId) throw new Rejection("INVALID_TOKEN", 8, "The submitted request is missing a user-id");
  if (tokenUser && holder.userId !== tokenUser) throw denied();
}

export function checkRights(accounts: Accounts, userId: string, body: RequestBody): void {
  const formats = eventFormatsIn({ ...body, commands: undefined });
  for (const party of body.commands?.actAs ?? []) accounts.require(userId, ["CanActAs"], party);
  const readers = formats.flatMap(({ filtersByParty = {} }) => Object.keys(filtersByParty));
  for (const party of [...readers, ...(body.commands?.readAs ?? []), ...(body.parties ?? [])])
    accounts.require(userId, ["CanActAs", "CanReadAs", "CanReadAsAnyParty"], party);
  if (formats.some((format) => format.filtersForAnyParty)) accounts.require(userId, ["CanReadAsAnyParty"]);
}

function checkName(templates: ServedTemplates, id: string, code: string): void {
  const known = Object.entries(templates).flatMap(([name, { interfaces = {} }]) => [name, ...Object.keys(interfaces)]);
  if (known.includes(id)) return;
  const name = id.split(":")[0];
  throw known.some((other) => other.startsWith(`${name}:`))
    ? new Rejection(code, 11, `Templates do not exist: [${id}].`)
    : new Rejection("PACKAGE_NAMES_NOT_FOUND", 11, `No uploaded package has the name ${name.slice(1)}.`);
}

export function checkTypes(templates: ServedTemplates, body: RequestBody): void {
  for (const { filtersByParty = {} } of eventFormatsIn({ ...body, commands: undefined })) {
    for (const { templateId, interfaceId = templateId } of Object.values(filtersByParty).flatMap(filtersIn))
      if (interfaceId) checkName(templates, interfaceId, "NO_TEMPLATES_FOR_PACKAGE_NAME_AND_QUALIFIED_NAME");
  }
  for (const command of body.commands?.commands ?? []) {
    const { templateId, createArguments } = Object.values(command)[0] as {
      templateId: string;
      createArguments?: object;
    };
    checkName(templates, templateId, "TEMPLATES_OR_INTERFACES_NOT_FOUND");
    const fields = templates[templateId]?.fields;
    if (!fields || !createArguments) continue;
    const extra = Object.keys(createArguments).filter((name) => !fields.includes(name));
    const missing = fields.filter((name) => !(name in createArguments));
    if (extra.length > 0) throw new Rejection("INVALID_ARGUMENT", 8, `Unexpected fields: ${extra}`);
    if (missing.length > 0)
      throw new Rejection("COMMAND_PREPROCESSING_FAILED", 8, `Missing non-optional fields: Set(${missing})`);
  }
}
