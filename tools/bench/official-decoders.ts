// Official output is only calls to the combinators of `@daml/types`. This makes the same calls for any of our codecs,
// so that models whose official output is not published have a rival too.
import jtv from "@mojotech/json-type-validation";
import damlTypes from "daml-types-3";
import type { AnyCodec, DataShape } from "../../dist/runtime/core/codec.js";

type Decoder = jtv.Decoder<unknown>;
type Serializer = damlTypes.Serializable<unknown>;

const known = new Map<AnyCodec, Serializer>();

function decoderOfData({ kind, members }: DataShape): Decoder {
  const decoders = Object.entries(members()).map(([name, codec]): [string, Decoder] => {
    const { decoder } = officialSerializer(codec);
    return [
      name,
      kind === "record" && codec.shape.kind === "optional" ? jtv.Decoder.withDefault(null, decoder) : decoder,
    ];
  });
  if (kind === "record") return jtv.object(Object.fromEntries(decoders));
  return jtv.oneOf(...decoders.map(([tag, value]) => jtv.object({ tag: jtv.constant(tag), value })));
}

/** Only the decoder is made, since only decoding is measured. */
function serializerOfData(codec: AnyCodec, makeDecoder: () => Decoder): Serializer {
  if (!known.has(codec)) known.set(codec, { decoder: damlTypes.lazyMemo(makeDecoder) } as Serializer);
  return known.get(codec)!;
}

const { Unit, Bool, Int, Text, Party, Date, Time } = damlTypes;
const builtins = { unit: Unit, bool: Bool, int: Int, text: Text, party: Party, date: Date, time: Time };

export function officialSerializer(codec: AnyCodec): Serializer {
  const { shape } = codec;
  switch (shape.kind) {
    case "list":
      return damlTypes.List(officialSerializer(shape.item)) as Serializer;
    case "optional":
      return damlTypes.Optional(officialSerializer(shape.item)) as Serializer;
    case "textMap":
      return damlTypes.TextMap(officialSerializer(shape.item)) as Serializer;
    case "map":
      return damlTypes.Map(officialSerializer(shape.key), officialSerializer(shape.item)) as Serializer;
    case "numeric":
      return damlTypes.Numeric(shape.scale) as Serializer;
    case "contractId":
      return damlTypes.ContractId(Unit) as Serializer;
    case "enum":
      return serializerOfData(codec, () => jtv.oneOf(...shape.keys.map((key) => jtv.constant(key))));
    case "record":
    case "variant":
      return serializerOfData(codec, () => decoderOfData(shape));
    default:
      return builtins[shape.kind] as Serializer;
  }
}
