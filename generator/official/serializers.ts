// Translates between our codecs and the serializers of `@daml/types`.
import * as damlTypes from "@daml/types";
import { createCodec } from "../runtime/core/codec.js";
import { lazy } from "../runtime/core/data.js";
import { checkKeys } from "../runtime/core/hashed-map.js";
import { mapCodec } from "../runtime/core/map.js";
import { report } from "../runtime/core/pass.js";
import { type AnyCodec, type Codec, formatPath, Optional } from "../runtime/index.js";
import { dialect } from "./dialect.js";

export type Serializer = damlTypes.Serializable<unknown>;
type Decoder = Serializer["decoder"];

/** Taken from `@daml/types`, so that it is the very class whose combinators will wrap our decoders. */
const DecoderClass = damlTypes.Unit.decoder.constructor as new (decode: (json: unknown) => unknown) => Decoder;

export function decoderOf(find: () => Codec<unknown>): Decoder {
  const codec = lazy(find);
  return new DecoderClass((json) => {
    const { ok, value, error } = codec().safeDecode(json, { dialect });
    if (ok) return { ok, result: value };
    return {
      ok,
      error: { at: formatPath(["at", ...error.path]).slice("at".length), message: error.issues[0].message },
    };
  });
}

/** As a template without a key has it. */
export const noKeyDecoder: Decoder = new DecoderClass(() => ({ ok: true, result: undefined }));

export function encoderOf(find: () => Codec<unknown>): Serializer["encode"] {
  const codec = lazy(find);
  return (value) => codec().encode(value, { dialect });
}

/** Gives a codec the members of a serializer. Its own `decode` and `encode` then default to the same dialect. */
export function asSerializer<C extends Codec<unknown>>(codec: C): C & Serializer {
  const { decode, safeDecode, encode } = codec;
  const inDialect = (options: unknown): object => ({ dialect, ...(typeof options === "object" && options) });
  return Object.assign(codec, {
    decoder: decoderOf(() => codec),
    decode: (json: unknown, options?: unknown) => decode(json, inDialect(options)),
    safeDecode: (json: unknown, options?: unknown) => safeDecode(json, inDialect(options)),
    encode: (value: unknown, options?: unknown) => encode(value, inDialect(options)),
  });
}

const OfficialMap = damlTypes.emptyMap().constructor as new (entries: unknown[]) => unknown;

/** Front-ends rely on how the Map of `@daml/types` orders its entries, and compare it with their own. */
export function officialMapCodec(key: AnyCodec, item: AnyCodec): AnyCodec {
  return mapCodec(key, item, (keyCodec, pairs, onDuplicate) => {
    checkKeys(keyCodec, pairs, onDuplicate);
    return new OfficialMap(pairs);
  });
}

const adapted = new WeakMap<Serializer, AnyCodec>();

/** Lets a serializer such as `damlTypes.Text` be the argument of a generic type. */
export function asCodec(given: Serializer | AnyCodec): AnyCodec {
  if ("convert" in given) return given;
  if (!adapted.has(given)) {
    const codec = createCodec({ kind: "unit" }, (from, pass, key) => {
      if (pass.encoding) return given.encode(from);
      const outcome = given.decoder.run(from);
      return outcome.ok ? outcome.result : report(pass, key, outcome.error.message);
    });
    // An Optional around it must know whether it is one too.
    adapted.set(given, given.decoder.run(null).ok ? Optional(codec) : codec);
  }
  return adapted.get(given)!;
}
