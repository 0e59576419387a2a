import { isUtf8 } from "node:buffer";

function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  // Without a byte-order mark, the zero half of a first ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}

/** A line that is not UTF-8 is read as Windows-1252, so one stray comment leaves the other lines alone. */
function decodeLines(bytes: Buffer): string {
  const legacy = new TextDecoder("windows-1252");
  return bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, "latin1");
    // As a stream: some Node releases otherwise take a short cut that reads it as Latin-1.
    return isUtf8(raw) ? raw.toString() : legacy.decode(raw, { stream: true });
  });
}

/** Reads text however an editor saved it. The result has no byte-order mark, and its lines end in `\n`. */
export function decodeText(bytes: Buffer): string {
  const order = utf16Order(bytes);
  const text = order ? new TextDecoder(order).decode(bytes) : isUtf8(bytes) ? bytes.toString() : decodeLines(bytes);
  // DOS editors end a file with Ctrl-Z.
  const end = text.endsWith("\x1a") ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^(\ufeff|\u00ef\u00bb\u00bf)+/, "")
    .replace(/\r\n?/g, "\n");
}
