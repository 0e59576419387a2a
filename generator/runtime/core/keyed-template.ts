// Apart from `template`, so that only a bundle with a keyed template holds the comparison of keys.
import type { Codec } from "./codec.js";
import { identityOf } from "./key-identity.js";
import { template, type TemplateDefinition } from "./templates.js";

/**
 * For generated code: the codec and the stubs of a template with a key.
 * @hidden
 * @example keyedTemplate({ templateId: "#shop:Shop:Jar", name: "shop:Shop:Jar", fields, convert, key: () => Party, choices: {} })
 */
export function keyedTemplate(definition: TemplateDefinition): object {
  const stubs = template(definition) as { readonly key: Codec<unknown> };
  const matchKey = (key: unknown): ((contract: { readonly key?: unknown }) => boolean) => {
    const codec = stubs.key;
    // The round trip checks the key, in the one dialect that can carry every value.
    const options = { dialect: "v2-3.4" } as const;
    const wanted = identityOf(codec.decode(codec.encode(key, options), options), codec);
    return (contract) => contract.key !== undefined && identityOf(contract.key, codec) === wanted;
  };
  return Object.assign(stubs, { matchKey });
}
