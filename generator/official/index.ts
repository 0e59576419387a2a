// The runtime as the output of `codegen js` sees it: the same codecs, with the members that `@daml/ledger` expects.
import * as damlTypes from "@daml/types";
import type { GenericCodec, RecordDefinition, VariantDefinition } from "../runtime/core/data.js";
import type { ContractDefinition, InterfaceDefinition, TemplateDefinition } from "../runtime/core/templates.js";
import * as runtime from "../runtime/index.js";
import { registerTemplate, shareTemplates } from "./registry.js";
import { asCodec, asSerializer, decoderOf, encoderOf, noKeyDecoder, type Serializer } from "./serializers.js";

export {
  Bool,
  ContractId,
  Date,
  Decimal,
  Int,
  List,
  Numeric,
  Optional,
  OptionalParameter,
  own,
  Party,
  Text,
  TextMap,
  Time,
  Unit,
} from "../runtime/index.js";

export { officialMapCodec as Map } from "./serializers.js";

export const record = (definition: RecordDefinition): Serializer => asSerializer(runtime.record(definition));
export const emptyRecord = (name: string): Serializer => asSerializer(runtime.emptyRecord(name));
export const variant = (definition: VariantDefinition): Serializer => asSerializer(runtime.variant(definition));

export function enumeration(name: string, keys: string[]): Serializer {
  // Unlike ours, the official list of keys may be sorted in place.
  return Object.assign(asSerializer(runtime.enumeration(name, keys) as runtime.Codec<unknown>), { keys: [...keys] });
}

type Generic = (...args: (Serializer | runtime.AnyCodec)[]) => runtime.AnyCodec;

export function generic(build: GenericCodec, records: Readonly<Record<string, Generic>> = {}): Generic {
  const apply = runtime.generic(build);
  const instance: Generic = (...args) =>
    Object.assign(
      apply(...args.map(asCodec)),
      Object.fromEntries(Object.entries(records).map(([name, record]) => [name, record(...args)])),
    );
  return Object.assign(instance, records);
}

/** The member that names the SDK's version is `sdkVersion` or `componentVersionString`, as the installed `@daml/types` has it. */
const versionMembers = Object.fromEntries(
  Object.entries((damlTypes.assembleInterface as (...args: unknown[]) => object)()).filter(([name]) =>
    /version/i.test(name),
  ),
);

function complete(companion: object, { templateId, choices }: ContractDefinition, members: object): object {
  for (const [name, { argument, result }] of Object.entries(choices)) {
    Object.assign(companion[name as keyof object], {
      // `@daml/ledger` calls this at each exercise, however late it was loaded.
      template() {
        shareTemplates();
        return companion;
      },
      argumentDecoder: decoderOf(argument),
      argumentEncode: encoderOf(argument),
      resultDecoder: decoderOf(result),
      resultEncode: encoderOf(result),
    });
  }
  const { templateIdWithPackageId = templateId } = companion as { templateIdWithPackageId?: string };
  return Object.assign(companion, versionMembers, { templateIdWithPackageId }, members);
}

export function template(definition: TemplateDefinition): object {
  const { key, name, packageId, templateId } = definition;
  const noKey = (): never => {
    throw new TypeError(`${templateId} has no key`);
  };
  const keyMembers = { keyDecoder: key ? decoderOf(key) : noKeyDecoder, keyEncode: key ? encoderOf(key) : noKey };
  const companion = complete(
    asSerializer(runtime.template(definition) as runtime.Codec<unknown>),
    definition,
    keyMembers,
  );
  registerTemplate(companion, [...(packageId ? [packageId] : []), `#${name.split(":")[0]}`]);
  return companion;
}

export function contractInterface(definition: InterfaceDefinition): object {
  return complete(runtime.contractInterface(definition), definition, {
    decoder: decoderOf(definition.view),
    keyDecoder: noKeyDecoder,
  });
}
