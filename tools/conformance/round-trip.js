import { deepStrictEqual } from "node:assert";
import { Decimal, Optional } from "../../dist/runtime/index.js";

/** The codecs of a module: of each type, constructor, choice, key and view. A parameter is tried as an Optional. */
export function codecsOf(module) {
  const argument = Optional(Decimal);
  const applied = (value) => (typeof value === "function" ? value(...new Array(value.length).fill(argument)) : value);
  return Object.values(module).flatMap((value) => {
    const members = Object.entries(value).filter(([name]) => /^([A-Z$]|key$|view$)/.test(name));
    const parts = members.flatMap(([, member]) => (member.choiceName ? [member.argument, member.result] : [member]));
    return [value, ...parts].map(applied).filter((codec) => codec.decode);
  });
}

/** `samples` is that of the codec's own runtime, so that both sides have Maps of one class. */
export function roundTrip(codec, samples) {
  for (const value of samples(codec, 3)) {
    for (const dialect of ["v2", "v1"]) {
      deepStrictEqual(codec.decode(JSON.parse(JSON.stringify(codec.encode(value, { dialect }))), { dialect }), value);
    }
  }
}
