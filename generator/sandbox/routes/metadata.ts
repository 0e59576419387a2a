// The annotations of users and parties, and the masks that say what an update changes.
import type { Metadata } from "../accounts/accounts.js";
import { invalidArgument, Rejection } from "../refusals.js";
import { dictionary, optional, orElse, record, some, someText, text } from "./shapes.js";

export const metadata = optional(record({ resourceVersion: someText, annotations: orElse(dictionary(text), {}) }));

export const updateMask = record({ paths: some(text) });

const name = "[a-zA-Z0-9]([\\w.-]{0,61}[a-zA-Z0-9])?";
const annotationKey = new RegExp(`^([a-zA-Z0-9][a-zA-Z0-9.-]{0,252}/)?${name}$`);

function checkKeys(annotations: Metadata["annotations"], field: string): void {
  const bad = Object.keys(annotations).find((key) => !annotationKey.test(key));
  if (bad !== undefined) throw invalidArgument(`The key '${bad}' in field '${field}.annotations' is not valid`);
}

export function firstMetadata(given: Metadata | undefined, field: string): Metadata {
  const { resourceVersion, annotations = {} } = given ?? {};
  if (resourceVersion) throw invalidArgument(`field ${field}.resource_version must be not set`);
  checkKeys(annotations, field);
  const blank = Object.keys(annotations).find((key) => !annotations[key]);
  if (blank) throw invalidArgument(`The value of an annotation is empty for key: '${blank}'`);
  return { resourceVersion: "0", annotations };
}

/** What differs between updating a user and updating a party. */
export interface Updatable {
  /** The member that holds the metadata. */
  readonly metadataField: string;
  readonly otherFields: readonly string[];
  readonly invalidCode: string;
  readonly concurrentCode: string;
}

export function checkMask(paths: readonly string[], { metadataField, otherFields, invalidCode }: Updatable): void {
  const known = [...otherFields, ...["", ".annotations", ".resource_version"].map((end) => metadataField + end)];
  const refuse = (reason: string): never => {
    throw new Rejection(invalidCode, 8, `Update operation failed due to: ${reason}`);
  };
  if (paths.length === 0) refuse("The update mask contains no entries");
  for (const [index, path] of paths.entries()) {
    if (!known.includes(path)) refuse(`The update path: '${path}' points to an unknown field.`);
    if (paths.indexOf(path) < index) refuse(`The update path: '${path}' is duplicated.`);
  }
}

/** An annotation with an empty value is removed. */
export function updatedMetadata(
  old: Metadata,
  given: Metadata | undefined,
  paths: readonly string[],
  { metadataField, concurrentCode }: Updatable,
): Metadata {
  if (given?.resourceVersion && given.resourceVersion !== old.resourceVersion)
    throw new Rejection(concurrentCode, 2, "Update operation failed due to a concurrent update");
  checkKeys(given?.annotations ?? {}, metadataField);
  const isChanged = paths.includes(metadataField) || paths.includes(`${metadataField}.annotations`);
  const entries = Object.entries({ ...old.annotations, ...(isChanged && given?.annotations) });
  return {
    resourceVersion: String(Number(old.resourceVersion) + 1),
    annotations: Object.fromEntries(entries.filter(([, value]) => value)),
  };
}
