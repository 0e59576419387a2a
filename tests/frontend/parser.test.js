import { parseModule } from "../../dist/frontend/daml/parser.js";

// Line 1 is the module header.
const parse = (body, extensions = []) =>
  parseModule("M.daml", `module M where\n${body}\n`, { macros: { DAML_ON: "1" }, extensions });

const found = (...args) =>
  parse(...args).diagnostics.map(({ severity, line, column }) => `${severity} ${line}:${column}`);

const template = (body) => `template T with p : Party where\n  signatory p\n${body}`;

test("declarations come in order, with their names as written", () => {
  const { imports, declarations, fixities, serializableInstances } =
    parse(`import qualified "lib" A.B as Q hiding (X, f)
-- | A pair.
data P a = P with left, right : Q.Y a | N Int
type S = [Text]
infixr 5 :+:
class C a
instance Serializable (P a)
${template("  key p : Party\n  maintainer key\n  nonconsuming choice Go : () with n : Int controller p do pure ()")}`);
  expect(imports).toMatchObject([
    { module: "A.B", package: "lib", qualified: true, alias: "Q", hiding: true, names: ["X"] },
  ]);
  const applied = { kind: "apply", head: { qualifier: "Q", name: "Y" }, args: [{ kind: "variable", name: "a" }] };
  expect(declarations).toMatchObject([
    {
      kind: "data",
      doc: "A pair.",
      position: { line: 4, column: 6 },
      params: ["a"],
      constructors: [{ fields: [{ name: "left" }, { name: "right", type: applied }] }, { args: [{ name: "Int" }] }],
    },
    { kind: "synonym", name: "S" },
    { kind: "other", name: "C" },
    { key: { type: { name: "Party" } }, choices: [{ name: "Go", kind: "nonconsuming", fields: [{ name: "n" }] }] },
  ]);
  expect([fixities.get(":+:"), serializableInstances]).toEqual([{ precedence: 5, groupsRight: true }, ["P"]]);
});

test("after an error it goes on at the next declaration, and keeps the broken one's name", () => {
  expect(parse("data A = A with x Int\ndata B = B").declarations).toMatchObject([
    { kind: "broken", name: "A" },
    { kind: "data", name: "B" },
  ]);
});

describe("what would be lost is an error", () => {
  const skipped = [
    "f x = x",
    "f = do\n pure ()",
    "f : Int",
    "import A",
    "infixl 5 +",
    "class C a",
    "class C a where\n m : a",
    "instance C Int where\n m = 1",
    "deriving instance Eq A",
    "data A = A | B",
    "data A = A {} deriving Eq",
    "exception E with t : Text where\n message t",
    template("  choice C : () controller p do pure ()"),
    template("  interface instance I for T where\n    view = V"),
    "interface I where\n m : Int",
  ];
  const declarations = [
    "data D = D with x : Int",
    "newtype D = D Int",
    "type D = Int",
    "template D with p : Party where signatory p",
    "interface D where viewtype V",
    "exception D with t : Text",
    "instance Eq a => Serializable (D a)",
    "import D",
  ];

  test.each(skipped)("a declaration indented below %j", (before) => {
    for (const declaration of declarations) {
      for (const space of [" ", "\u00a0", "    ", "\t"]) {
        const { diagnostics } = parse(`${before}\n${space}${declaration}`);
        expect([declaration, diagnostics[0]?.severity]).toEqual([declaration, "error"]);
      }
    }
  });

  const choice = "choice C : () controller p do pure ()";
  test.each([
    ["data A = A with\n  a : Int\n<<<<<<< HEAD\n  b : Int\n=======\n  b : Text\n>>>>>>> x", "4:1", "conflict"],
    ["data A = A with\n  a : Int\nb : Text", "4:1", "Indent it"],
    ["data A = A with\n  a : Int\nb : Text\nb : Int\nb = 1", "4:1", "Indent it"],
    ["data A = A with\n  a : Int\nb : Text\n  c : Int", "5:5", "indentation"],
    ["data A = A with\n  a : Int\n  deriving Eq\n  b : Int", "5:5", "indentation"],
    ["data A = A\n  deriving Eq\n  | B", "4:3", "indentation"],
    ["data A = A\n| B with x : Int", "3:1", "indentation"],
    ["data A : A Int", "2:8", "follows `=`"],
    ["data A = (Int, Int)", "2:10", "`type`"],
    ["newtype A = A | Int", "2:15", "`data`"],
    ["type A : Int", "2:8", "follows `=`"],
    ["type a = Int", "2:6", "spelling"],
    ["dta A = A with a : Int", "2:1", "`data`"],
    ["Data A = A { a : Int }", "2:1", "`data`"],
    ["Colour = Red | Green", "2:1", "starts with `data`"],
    ["+data A = A", "2:1", "spelling"],
    ["f = 1 data A = A", "2:7", "line of its own"],
    ["f = (1\ndata A = A", "2:5", "closing )"],
    ["f =\ndata A = A", "2:3", "indentation"],
    ["templat T with p : Party where\n  let x = 1", "2:1", "`template`"],
    [template(choice), "4:1", "Indent it"],
    [template(`x = 1\n  ${choice}`), "5:3", "same column"],
    [template(`  interface instance I for T where\n    view = V\n    ${choice}`), "6:5", "same column"],
    [template("   interface instance I for T where"), "4:4", "same column"],
    [template("   key p : Party\n  maintainer key"), "4:4", "same column"],
    [template("   controller p can\n    C : () do pure ()"), "4:17", "same column"],
    [template("  controller p can\n    A : () do pure ()\n     B : [Int] do pure []"), "6:6", "same column"],
    [
      template("  choice C : () with\n      a : Int\n    controller p\n      b : Int\n    do pure ()"),
      "7:7",
      "Move it",
    ],
    [template("  controller p can\n    A : () do\n      let\nx = 1\n    B : () do pure ()"), "8:5", "same column"],
    ["interface I where\n  m : Int\n   viewtype V", "4:4", "same column"],
    ["exception E with\n  where\n    t : Text", "4:5", "follow `with`"],
  ])("%j", (source, place, hint) => {
    expect(found(source)).toEqual([`error ${place}`]);
    expect(parse(source).diagnostics[0].hint).toContain(hint);
  });

  test.each([
    ["consuming", "Remove `consuming`: a choice consumes by default."],
    ["consumming", "A choice consumes by default. Its other kinds are"],
    ["nonconsumin", "A choice consumes by default. Its other kinds are"],
  ])("the hint for `%s choice` never turns its meaning round", (word, hint) => {
    for (const source of [template(`  ${word} ${choice}`), `interface I where\n  ${word} ${choice}`])
      expect(parse(source).diagnostics).toMatchObject([{ hint: expect.stringContaining(hint) }]);
  });
});

