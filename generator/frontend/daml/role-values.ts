// What an expression in a clause stands for, as far as parties go. The source is taken to be well typed.
import type { PartyField } from "../../ir/model.js";
import { mangle } from "../../ir/names.js";
import { isStableId } from "../../ir/standard-ids.js";
import type { Lookup } from "../../ir/traverse.js";
import { isBuiltin, substitute, type Type } from "../../ir/types.js";

/** What lies at a path. Where the path goes through a list or an Optional, it stands for each element. */
export interface Place {
  readonly path: string;
  readonly type: Type;
}

/** An array is a list, an Optional or a set that the clause builds. `undefined` is anything else. */
export type Value = Place | readonly Value[] | undefined;

export const isPlace = (value: Value): value is Place => value !== undefined && "path" in value;

export function select(record: Value, field: string, lookup: Lookup): Value {
  if (!isPlace(record) || record.type.kind !== "reference") return undefined;
  const data = lookup(record.type)?.data;
  const member = data?.kind === "record" ? data.members.find(({ name }) => name === mangle(field)) : undefined;
  const type = member && substitute(member.type, data!.params, record.type.args);
  return type && { path: `${record.path}.${member.name}`, type };
}

export function elementsOf(value: Value): readonly Value[] | undefined {
  if (!isPlace(value)) return value;
  const { path, type } = value;
  const at = (...suffixes: string[]): Place[] =>
    suffixes.map((suffix) => ({ path: path + suffix, type: type.args[0] }));
  if (isBuiltin(type, "List") || isBuiltin(type, "Optional")) return at("");
  const standard = type.kind === "reference" && isStableId(type.package) && `${type.module}:${type.name}`;
  if (standard === "DA.Set.Types:Set") return at(".map");
  return standard === "DA.NonEmpty.Types:NonEmpty" ? at(".hd", ".tl") : undefined;
}

/** The elements of all these collections. */
export function joined(collections: Value): readonly Value[] | undefined {
  const parts = elementsOf(collections)?.map(elementsOf);
  return parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
}

export const isParty = (value: Value): value is Place => isPlace(value) && isBuiltin(value.type, "Party");

/** Daml's `toParties`. An instance that a model declares for another type is code, and so unknown. */
export function toParties(value: Value): readonly Place[] | undefined {
  const parties = isParty(value) ? [value] : elementsOf(value);
  return parties?.every(isParty) ? parties : undefined;
}

export function partyFieldsOf(values: readonly Value[]): PartyField[] | undefined {
  const parties = toParties(joined(values.map(toParties)));
  return parties && [...new Set(parties.map(({ path }) => path as PartyField))];
}
