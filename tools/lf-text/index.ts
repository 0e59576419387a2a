// Assembles Daml-LF packages from a short text, since the tests have no Daml compiler.
//
//   module Bank
//   record Pair a b { first: a, second: b }
//   variant Shape = Dot | Circle Int | Line { length: Numeric 10 }
//   enum Colour = Red | Green
//   type Amount = Numeric 10
//   exception Overdrawn { by: Int } message "short by " <> INT64_TO_TEXT by
//   val twice : (a -> a) -> a -> a = \f x -> f (f x)
//
//   interface Valued requires Owned where
//     viewtype Worth
//     method priceIn : Text -> Int
//     nonconsuming choice Appraise { viewer: Party } : Worth controller [viewer] do { pure (view this) }
//
//   template Coin { owner: Party, watchers: [Party], amount: Int } where
//     signatory [owner]  observer watchers  ensure amount >= 0
//     key : Party = owner  maintainer [key]
//     choice Spend { part: Int } : ContractId Coin  observer watchers  controller [owner]
//       do { let left = amount - part; create this with { amount = left } }
//     instance Valued { view = Worth { amount }, priceIn = \currency -> amount }
//
// Layout means nothing, and clauses come in the order shown. A choice without braces takes an existing record.
// Types are inferred and checked, so a real Canton accepts what is written. `cast x` escapes the check.
//
// Expressions: 1, -1, 1.5, "text", Date "2020-01-31", Time "2020-01-31T12:00:00Z", [a, b], a :: rest, (x : Type),
// Pair { first = 1, second }, struct { a = 1 }, pair.first, \x (y: Int) -> x, let x = 1; y = 2 in x, if, operators,
// case x of { Circle radius -> 1 | _ -> 0 }, do { x <- update; update }, do bindFunction { … } for another monad,
// and try update catch { Overdrawn e -> update | anyException -> update }.
// builtins.ts and forms.ts list the predefined names, and `name @Type` gives a type argument.
// A name of another module may be written `Module:name`, or `'package-1.0.0':Module:name`.
import { Cursor, type TypeResolver } from "./cursor.js";
import { catalogOf, unitIdOf, writePackage, type Package, type PackageOptions } from "./package.js";
import { parseDefinitions } from "./parse-definitions.js";
import { fail, partsOf, type Definition } from "./syntax.js";

export { dar, type Package, type PackageOptions } from "./package.js";

export function assemble(text: string, given: PackageOptions = {}): Package {
  const options = { name: "test", ...given };
  const parse = (resolver: TypeResolver): Definition[] => {
    const cursor = new Cursor(text, resolver);
    for (const synonym of catalogOf([], options).all("", "synonym"))
      cursor.synonyms.set(partsOf(synonym.reference).name, synonym);
    return parseDefinitions(cursor, unitIdOf(options));
  };

  // A type may be named before its definition, so a first pass finds what is defined.
  const catalog = catalogOf(
    parse((name) => name),
    options,
  );
  const resolver: TypeResolver = (name, module, place) =>
    catalog.find(name, module, "record", "variant", "enum", "interface")?.reference ??
    fail(place, `the type ${name} is not defined.`);
  return writePackage(parse(resolver), options);
}
