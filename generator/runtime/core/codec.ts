import { DecodeError, EncodeError, type Issue } from "./errors.js";
import { type CodecOptions, type Key, type Pass, startPass } from "./pass.js";
import type { Wire } from "./wire.js";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type DecodeResult<T> =
  | { readonly ok: true; readonly value: T; readonly error?: undefined }
  | { readonly ok: false; readonly value?: undefined; readonly error: DecodeError };

/** Version 1 of the Standard Schema interface, which form and RPC libraries accept. Its messages suit a form. */
export interface StandardSchema<T> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (
    json: unknown,
  ) => { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
  readonly types?: { readonly input: Wire<T>; readonly output: T };
}

/** The part of a codec that does not depend on its TypeScript type. Every codec is one. */
export interface AnyCodec {
  /** The Daml type. Read it through `runtime/reflect`; this form may change. */
  readonly shape: Shape;
  /**
   * For generated code: one step of a decode or an encode.
   * @example fields.lid.convert(from.lid, pass, "lid")
   */
  readonly convert: Convert;
}

export type Convert = (from: unknown, pass: Pass, key?: Key) => unknown;

/** Checks values of one Daml type, and carries them between wire JSON and memory. */
export interface Codec<T> extends AnyCodec {
  /**
   * Reads wire JSON. Throws a `DecodeError` with the path to the bad field.
   * @example const address = Address.decode({ street: "2 Quay Lane", city: "Bergen" });
   */
  decode(json: unknown, options?: CodecOptions): T;
  /**
   * Reads wire JSON, and returns the error where `decode` would throw it.
   * @example const { value, error } = Address.safeDecode(json);
   */
  safeDecode(json: unknown, options?: CodecOptions): DecodeResult<T>;
  /** Writes the wire JSON of the JSON API v1, which spells a nested Optional otherwise than `Wire` says. */
  encode(value: T, options: { readonly dialect: "v1" }): Json;
  /**
   * Writes wire JSON. Throws an `EncodeError` with the path to the bad field.
   * @example JSON.stringify(Address.encode(address))
   */
  encode(value: T, options?: CodecOptions): Wire<T>;
  readonly "~standard": StandardSchema<T>;
}

/** The type of the values of a codec. */
export type ValueOf<C> = C extends { decode(json: unknown): infer T } ? T : never;

export type Members = Readonly<Record<string, AnyCodec>>;

/** A record or a variant. `name` is `package:Module:Type`, the same in every version of the package. */
export interface DataShape {
  readonly kind: "record" | "variant";
  readonly name: string;
  readonly members: () => Members;
  args?: readonly AnyCodec[];
}

export interface OptionalShape {
  readonly kind: "optional";
  readonly item: AnyCodec;
  /** The item was declared as a type parameter. */
  readonly viaParameter: boolean;
}

export type Shape =
  | { readonly kind: "unit" | "bool" | "int" | "text" | "party" | "date" | "time" }
  | { readonly kind: "numeric"; readonly scale: number }
  | { readonly kind: "contractId"; readonly target?: string }
  | { readonly kind: "list" | "textMap"; readonly item: AnyCodec }
  | { readonly kind: "map"; readonly key: AnyCodec; readonly item: AnyCodec }
  | { readonly kind: "enum"; readonly name: string; readonly keys: readonly string[] }
  | OptionalShape
  | DataShape;

export function createCodec<T>(shape: Shape, convert: Convert): Codec<T> {
  const run = (from: unknown, options?: CodecOptions, encoding = false): DecodeResult<T> => {
    const pass = startPass(encoding, options);
    const value = convert(from, pass) as T;
    return pass.issues.length > 0
      ? { ok: false, error: new (encoding ? EncodeError : DecodeError)(pass.issues) }
      : { ok: true, value };
  };
  return {
    shape,
    convert,
    decode: (json, options) => valueOf(run(json, options)),
    safeDecode: (json, options) => run(json, options),
    encode: (value: T, options?: CodecOptions) => valueOf(run(value, options, true)) as Wire<T>,
    "~standard": {
      version: 1,
      vendor: "daml-ts-codegen",
      validate(json) {
        const pass = { ...startPass(false), isForm: true };
        const value = convert(json, pass) as T;
        return pass.issues.length > 0 ? { issues: pass.issues } : { value };
      },
    },
  };
}

function valueOf<T>({ error, value }: DecodeResult<T>): T {
  if (error) throw error;
  return value;
}