test.each([
  ["typ A = [Int]", "2:1"],
  ["dataA = A {}", "2:1"],
  ["Box a = Box a", "2:1"],
  ["data A = A with\n  a : Int\n  f : Int -> Int\nf x = x", "4:3"],
  ["instance C A where m = 1\n  a : Int", "3:3"],
  [template("  choice C : ()\n    controller p\n    do\n      a : Int\n      pure ()"), "7:7"],
  ["f = g\n  a : Int\ndata A = A with", "3:3"],
])("%j may be sound, so it is a warning", (source, place) => {
  expect(found(source)).toEqual([`warning ${place}`]);
});

test.each([
  "data A = A with\n  a : Int\nf, (<+>) : Int\nx <+> y = 1\n(f, _) = (1, 2)",
  "f (x : Int) : Int = x\ny : Int = 1\n!z = 1",
  "f : (?loc : Stack) => forall a. a\nf x | x = 1\n    | otherwise = if | x -> 2",
  "f r = r.observer\ng r = r.controller",
  "f T with\n    a\n  = a",
  "date : Month -> Day\ndate Jan = First",
  "f = do\n  x : Int <- g\n  y : Text\n    <- h\n  let z : Int\n      z = 1\n  exception Foo with a = 1\n  pure r.type",
  "f = T with\n  key\n  maintainer\n  template = choice\n where infixl 5 +",
  "class (Eq a) => a ~> b | a -> b, b -> a where\n  m : a\n  default m : a",
  "deriving newtype instance Eq A\nderiving via B instance Ord A\ndata A = A deriving stock Eq deriving newtype Ord",
  "pattern P : A\npattern P <- A\ndefault (Int)",
  template("  key K with\n      p\n      n : K\n  maintainer key.p"),
  template(
    "  controller p can\n    C : () do\n      None : Optional Int <- f\n      g (None : Optional Int) do pure ()",
  ),
])("%j is skipped", (source) => {
  expect(parse(source).diagnostics).toEqual([]);
});

test("with TypeFamilies an instance may define a type", () => {
  const source = "instance C [a] where\n  type F a = Int\n  data D Int = D";
  expect([found(source, ["TypeFamilies"]), found(source)]).toEqual([[], ["error 3:3"]]);
});

describe("what cannot be read", () => {
  const kinds = (source) =>
    parse(source, ["CPP"]).declarations.map(({ name, kind, tolerable }) => `${name} ${tolerable ? "left out" : kind}`);
  const include = '#include "more.h"';

  test.each([
    ["data G a where\n  I : Int -> G Int\n  deriving Eq\ndata A = A", ["G left out", "A data"], ["warning 2:6"]],
    [`${include}\ndata A = A\n${include}`, ["A data"], ["warning 2:1", "warning 4:1"]],
    [`data A = A with\n  a : Int\n${include}`, ["A left out"], ["warning 4:1", "warning 2:6"]],
    [template(`${include}\n  ensure True`), ["T broken"], ["warning 4:1", "error 2:10"]],
    [`${include}\ndata A = A\n#ifdef MORE\n  | B\n#endif\n  | C`, ["A left out"], ["warning 2:1", "warning 3:6"]],
    [`${include}\ndata A = A\n#ifdef DAML_OFF\n  | B\n#endif\n  | C`, ["A data"], ["warning 2:1"]],
    [`#ifndef DAML_ON\n${include}\n#endif`, [], []],
    ["#data A = A", [], ["error 2:1"]],
  ])("%j", (source, declarations, diagnostics) => {
    expect([kinds(source), found(source, ["CPP"])]).toEqual([declarations, diagnostics]);
  });
});
