// Official output is only calls to the combinators of `@daml/types`. This makes the same calls for any of our codecs,
// so that models whose official output is not published have a rival too.
import jtv from "@mojotech/json-type-validation";
import damlTypes from "daml-types-3";

const builtins = { unit: "Unit", bool: "Bool", int: "Int", text: "Text", party: "Party", date: "Date", time: "Time" };
const wrappers = { list: "List", optional: "Optional", textMap: "TextMap" };
const known = new Map();

function decoderOfData({ kind, keys, members }) {
  if (kind === "enum") return jtv.oneOf(...keys.map((key) => jtv.constant(key)));
  const decoders = Object.entries(members()).map(([name, codec]) => {
    const { decoder } = officialSerializer(codec);
    return [
      name,
      kind === "record" && codec.shape.kind === "optional" ? jtv.Decoder.withDefault(null, decoder) : decoder,
    ];
  });
  if (kind === "record") return jtv.object(Object.fromEntries(decoders));
  return jtv.oneOf(...decoders.map(([tag, value]) => jtv.object({ tag: jtv.constant(tag), value })));
}

export function officialSerializer(codec) {
  const { shape } = codec;
  if (shape.kind in builtins) return damlTypes[builtins[shape.kind]];
  if (shape.kind in wrappers) return damlTypes[wrappers[shape.kind]](officialSerializer(shape.item));
  if (shape.kind === "numeric") return damlTypes.Numeric(shape.scale);
  if (shape.kind === "contractId") return damlTypes.ContractId();
  if (shape.kind === "map") return damlTypes.Map(officialSerializer(shape.key), officialSerializer(shape.item));
  if (!known.has(codec)) known.set(codec, { decoder: damlTypes.lazyMemo(() => decoderOfData(shape)) });
  return known.get(codec);
}
