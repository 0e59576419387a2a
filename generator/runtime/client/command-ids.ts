// Command ids, and which of them have ended in an unknown outcome.

/** `randomUUID` is missing on pages that are not served over HTTPS. */
export const randomId = (parts = 4): string => crypto.getRandomValues(new Uint32Array(parts)).join("-");

let processTag: string | undefined;

export const newCommandId = (): string => `${(processTag ??= randomId(1))}-${randomId(3)}`;

/** For each command whose outcome this process could not learn, an offset from before its first try. */
export const unsettled = /* @__PURE__ */ new Map<string, number>();

/** A caller holds an id that another process made only because that process could not learn its outcome. */
export const wasUnsettled = (commandId: string): boolean =>
  unsettled.has(commandId) || (/^(\d{5,}-){3}\d{5,}$/.test(commandId) && !commandId.startsWith(`${processTag}-`));
