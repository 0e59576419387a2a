// A piece of generated text, with the imports that it needs. A file's import block is worked out from its pieces.
import type { TypeName } from "../ir/types.js";

/** The runtime as `daml`, the file itself as `self`, or a name from another module. */
export type Import = "runtime" | "self" | TypeName;

export interface Code {
  readonly text: string;
  readonly imports: readonly Import[];
}

/** Plain text needs no import. */
export type Piece = Code | string;

export const textOf = (piece: Piece): string => (typeof piece === "string" ? piece : piece.text);

export function importsOf(pieces: readonly Piece[]): readonly Import[] {
  const needy = pieces.filter((piece): piece is Code => typeof piece !== "string" && piece.imports.length > 0);
  if (needy.length <= 1) return needy[0]?.imports ?? [];
  const imports = new Set<Import>();
  for (const piece of needy) for (const entry of piece.imports) imports.add(entry);
  return [...imports];
}

/** Text that was made from `pieces`, and so needs their imports. */
export const madeOf = (pieces: readonly Piece[], text: string): Code => ({ text, imports: importsOf(pieces) });

/** A template literal that keeps the imports of its pieces. */
export function code(strings: TemplateStringsArray, ...pieces: Piece[]): Code {
  return madeOf(
    pieces,
    pieces.reduce<string>((text, piece, index) => text + textOf(piece) + strings[index + 1], strings[0]),
  );
}

export const join = (pieces: readonly Piece[], separator: string): Code =>
  madeOf(pieces, pieces.map(textOf).join(separator));

export const literal = (text: string): string => JSON.stringify(text);

/** An export of the runtime. */
export const daml = (name: string): Code => ({ text: `daml.${name}`, imports: ["runtime"] });

/** A type with those of its arguments that are given. */
export function applied(type: Piece, ...args: (Piece | undefined)[]): Code {
  const given = args.filter((arg) => arg !== undefined);
  return given.length === 0 ? code`${type}` : code`${type}<${join(given, ", ")}>`;
}

/** Moves every line but the first to the right. */
export const indented = (piece: Piece, indentation: string): Code =>
  madeOf([piece], textOf(piece).replace(/\n(?!\n)/g, `\n${indentation}`));

/** Lines between brackets, indented. */
export function block(open: Piece, lines: readonly Piece[], close: string): Code {
  if (lines.length === 0) return code`${open}${close}`;
  return code`${open}\n  ${indented(join(lines, "\n"), "  ")}\n${close}`;
}
