// The offsets that callers pass.

/** Offsets come back as text from storage and from URLs, and text compares in another order than numbers. */
export function offsetOption(name: string, given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const isDigits = typeof given === "bigint" || (typeof given === "string" && /^\d+$/.test(given));
  const offset = isDigits ? Number(given) : (given as number);
  if (Number.isSafeInteger(offset) && offset >= 0) return offset;
  const found = typeof given === "string" ? `the text ${JSON.stringify(given)}` : String(given);
  throw new TypeError(`\`${name}\` must be an offset, which is a whole number from 0, but it is ${found}.`);
}
