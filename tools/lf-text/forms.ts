// The forms of Daml-LF that a text writes like functions. Each needs all its arguments.
import { builtins } from "./builtins.js";
import type { Catalog } from "./catalog.js";
import type { Encoder } from "./encoder.js";
import { constants, literalCases, namedLiterals } from "./schema.js";
import { fail, type Type } from "./syntax.js";
import { decimalScale, isBuiltin, named, show, solved, spineOf } from "./types.js";
import type { Message } from "./wire.js";

/** One use of a form, with the types that its variables have there. */
export interface Use {
  readonly out: Encoder;
  readonly catalog: Catalog;
  readonly types: Readonly<Record<string, Type>>;
}

export interface Form {
  /** Explicit type arguments go to the variables in alphabetical order. */
  readonly type: string;
  /** The types of variables that follow from other variables, once the arguments are checked. */
  readonly derive?: (use: Use) => Record<string, Type>;
  readonly write: (use: Use, ...args: Message[]) => Message;
}

export const builtinFunction = (out: Encoder, name: string, types: readonly Type[]): Message =>
  out.applyTypes(out.expression("builtin", out.numberOf(name, builtins.get(name)!.numbers)), types);

export function numericLiteral(out: Encoder, text: string, scale: Type): Message {
  const known = solved(scale).form === "hole" ? decimalScale : solved(scale);
  const [whole, fraction] = text.replace(/0*$/, "").split(".");
  if (known.form !== "scale" || fraction.length > known.value)
    fail(undefined, `${text} does not fit the scale ${show(known)}.`);
  return out.expression(
    "literal",
    out.oneOf(literalCases, "Numeric", out.text(`${whole}.${fraction.padEnd(known.value, "0")}`)),
  );
}

const idOf = ({ out, catalog, types }: Use, variable: string): Message =>
  out.reference(catalog.require(types[variable], "template", "interface").reference);
const typeOf = ({ out, types }: Use, variable: string): Message => out.type(types[variable]);
const isInterface = ({ catalog, types }: Use, variable: string): boolean =>
  !!catalog.behind(types[variable], "interface");
const choiceName = ({ out, catalog, types }: Use): number => out.text(catalog.choiceOf(types.a, types.c).name);

const resultOfChoice = ({ catalog, types }: Use): Record<string, Type> => ({
  r: catalog.choiceOf(types.a, types.c).result,
});
const keyOfTemplate = ({ catalog, types }: Use): Record<string, Type> => ({
  k: catalog.require(types.a, "template").key?.type ?? fail(undefined, `${show(types.a)} has no key.`),
});

const comparison = (name: string): Form => ({
  type: "a -> a -> Bool",
  write: ({ out, types }, ...args) => out.apply(builtinFunction(out, name, [types.a]), args),
});

/** An operator on two Ints, or on two Numerics of one scale. */
const arithmetic = (name: string): Form => ({
  type: "a -> a -> a",
  write({ out, types }, ...args) {
    if (!isBuiltin(types.a, "Numeric")) return out.apply(builtinFunction(out, `${name}_INT64`, []), args);
    const [scale] = spineOf(types.a).args;
    if (name === "ADD" || name === "SUB") return out.apply(builtinFunction(out, `${name}_NUMERIC`, [scale]), args);
    const operation = builtinFunction(out, out.pick(`${name}_NUMERIC_LEGACY`, `${name}_NUMERIC`), [
      scale,
      scale,
      scale,
    ]);
    return out.apply(operation, out.major === 1 ? args : [numericLiteral(out, "1.0", scale), ...args]);
  },
});

const typed = (
  type: string,
  name: "some" | "none" | "toAny" | "fromAny" | "toAnyException" | "fromAnyException",
): Form => ({
  type,
  write: (use, ...args) => use.out.expression(name, typeOf(use, "a"), ...args),
});

const onInterface = (type: string, name: "signatoriesOf" | "observersOf" | "templateTypeRep" | "view"): Form => ({
  type,
  write: (use, value) => use.out.expression(name, idOf(use, "a"), value),
});

/** A conversion between the interface `b` and `a`, which is a template or an interface that requires `b`. */
const fromInterface = (type: string, toTemplate: "fromInterface" | "unsafeFromInterface"): Form => ({
  type,
  write(use, ...args) {
    const toRequiring = toTemplate === "fromInterface" ? "fromRequired" : "unsafeFromRequired";
    return use.out.expression(
      isInterface(use, "a") ? toRequiring : toTemplate,
      idOf(use, "b"),
      idOf(use, "a"),
      ...args,
    );
  },
});

const exercise: Form = {
  type: "ContractId a -> c -> Update r",
  derive: resultOfChoice,
  write: (use, ...args) =>
    use.out.update(isInterface(use, "a") ? "exerciseInterface" : "exercise", idOf(use, "a"), choiceName(use), ...args),
};

const literals = Object.entries(namedLiterals).flatMap(([type, names]) =>
  names.map((name, number): [string, Form] => [
    name,
    {
      type,
      write: ({ out }) =>
        out.expression("literal", out.oneOf(literalCases, type as keyof typeof namedLiterals, number)),
    },
  ]),
);

