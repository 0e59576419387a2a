// What a type is for. The compiler calls it the type's origin, and wants it to stay the same.
import type { DataType, Module } from "../ir/model.js";
import { unmangle } from "../ir/names.js";

export const kindOf = ({ kind }: DataType): string => `${kind === "enum" ? "an" : "a"} ${kind}`;

/** A template or a template's choice, which is reported as such and not again as a record. */
export function contractRoleOf({ name }: DataType, module: Module): string | undefined {
  if (module.templates.some((template) => template.name === name)) return "a template";
  const owner = module.templates.find(({ choices }) => choices.some((choice) => choice.name === name));
  return owner && `a choice of ${unmangle(owner.name)}`;
}

/**
 * The constructors whose payload is this type, as the compiler sees them: it goes by the bare name, and in each
 * variant by the last such constructor. Between variants it picks in an order of its own, so all of them count here.
 */
export function carriersOf({ name }: DataType, module: Module): string[] {
  return module.types.flatMap((variant) => {
    const carrier =
      variant.kind === "variant" &&
      variant.members.findLast(({ type }) => type.kind === "reference" && type.name === name);
    return carrier ? unmangle(`${variant.name}.${carrier.name}`) : [];
  });
}
