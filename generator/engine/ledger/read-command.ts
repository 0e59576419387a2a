// Resolves a command's package and checks its values, as Canton does before it runs any code.
import type { AnyCommand } from "../../runtime/client/results.js";
import { Rejection } from "../../runtime/memory/rejection.js";
import { invalidArgument, preprocessingFailed } from "../errors.js";
import type { Interface, Template } from "../packages/definitions.js";
import type { Package } from "../packages/package.js";
import type { PackageStore } from "../packages/store.js";
import { qualifiedName, type Type, typeOf } from "../packages/types.js";
import { ConversionError, convertValue } from "../values/convert.js";
import { fromJson } from "../values/from-json.js";
import { isContractId } from "../values/scalars-from-json.js";
import type { Value } from "../values/values.js";
import type { Command } from "./commands.js";

const invalidField = (field: string, why: string): Rejection =>
  new Rejection(
    "INVALID_FIELD",
    8,
    `The submitted command has a field with invalid value: Invalid field ${field}: ${why}`,
  );

function notFound(id: string): Rejection {
  const resources: [string, string][] = [["ErrorResource(TEMPLATE_ID)", id]];
  return new Rejection("TEMPLATES_OR_INTERFACES_NOT_FOUND", 11, `Templates do not exist: [${id}].`, { resources });
}

function packageNamed(store: PackageStore, name: string, preference: readonly string[]): Package {
  const found = store.preferred(name, preference);
  if (found) return found;
  const cause = `The following package names do not match upgradable packages uploaded on this participant: [${name}].`;
  throw new Rejection("PACKAGE_NAMES_NOT_FOUND", 11, cause);
}

function typeIn(owner: Package | undefined, moduleName: string, name: string): Template | Interface | undefined {
  const module = owner?.module(moduleName);
  return module?.templates.get(name) ?? module?.interfaces.get(name);
}

/** The id is `#name:Module:Entity`, or has a package's id in place of `#name`. */
export function resolveType(store: PackageStore, id: string, preference: readonly string[] = []): Template | Interface {
  const parts = typeof id === "string" ? id.split(":") : [];
  if (parts.length !== 3)
    throw invalidArgument(
      `Invalid identifier format (${id}) not matching the expected format (<package>:<moduleName>:<entityName>)`,
    );
  const [packageRef, module, name] = parts;
  const owner = packageRef.startsWith("#")
    ? packageNamed(store, packageRef.slice(1), preference)
    : store.packages.get(packageRef);
  const type = typeIn(owner, module, name);
  if (!type) throw notFound(`${owner?.id ?? packageRef}:${module}:${name}`);
  return type;
}

/** A command's parts, before they have types. */
interface Parts<Part> {
  readonly kind: Command["kind"];
  readonly payload?: Part;
  readonly key?: Part;
  readonly contractId?: string;
  readonly choice?: string;
  readonly argument?: Part;
}

function commandOn<Part>(
  type: Template | Interface,
  parts: Parts<Part>,
  read: (type: Type, part: Part) => Value,
): Command {
  const { kind, contractId = "", choice = "" } = parts;
  const argument = (): Value => {
    const argumentType = type.choices.get(choice)?.argumentType;
    if (!argumentType) throw invalidArgument(`Invalid template:${type.idWithPackageId} or choice:${choice}`);
    return read(argumentType, parts.argument!);
  };
  if (kind === "exercise") return { kind, type, contractId, choice, argument: argument() };
  if (type.kind !== "template") throw notFound(type.idWithPackageId);
  if (kind === "exerciseByKey") {
    if (!type.key) throw invalidArgument(`The template ${qualifiedName(type)} has no key`);
    return { kind, template: type, key: read(type.key.type, parts.key!), choice, argument: argument() };
  }
  const payload = read(typeOf(type), parts.payload!);
  return kind === "create"
    ? { kind, template: type, payload }
    : { kind, template: type, payload, choice, argument: argument() };
}

const kinds = new Map<string, Command["kind"]>([
  ["CreateCommand", "create"],
  ["ExerciseCommand", "exercise"],
  ["ExerciseByKeyCommand", "exerciseByKey"],
  ["CreateAndExerciseCommand", "createAndExercise"],
]);

interface WireBody {
  readonly templateId: string;
  readonly createArguments?: unknown;
  readonly contractKey?: unknown;
  readonly contractId?: string;
  readonly choice?: string;
  readonly choiceArgument?: unknown;
}

/** Reads a command of the JSON Ledger API. */
export function readCommand(store: PackageStore, command: AnyCommand, preference: readonly string[] = []): Command {
  const [name, body] = Object.entries(command)[0] as [string, WireBody];
  const kind = kinds.get(name);
  if (!kind) throw invalidArgument(`Unknown command ${name}`);
  const {
    templateId,
    createArguments: payload,
    contractKey: key,
    contractId = "",
    choice,
    choiceArgument: argument,
  } = body;
  const type = resolveType(store, templateId, preference);
  const read = commandOn(type, { kind, payload, key, contractId, choice, argument }, (partType, json) =>
    fromJson(store, partType, json),
  );
  if (kind === "exercise" && !isContractId(contractId))
    throw invalidField("contract_id", `cannot parse ContractId "${contractId}"`);
  return read;
}

/** The same command at the preferred or highest version of its package, as if it had named the package by name. */
export function preferredCommand(store: PackageStore, command: Command, preference: readonly string[] = []): Command {
  const written = command.kind === "exercise" ? command.type : command.template;
  // An interface has one version.
  if (written.kind === "interface") return command;
  const type = resolveType(store, written.id, preference);
  if (type === written) return command;
  try {
    return commandOn(type, command, (partType, value) => convertValue(store, partType, value));
  } catch (thrown) {
    throw thrown instanceof ConversionError ? preprocessingFailed(thrown.message) : thrown;
  }
}