const constantForms = constants.map((name, number): [string, Form] => [
  name,
  { type: number === 0 ? "()" : "Bool", write: ({ out }) => out.expression("constant", number) },
]);

export const forms: ReadonlyMap<string, Form> = new Map([
  ...literals,
  ...constantForms,
  ...Object.entries<Form>({
    "==": comparison("EQUAL"),
    "<": comparison("LESS"),
    "<=": comparison("LESS_EQ"),
    ">": comparison("GREATER"),
    ">=": comparison("GREATER_EQ"),
    "+": arithmetic("ADD"),
    "-": arithmetic("SUB"),
    "*": arithmetic("MUL"),
    "/": arithmetic("DIV"),
    "%": {
      type: "Int -> Int -> Int",
      write: ({ out }, ...args) => out.apply(builtinFunction(out, "MOD_INT64", []), args),
    },
    "<>": {
      type: "Text -> Text -> Text",
      write: ({ out }, ...args) => out.apply(builtinFunction(out, "APPEND_TEXT", []), args),
    },
    None: typed("Optional a", "none"),
    Some: typed("a -> Optional a", "some"),
    toAny: typed("a -> Any", "toAny"),
    fromAny: typed("Any -> Optional a", "fromAny"),
    toAnyException: typed("a -> AnyException", "toAnyException"),
    fromAnyException: typed("AnyException -> Optional a", "fromAnyException"),
    typeRep: { type: "TypeRep", write: (use) => use.out.expression("typeRep", typeOf(use, "a")) },
    throw: {
      type: "a -> r",
      write: (use, value) => use.out.expression("throw", typeOf(use, "r"), typeOf(use, "a"), value),
    },
    cast: { type: "a -> b", write: (_use, value) => value },

    toInterface: {
      type: "b -> a",
      write: (use, value) =>
        use.out.expression(isInterface(use, "b") ? "toRequired" : "toInterface", idOf(use, "a"), idOf(use, "b"), value),
    },
    fromInterface: fromInterface("b -> Optional a", "fromInterface"),
    unsafeFromInterface: fromInterface("ContractId b -> b -> a", "unsafeFromInterface"),
    signatoriesOf: onInterface("a -> [Party]", "signatoriesOf"),
    observersOf: onInterface("a -> [Party]", "observersOf"),
    templateTypeRep: onInterface("a -> TypeRep", "templateTypeRep"),
    view: {
      ...onInterface("a -> v", "view"),
      derive: ({ catalog, types }) => ({ v: catalog.require(types.a, "interface").view }),
    },
    choiceController: {
      type: "a -> c -> [Party]",
      write: (use, ...args) => use.out.expression("choiceController", idOf(use, "a"), choiceName(use), ...args),
    },

    pure: { type: "a -> Update a", write: (use, value) => use.out.update("pure", typeOf(use, "a"), value) },
    embed: { type: "Update a -> Update a", write: (use, value) => use.out.update("embed", typeOf(use, "a"), value) },
    getTime: { type: "Update Time", write: ({ out }) => out.update("getTime") },
    ledgerTimeLessThan: {
      type: "Time -> Update Bool",
      write: ({ out }, time) => out.update("ledgerTimeLessThan", time),
    },
    create: {
      type: "a -> Update (ContractId a)",
      write: (use, payload) =>
        use.out.update(isInterface(use, "a") ? "createInterface" : "create", idOf(use, "a"), payload),
    },
    fetch: {
      type: "ContractId a -> Update a",
      write: (use, id) => use.out.update(isInterface(use, "a") ? "fetchInterface" : "fetch", idOf(use, "a"), id),
    },
    exercise,
    exerciseGuarded: { ...exercise, type: "ContractId a -> c -> (a -> Bool) -> Update r" },
    archive: {
      type: "ContractId a -> Update ()",
      write(use, id) {
        const { out, catalog, types } = use;
        const { reference } = catalog.require(
          catalog.require(types.a, "template", "interface").choices[0].argument,
          "record",
        );
        const argument = out.expression("record", [[1, out.reference(reference)]]);
        return exercise.write({ ...use, types: { ...types, c: named(reference) } }, id, argument);
      },
    },
    exerciseByKey: {
      type: "k -> c -> Update r",
      derive: (use) => ({ ...keyOfTemplate(use), ...resultOfChoice(use) }),
      write: (use, ...args) => use.out.update("exerciseByKey", idOf(use, "a"), choiceName(use), ...args),
    },
    lookupByKey: {
      type: "k -> Update (Optional (ContractId a))",
      derive: keyOfTemplate,
      write: (use, key) => use.out.update("lookupByKey", idOf(use, "a"), key),
    },
    fetchByKey: {
      type: "k -> Update (Found a)",
      derive: keyOfTemplate,
      // In Daml-LF 2 this form is a function of the key.
      write: (use, key) =>
        use.out.major === 1
          ? use.out.update("fetchByKey", idOf(use, "a"), key)
          : use.out.apply(use.out.update("fetchByKey", idOf(use, "a")), [key]),
    },
    queryByKey: {
      type: "Int -> k -> Update (Optional [Found a])",
      derive: keyOfTemplate,
      write: (use, ...args) => use.out.apply(use.out.update("queryByKey", idOf(use, "a")), args),
    },
  }),
]);
