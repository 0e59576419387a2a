import { deepStrictEqual } from "node:assert";
import type { AnyCodec, Codec } from "../../dist/runtime/core/codec.js";
import { Decimal, Optional } from "../../dist/runtime/index.js";
import type { Exports, Generated } from "../models.js";

/** The codecs of a module: of each type, constructor, choice, key and view. A parameter is tried as an Optional. */
export function codecsOf(module: Exports): Codec<unknown>[] {
  const argument = Optional(Decimal);
  return Object.values(module).flatMap((value) => {
    const members = Object.entries<Exports>(value).filter(([name]) => /^([A-Z$]|key$|view$)/.test(name));
    const parts = members.flatMap(([, member]) => (member.choiceName ? [member.argument, member.result] : [member]));
    return [value, ...parts]
      .map((part) => (typeof part === "function" ? part(...new Array(part.length).fill(argument)) : part))
      .filter((codec) => codec.decode);
  });
}

/** Whether every value of the type would have to hold a value of a type that holds itself. */
export function isEndless({ shape }: AnyCodec, enclosing: readonly string[] = []): boolean {
  if (shape.kind !== "record" && shape.kind !== "variant") return false;
  if (enclosing.includes(shape.name)) return true;
  const members = Object.values(shape.members());
  const isEndlessWithin = (member: AnyCodec): boolean => isEndless(member, [...enclosing, shape.name]);
  return shape.kind === "record" ? members.some(isEndlessWithin) : members.every(isEndlessWithin);
}

/** `samples` is that of the codec's own runtime, so that both sides have Maps of one class. */
export function roundTrip(codec: Codec<unknown>, samples: Generated["samples"]): void {
  for (const value of samples(codec, 3)) {
    for (const dialect of ["v2", "v1"] as const) {
      deepStrictEqual(codec.decode(JSON.parse(JSON.stringify(codec.encode(value, { dialect }))), { dialect }), value);
    }
  }
}
