// The command ids that the client makes. Each names the ledger end before its first try, so any process can settle it.

/** `randomUUID` is missing on pages that are not served over HTTPS. */
export const randomId = (bytes = 12): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, "0")).join("");

export const thisProcess: { tag?: string } = {};

export const newCommandId = (offset: number | undefined): string =>
  `codegen-${offset ?? "x"}-${(thisProcess.tag ??= randomId(4))}-${randomId()}`;

export interface MadeId {
  /** Nothing under the id has completed at or before this offset. */
  readonly floor: number | undefined;
  readonly isFromAnotherProcess: boolean;
}

/** It gives `undefined` for an id of the caller's own. */
export function parseCommandId(commandId: string): MadeId | undefined {
  const [, floor, tag] = /^codegen-(\d+|x)-([\da-f]{8})-[\da-f]{24}$/.exec(commandId) ?? [];
  if (!tag) return undefined;
  return { floor: floor === "x" ? undefined : Number(floor), isFromAnotherProcess: tag !== thisProcess.tag };
}
