import { join } from "node:path";
import { assemble, dar } from "../../build/lf-text/index.js";
import { readModel } from "../../build/models.js";
import { scratch } from "../support/files.js";

const helpers = String.raw`
module Main
record Leg { payer: Party, backer: Optional Party, guests: [Party] }
record Worth { holder: Party }
val append : [a] -> [a] -> [a] = \xs ys -> FOLDR (\x rest -> x :: rest) ys xs
val concatMap : (a -> [b]) -> [a] -> [b] = \f xs -> FOLDR (\x rest -> append (f x) rest) [] xs
val listOf : Optional a -> [a] = \option -> case option of { None -> [] | Some x -> [x] }
val forEver : [Party] -> [Party] = \xs -> forEver xs
val doubled : [Party] -> [Party] = \xs -> doubled (append xs xs)
interface Valued where
  viewtype Worth
  method price : Int
  nonconsuming choice Appraise { viewer: Party } : Unit controller [viewer, (view this).holder] do { pure () }`;

async function moduleOf(lf, observers) {
  const text = `${helpers}
template T { a: Party, b: Party, many: [Party], perhaps: Optional Party, legs: [Leg], team: Map Party Unit, n: Int } where
  signatory [a] observer ${observers}
  choice Go { next: Party } : Unit controller [b, next] do { pure () }`;
  const folder = scratch({ "test.dar": dar(assemble(text, { lf })) });
  const { packages, roots } = await readModel(join(folder, "test.dar"));
  return packages.find(({ key }) => key === roots[0]).modules[0];
}

describe.each(["1.15", "2.1"])("Daml-LF %s", (lf) => {
  test("signatories and controllers", async () => {
    const { templates, interfaces } = await moduleOf(lf, "[]");
    const controllersIn = ({ choices }) => choices.find(({ name }) => name !== "Archive").controllers.fields;
    expect([templates[0].signatories.fields, templates[0].observers.fields]).toEqual([["this.a"], []]);
    expect(controllersIn(templates[0])).toEqual(["this.b", "arg.next"]);
    expect(controllersIn(interfaces[0])).toEqual(["arg.viewer", "view.holder"]);
  });

  test.each([
    ["append many (b :: listOf perhaps)", "many b perhaps"],
    [
      "concatMap (\\leg -> leg.payer :: append (listOf leg.backer) leg.guests) (legs : [Leg])",
      "legs.payer legs.backer legs.guests",
    ],
    ["GENMAP_KEYS team", "team"],
    ["let b = a; unused = n / 0 in [b]", "a"],
    ["case perhaps of { None -> [a] | Some p -> [p, a] }", "perhaps a"],
    ["case perhaps of { None -> [a] | Some p -> [p] }", undefined],
    ["case perhaps of { None -> [] | Some p -> [a] }", undefined],
    ["case many of { [] -> [] | first :: others -> [first] }", undefined],
    ["concatMap (\\p -> [a]) many", undefined],
    ["FOLDR (\\p rest -> [p]) [] many", undefined],
    ["FOLDR (\\p rest -> case rest of { [] -> [p] | _ -> rest }) [] many", undefined],
    ["if n > 0 then [a] else [b]", undefined],
    ["forEver many", undefined],
    ["doubled [a]", undefined],
  ])("%s", async (observers, expected) => {
    const { fields } = (await moduleOf(lf, `(${observers})`)).templates[0].observers;
    expect(fields?.join(" ").replaceAll("this.", "")).toBe(expected);
  });
});
