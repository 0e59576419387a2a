// What a compiled package offers to source that imports it.
import { mangle, unmangle } from "../../ir/names.js";
import { opaque, reference, type TypeName } from "../../ir/types.js";
import type { Entity } from "../exports.js";
import type { Dalf } from "../../lf/dalf.js";
import { decodeSynonyms } from "./decode-package.js";
import { type KeyOf, TypeDecoder } from "./decode-types.js";
import type { Message } from "../../lf/message.js";

export interface CompiledModule {
  /** Every type, synonym and class that it defines, by its name in source. */
  readonly defined: ReadonlyMap<string, Entity>;
  /** The types that it records as exported, which may be defined anywhere. */
  readonly listed: readonly TypeName[];
  /** From SDK 2.10 its own types are listed too. Before, only re-exports were, if those. */
  readonly listsOwn: boolean;
}

/** An export is a value whose type spells out `{ExportInfoTC: ((package, module, (namespace, name)), …)}`. */
function decodeExport(decoder: TypeDecoder, type: Message): TypeName | undefined {
  const itemsOf = (list: Message | undefined): Message[] =>
    list ? decoder.structFields(list).map(([, item]) => item) : [];
  const textOf = (text: Message | undefined): string | undefined => text && decoder.structFields(text)[0]?.[0];

  const [tag, info] = decoder.structFields(type)[0] ?? [];
  if (tag !== "ExportInfoTC") return undefined;
  const [packageId, module, occurrence] = itemsOf(itemsOf(info)[0]);
  const name = textOf(itemsOf(occurrence)[1]);
  const id = textOf(packageId);
  if (name === undefined) return undefined;
  return { package: id ? decoder.keyOf(id) : decoder.dalf.key, module: itemsOf(module).map(textOf).join("."), name };
}

function decodeModule(decoder: TypeDecoder, message: Message, moduleName: string): CompiledModule {
  const { module, data, value } = decoder.schema;
  const defined = new Map<string, Entity>();
  const originOf = (name: string): TypeName => ({ package: decoder.dalf.key, module: moduleName, name });
  for (const type of message.messages(module.types)) {
    const origin = originOf(decoder.dottedName(type, data.name));
    if (!origin.name.includes(".")) defined.set(unmangle(origin.name), { origin, params: [], type: reference(origin) });
  }
  for (const { name, params, type } of decodeSynonyms(decoder, message)) {
    defined.set(unmangle(name), { origin: originOf(name), params: type === opaque ? [] : params, type });
  }

  const listed: TypeName[] = [];
  let listsOwn = false;
  for (const definition of decoder.dalf.lf === "1.6" ? [] : message.messages(module.values)) {
    const signature = definition.message(value.signature);
    const name = unmangle(decoder.dottedNames(signature.number(value.name))[0] ?? "");
    listsOwn ||= /^\$+explicitExports$/.test(name);
    const exported = /^\$+(export|explicitExport)\d+$/.test(name) && decodeExport(decoder, signature.message(2));
    if (exported)
      listed.push({ ...exported, module: mangle(unmangle(exported.module)), name: mangle(unmangle(exported.name)) });
  }
  return { defined, listed, listsOwn };
}

/** By the module's mangled name. */
export function decodeExports(dalf: Dalf, keyOf: KeyOf): Map<string, CompiledModule> {
  const decoder = new TypeDecoder(dalf, keyOf);
  return new Map(
    dalf.body.messages(1).map((module) => {
      const name = decoder.dottedName(module, decoder.schema.module.name);
      return [name, decodeModule(decoder, module, name)];
    }),
  );
}
