import { obstaclesIn } from "../frontend/serializable.js";
import type { Module, Synonym } from "../ir/model.js";
import { definitionsOf, type Lookup } from "../ir/traverse.js";
import { applyType, builtinArity, partsOf, type Reference, variable } from "../ir/types.js";

/** Keeps a synonym that TypeScript can have too, giving `type M = Optional` the parameter that it lacks. */
export function usableSynonym(synonym: Synonym, module: Module, lookup: Lookup): Synonym[] {
  const { name, params, type } = synonym;
  if (!/^[A-Z$][\w$]*$/.test(name) || definitionsOf(module).has(name) || new Set(params).size < params.length)
    return [];
  if (type.kind === "reference" && lookup(type)?.role === "interface")
    return params.length + type.args.length === 0 ? [synonym] : [];

  const arityOf = (target: Reference): number | undefined => lookup(target)?.data?.params.length;
  const arity =
    type.kind === "builtin" ? builtinArity[type.name] : type.kind === "reference" ? (arityOf(type) ?? 0) : 0;
  const extra = [..."abcdefghijklmnopqrstuvwxyz"]
    .filter((letter) => !params.includes(letter))
    .slice(0, Math.max(arity - type.args.length, 0));
  const whole = { ...synonym, params: [...params, ...extra], type: applyType(type, extra.map(variable)) };
  const isClosed = partsOf(type).every((part) => part.kind !== "variable" || params.includes(part.name));
  return isClosed && obstaclesIn(whole.type, arityOf, true).length === 0 ? [whole] : [];
}
