// The offsets that callers pass.

/** Offsets come back as text from storage and from URLs, and text compares in another order than numbers. */
export function checkOffsets(offsets: Readonly<Record<string, unknown>>): void {
  for (const [name, offset] of Object.entries(offsets)) {
    if (offset === undefined || (Number.isSafeInteger(offset) && (offset as number) >= 0)) continue;
    const found = typeof offset === "string" ? `the text ${JSON.stringify(offset)}` : String(offset);
    throw new TypeError(`\`${name}\` must be an offset, which is a whole number from 0, but it is ${found}.`);
  }
}
