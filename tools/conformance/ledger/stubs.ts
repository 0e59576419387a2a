// Finds the stubs of generated code, and gives them the types that they have for any model.
import type { Codec } from "../../../dist/runtime/core/codec.js";
import type { Choice, Interface, InterfaceChoice, Template } from "../../../dist/runtime/core/stubs.js";
import type { TypeName } from "../../../dist/ir/types.js";
import type { Generated } from "../../models.js";

export type AnyTemplate = Template<unknown> & { readonly Archive: AnyChoice; readonly key?: Codec<unknown> };
export type AnyInterface = Interface<unknown, unknown>;
export type AnyChoice = InterfaceChoice<unknown, unknown, unknown> & Partial<Choice<unknown, unknown, unknown>>;

export const entityOf = ({ module, name }: TypeName): string => `${module}:${name}`;

/** By its id, as its exported name may have been escaped. */
export function stubOf<Stub extends AnyTemplate | AnyInterface>({ modules }: Generated, type: TypeName): Stub {
  const exported = Object.values(modules.get(`${type.package}:${type.module}`) ?? {});
  const stub = exported.find((value) => value?.templateId?.endsWith(`:${entityOf(type)}`));
  if (!stub) throw new Error(`${entityOf(type)} has no stub`);
  return stub;
}

export const choicesOf = (stub: AnyTemplate | AnyInterface): AnyChoice[] =>
  Object.values(stub).filter((member) => member?.choiceName && member.choiceName !== "Archive");
