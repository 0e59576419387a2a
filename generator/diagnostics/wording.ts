// Pieces of messages.

export const messageOf = (thrown: unknown): string => (thrown as Partial<Error> | null)?.message ?? String(thrown);

/** Lists a few names for a message, and counts the rest. */
export function listSome(names: readonly string[], most = 8): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
