// The serializable types of the standard library. Most live in "stable" packages, whose ids no SDK release changes.
import type { DataType, Package } from "../../ir/model.js";
import { sortedByName } from "../../ir/names.js";
import { stableIds } from "../../ir/standard-ids.js";
import { emptyModule } from "../../ir/traverse.js";
import { builtin, reference, type Reference, type Type, unit, variable } from "../../ir/types.js";
import { type LfVersion, majorOf } from "../../ir/versions.js";

/** Holds the types of daml-stdlib itself, whose id differs with each SDK release. */
const unstableKey = "daml-stdlib";

const keyOf = (module: string, major: 1 | 2): string => stableIds[module]?.[major] ?? unstableKey;

export function standardType(lf: LfVersion, module: string, name: string, args: readonly Type[] = []): Reference {
  return reference({ package: keyOf(module, majorOf(lf)), module, name }, args);
}

export const archiveArgument = (lf: LfVersion): Type => standardType(lf, "DA.Internal.Template", "Archive");

function define(kind: DataType["kind"], head: string, members: Record<string, Type>): DataType {
  const [name, ...params] = head.split(" ");
  return { kind, name, params, members: Object.entries(members).map(([member, type]) => ({ name: member, type })) };
}

function enumeration(name: string, constructors: string): DataType {
  return define("enum", name, Object.fromEntries(constructors.split(" ").map((constructor) => [constructor, unit])));
}

function tuple(size: number): DataType {
  const params = Array.from({ length: size }, (_, index) => `t${index + 1}`);
  const fields = params.map((param, index): [string, Type] => [`_${index + 1}`, variable(param)]);
  return define("record", `Tuple${size} ${params.join(" ")}`, Object.fromEntries(fields));
}

export const largestTuple = 20;

function typesByModule(lf: LfVersion): Record<string, DataType[]> {
  const [a, b, k, v] = ["a", "b", "k", "v"].map(variable);
  const [text, int, bool] = [builtin("Text"), builtin("Int"), builtin("Bool")];
  const formula = standardType(lf, "DA.Logic.Types", "Formula", [a]);
  const wrapper = (name: string): DataType => define("record", `${name} a`, { unpack: a });
  const exception = (name: string): DataType[] => [define("record", name, { message: text })];
  return {
    "DA.Types": [
      define("variant", "Either a b", { Left: a, Right: b }),
      ...Array.from({ length: largestTuple - 1 }, (_, index) => tuple(index + 2)),
    ],
    "GHC.Types": [enumeration("Ordering", "LT EQ GT")],
    "GHC.Tuple": [define("record", "Unit a", { _1: a })],
    "DA.Exception.GeneralError": exception("GeneralError"),
    "DA.Exception.ArithmeticError": exception("ArithmeticError"),
    "DA.Exception.AssertionFailed": exception("AssertionFailed"),
    "DA.Exception.PreconditionFailed": exception("PreconditionFailed"),
    "DA.Internal.Template": [define("record", "Archive", {})],
    "DA.Internal.Down": [wrapper("Down")],
    "DA.Time.Types": [define("record", "RelTime", { microseconds: int })],
    "DA.Date.Types": [
      enumeration("DayOfWeek", "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"),
      enumeration("Month", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"),
    ],
    "DA.Set.Types": [define("record", "Set k", { map: builtin("Map", k, unit) })],
    "DA.NonEmpty.Types": [define("record", "NonEmpty a", { hd: a, tl: builtin("List", a) })],
    "DA.Monoid.Types": [
      define("record", "All", { getAll: bool }),
      define("record", "Any", { getAny: bool }),
      wrapper("Sum"),
      wrapper("Product"),
    ],
    "DA.Semigroup.Types": [wrapper("Min"), wrapper("Max")],
    "DA.Validation.Types": [
      define("variant", "Validation errs a", {
        Errors: standardType(lf, "DA.NonEmpty.Types", "NonEmpty", [variable("errs")]),
        Success: a,
      }),
    ],
    "DA.Logic.Types": [
      define("variant", "Formula a", {
        Proposition: a,
        Negation: formula,
        Conjunction: builtin("List", formula),
        Disjunction: builtin("List", formula),
      }),
    ],
    "DA.Random.Types": [define("variant", "Minstd", { Minstd: int })],
    "DA.Stack.Types": [
      define("record", "SrcLoc", {
        srcLocPackage: text,
        srcLocModule: text,
        srcLocFile: text,
        srcLocStartLine: int,
        srcLocStartCol: int,
        srcLocEndLine: int,
        srcLocEndCol: int,
      }),
    ],
    "DA.Next.Map": [define("record", "Map k v", { textMap: builtin("TextMap", v) })],
    "DA.Next.Set": [define("record", "Set a", { textMap: builtin("TextMap", unit) })],
  };
}

function packagesFor(lf: LfVersion): Package[] {
  const modules = Object.entries(typesByModule(lf)).map(([name, types]) => ({
    ...emptyModule(name),
    types: sortedByName(types),
  }));
  const base = { lf, standard: true, aliases: [] };
  const stable = modules
    .filter(({ name }) => name in stableIds)
    .map((module): Package => {
      const id = keyOf(module.name, majorOf(lf));
      const name = `${stableIds[module.name][0]}-${module.name.replaceAll(".", "-")}`;
      return { ...base, key: id, id, modules: [module], ...(majorOf(lf) === 2 && { name, version: "1.0.0" }) };
    });
  const unstable = modules.filter(({ name }) => !(name in stableIds));
  return majorOf(lf) === 2 ? stable : [...stable, { ...base, key: unstableKey, modules: unstable }];
}

const byMajor = { 1: packagesFor("1.6"), 2: packagesFor("2.1") };

export const standardPackagesOf = (lf: LfVersion): readonly Package[] => byMajor[majorOf(lf)];

/** By key. */
export const standardPackages: ReadonlyMap<string, Package> = new Map(
  [...byMajor[1], ...byMajor[2]].map((pkg) => [pkg.key, pkg]),
);

/** Daml Script and Daml Triggers, which ship with the SDK. */
export const isSdkLibrary = (unitId = ""): boolean => /^daml3?-(script|trigger)\b/.test(unitId);
