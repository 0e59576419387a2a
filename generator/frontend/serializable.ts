import { builtinArity, opaque, type Reference, type Type, withArgs } from "../ir/types.js";

/**
 * Finds the parts of a type that keep it off the ledger. `arityOf` knows the serializable types.
 * With `anyContractId`, the target of a ContractId is not looked at, as from Daml-LF 1.15.
 */
export function obstaclesIn(
  type: Type,
  arityOf: (target: Reference) => number | undefined,
  anyContractId: boolean,
  found: Type[] = [],
): Type[] {
  const expected =
    type.kind === "builtin"
      ? builtinArity[type.name]
      : type.kind === "reference"
        ? arityOf(type)
        : type.kind === "variable"
          ? 0
          : undefined;
  if (expected !== type.args.length) {
    found.push(type);
  } else if (type.kind === "builtin" && type.name === "Numeric") {
    const [digits] = type.args;
    if (digits.kind !== "scale" || digits.value > 37) found.push(digits.kind === "opaque" ? digits : type);
  } else if (!(anyContractId && type.kind === "builtin" && type.name === "ContractId")) {
    for (const arg of type.args) obstaclesIn(arg, arityOf, anyContractId, found);
  }
  return found;
}

/** Makes opaque the target of each ContractId that has no TypeScript type. `arityOf` must know interfaces too. */
export function hideUnknownTargets(type: Type, arityOf: (target: Reference) => number | undefined): Type {
  if (type.args.length === 0) return type;
  const isContractId = type.kind === "builtin" && type.name === "ContractId";
  if (isContractId && obstaclesIn(type.args[0], arityOf, true).length > 0) return withArgs(type, [opaque]);
  return withArgs(
    type,
    type.args.map((arg) => hideUnknownTargets(arg, arityOf)),
  );
}
