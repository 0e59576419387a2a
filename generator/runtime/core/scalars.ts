import { type Codec, createCodec } from "./codec.js";
import { magnitudeOf } from "./decimal.js";
import type { Given } from "./given.js";
import { type Advice, type Dialect, isObject, refuse } from "./pass.js";
import type { Tagged } from "./stubs.js";

export type Unit = Record<string, never>;
export const Unit: Codec<Unit> = /* @__PURE__ */ createCodec({ kind: "unit" }, (from, pass, key) =>
  isObject(from) ? {} : refuse(pass, key, "Unit ({})", from),
);

export type Bool = boolean;
export const Bool: Codec<Bool> = /* @__PURE__ */ createCodec({ kind: "bool" }, (from, pass, key) =>
  typeof from === "boolean" ? from : refuse(pass, key, "a Bool", from),
);

const shortInt = /^-?\d{1,18}$/;

function isInt(text: string): boolean {
  return shortInt.test(text) || (/^[+-]?0*\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text));
}

const intAdvice = (found: unknown): Advice =>
  typeof found === "string" && /^[+-]?\d+$/.test(found)
    ? { expected: "Int", code: "out-of-range", message: "This number is too large." }
    : { expected: "Int", message: "Enter a whole number." };

/** A 64-bit whole number, as a string so that no digit is lost. */
export type Int = string;
export const Int: Codec<Int> = /* @__PURE__ */ createCodec({ kind: "int" }, (from, pass, key) => {
  if (typeof from === "string" && isInt(from)) return from;
  // Past 2^53, JSON.parse has already rounded the number.
  return Number.isSafeInteger(from)
    ? String(from)
    : refuse(pass, key, "an Int (a 64-bit whole number)", from, intAdvice(from));
});

function fitsScale(text: string, scale: number, dialect: Dialect): boolean {
  if (dialect !== "v1" && !/^[+-]?\d{1,38}(\.\d{0,37})?$/.test(text)) return false;
  const magnitude = magnitudeOf(text);
  if (!magnitude) return false;
  const [digits, exponent] = magnitude;
  return !digits || (-exponent <= scale && digits.length + exponent <= 38 - scale);
}

function numericAdvice(found: unknown, scale: number): Advice {
  const type = { expected: "Numeric", scale } as const;
  const [, whole, fraction = ""] = (typeof found === "string" && /^[+-]?(\d+)(?:\.(\d*))?$/.exec(found)) || [];
  if (whole && fraction.length > scale && whole.length <= 38 - scale) {
    const message = scale > 0 ? `Use at most ${scale} decimal place${scale > 1 ? "s" : ""}.` : "Enter a whole number.";
    return { ...type, code: "too-precise", message };
  }
  if (whole) return { ...type, code: "out-of-range", message: "This number is too large." };
  return { ...type, message: `Enter a number such as ${scale > 0 ? "1234.5" : "1234"}.` };
}

/** A decimal number of 38 digits, as a string so that no digit is lost. */
export type Numeric = string;

/**
 * The codec of numbers with `scale` digits after the point. A JSON number is refused: it may have been rounded.
 * @example Numeric(2).decode("19.99")
 */
export function Numeric(scale: number): Codec<Numeric> {
  if (!Number.isInteger(scale) || scale < 0 || scale > 37) throw new RangeError("A Numeric's scale is 0 to 37");
  const usual = new RegExp(`^-?\\d{1,${38 - scale}}(?:\\.\\d{0,${scale}})?$`);
  return createCodec({ kind: "numeric", scale }, (from, pass, key) =>
    typeof from === "string" && (usual.test(from) || fitsScale(from, scale, pass.dialect))
      ? from
      : refuse(
          pass,
          key,
          `a Numeric string with at most ${38 - scale} digits before the point and ${scale} after`,
          from,
          numericAdvice(from, scale),
        ),
  );
}

export type Decimal = Numeric;
export const Decimal: Codec<Decimal> = /* @__PURE__ */ Numeric(10);

export type Text = string;
export const Text: Codec<Text> = /* @__PURE__ */ createCodec({ kind: "text" }, (from, pass, key) => {
  if (typeof from !== "string") return refuse(pass, key, "Text", from);
  // UTF-8 cannot carry a lone surrogate, and Canton 3.5 refuses NUL. What a ledger already holds is readable.
  if (pass.encoding && (/\p{Cs}/u.test(from) || (pass.dialect === "v2" && from.includes("\0")))) {
    return refuse(pass, key, "Text without NUL or lone surrogates", from);
  }
  return from;
});

const partyCharacters = /^[\w: -]+$/;

/** The same few parties come up again and again, and comparing one is much quicker than checking it. */
const checkedParties: string[] = [];

function isParty(text: string): boolean {
  const slot = (text.length + text.charCodeAt(0) * 8) & 255;
  if (checkedParties[slot] === text) return true;
  const isValid = text.length <= 255 && partyCharacters.test(text);
  if (isValid) checkedParties[slot] = text;
  return isValid;
}

export type Party = string;
export const Party: Codec<Party> = /* @__PURE__ */ createCodec({ kind: "party" }, (from, pass, key) =>
  typeof from === "string" && isParty(from)
    ? from
    : refuse(pass, key, "a Party (1 to 255 letters, digits, spaces or :_-)", from, {
        expected: "Party",
        message: "Use up to 255 of A to Z, digits, spaces, colons, hyphens and underscores.",
      }),
);

/** The lineage of a template or an interface, or else `string`. With `object`, it reads the tag of any copy of the runtime. */
type LineageOf<T> = T extends Tagged<string, infer Lineage> | object ? Lineage : string;

/* eslint-disable @typescript-eslint/no-explicit-any -- only `any` fits in both directions */
/**
 * The id of a contract of `T`. Decode a string with `ContractId(T)` to get one.
 * It fits every version of `T`, from any output folder. Its members exist at compile time only.
 */
export type ContractId<T> = string & {
  /** What tells the ids of templates and interfaces apart. */
  readonly "~lineage": 0 extends 1 & T ? any : LineageOf<T>;
  /** What tells other ids apart, such as a `ContractId<{ owner: Party }>`. */
  readonly "~fields": string extends LineageOf<T> ? Given<T> : any;
  /** Lets `T` be inferred from an id. */
  readonly "~type"?: T | object;
};
/* eslint-enable @typescript-eslint/no-explicit-any */

/**
 * The codec of contract ids. `target` is a template, an interface, or the name of one.
 * @example const id = ContractId(Shipment).decode("00ab");
 */
export function ContractId<T>(
  target?: string | { fromEvent(event: never): { contractId: ContractId<T> } | undefined },
): Codec<ContractId<T>> {
  return createCodec(
    { kind: "contractId", target: typeof target === "string" ? target : undefined },
    (from, pass, key) => (typeof from === "string" && from !== "" ? from : refuse(pass, key, "a contract id", from)),
  );
}
