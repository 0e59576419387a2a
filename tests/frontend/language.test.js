// How Daml source becomes ledger types.
import { choicesOf } from "../../dist/runtime/reflect.js";
import { damlYaml, project } from "../support/files.js";
import { compile, errorsOf, fieldTypes, generateFrom, outline } from "../support/generated.js";

describe("data declarations", () => {
  test.each([
    ["data T = T with\n  a : Int\n  b : Text\n deriving Eq", "record a: Int, b: Text"],
    ["data T = T with a : Int; b : Text deriving (Eq, Show)", "record a: Int, b: Text"],
    ["data T = T with a, b : Int, c : Text", "record a: Int, b: Int, c: Text"],
    ["data T = T with\n  a : Int,\n  b : Text\n  deriving Eq", "record a: Int, b: Text"],
    ["data T = T with { a : Int; b : !Text }", "record a: Int, b: Text"],
    ["data T = T {\na : Int\n, b : Text\n}", "record a: Int, b: Text"],
    [
      "data T = T with\n  key : Int\n  observer : Party\n  choice : ()\n  message : Bool",
      "record key: Int, observer: Party, choice: (), message: Bool",
    ],
    ["data T = T {}", "record"],
    ["data T = T with\n  deriving Eq", "record"],
    ["data T = Y", "enum Y"],
    ["data T = A {} | B {}", "enum A, B"],
    ["data T = T Int", "variant T: Int"],
    ["data T = T ()", "variant T: ()"],
    ["data T = A with x : Int | B | C {} | D [Text]", "variant A: T.A, B: (), C: (), D: [Text]"],
    ["newtype T = T Int", "record unpack: Int"],
    ["newtype T = T with n : Int", "record n: Int"],
    ["data T = T with next : Optional T; u : U\ndata U = U [T]", "record next: Optional T, u: U"],
    [
      "type M = Optional\ntype P a = (a, M a)\ntype N = 4\ndata T = T with p : P (Numeric N)",
      "record p: (Numeric 4, Optional (Numeric 4))",
    ],
    [
      "data T = T with a : Int `Either` Text; b : [] Int; c : (,) Int Bool",
      "record a: Either Int Text, b: [Int], c: (Int, Bool)",
    ],
    [
      "data T = T with a : Maybe String; b : List Integer; c : Tuple Datetime Date",
      "record a: Optional Text, b: [Int], c: (Time, Date)",
    ],
    ["type a :+: b = Either a b\ndata T = T (Int :+: Text :+: Bool)", "variant T: Either (Either Int Text) Bool"],
    [
      "infixr 5 :+:, `Or`\ntype (:+:) a b = Either a b\ntype a `Or` b = a :+: b\ndata T = T (Int :+: Text `Or` Bool)",
      "variant T: Either Int (Either Text Bool)",
    ],
    [
      "infixl 6 +\ninfixl 7 &\ntype a + b = Either a b\ntype a & b = (a, b)\ndata T = T (Int + Text & Bool + (+) () ())",
      "variant T: Either (Either Int (Text, Bool)) (Either () ())",
    ],
    ["data a `Or` b = L a | R b\ndata T = T (Int `Or` Text)", "variant T: Or Int Text"],
    ["exception T with\n    reason : Text\n  where\n    message reason", "record reason: Text"],
    ["x = 1; data T = T with a : Int", "record a: Int"],
  ])("%j", async (source, expected) => {
    expect(outline((await compile(source)).Main.T)).toBe(expected);
  });

  test("a constructor's record has all the parameters of its variant", async () => {
    const { Main, load } = await compile("data T a b = C with f : b | D | E a");
    const { Int, Text } = await load("runtime/index.js");
    expect(outline(Main.T(Int, Text))).toBe("variant C: T.C Int Text, D: (), E: Int");
    expect(Main.T.C(Int, Text).decode({ f: "x" })).toEqual({ f: "x" });
  });

  test("synonyms become codecs too", async () => {
    const { Main, load } = await compile(
      "data R = R {}\ntype S = R\ntype L a = [a]\ntype M = Optional\ntype F = Int -> Int\ntype C a = (Eq a, HasKey a Int)",
    );
    const { Int } = await load("runtime/index.js");
    expect([Main.S, Main.L(Int).decode([1]), Main.M(Int).decode(null)]).toEqual([Main.R, ["1"], null]);
    expect(Object.keys(Main).sort()).toEqual(["L", "M", "R", "S"]);
  });
});

test("only serializable types come out", async () => {
  const { Main, warnings } = await compile(`
import Daml.Script
data Function = Function with f : Int -> Int
data Action1 = Action1 with f : Update ()
data Script1 = Script1 with f : Script ()
data Higher f = Higher (f Int)
data Kinded (f : * -> *) = Kinded Int
data Scaled n = Scaled (Numeric n)
data Quantified = Quantified (forall a. a)
data Existential = forall a. Show a => Existential a
data Empty
data Phantom a = Phantom Int
data BadArgument = BadArgument (Phantom Function)
data Ring1 = Ring1 [Ring2]
data Ring2 = Ring2 (Ring1, Empty)
data Mixed = Good with a : Int | Bad with f : Function
data AnyId = AnyId (ContractId Function)`);
  expect(Object.keys(Main).sort()).toEqual(["AnyId", "Phantom"]);
  expect(warnings).toEqual([]);
});

test("before Daml-LF 1.15 the target of a ContractId must be serializable", async () => {
  const { Main } = await compile(
    "data F = F (Int -> Int)\ndata A = A (ContractId F)\ndata B = B (ContractId Int)",
    "sdk-version: 1.18.3",
  );
  expect(Object.keys(Main)).toEqual(["B"]);
});

test("--explicit-serializable stops inference", async () => {
  const source =
    "data A = A {} deriving (Eq, Serializable)\ndata B = B {}\ndata C = C {}\nderiving instance Serializable C";
  const { Main } = await compile(source, "build-options: [--explicit-serializable=yes]");
  expect(Object.keys(Main).sort()).toEqual(["A", "C"]);
});

test("expressions, classes and instances are skipped whatever they hold", async () => {
  const { Main } = await compile(String.raw`
{- data InComment = A {- nested -} data Still = B -}
class Convert a b | a -> b, b -> a where
  convert : a -> b
  type Family a
instance Convert Int Text where convert _ = "data InString = C \" {- \
   \data InGap = D"
a --> b = ['"', '\'', '{', x', '\n']
(--|) = 1
infixl 5 -->
{-# DEPRECATED f "template" #-}
f x = let { y = 1
; z = 2 } in case x of { 1 -> do a; b
; _ -> \case y -> z }
  where exception = 3; interface = 4
g = let a = 1; b = 2 in a; data Inline = Inline
--- data Dashes = E
pattern P x <- Some x
data Last = Last`);
  expect(Object.keys(Main).sort()).toEqual(["Inline", "Last"]);
});

describe("templates and interfaces", () => {
  const kinds = (template) =>
    Object.fromEntries(
      choicesOf(template).map(({ name, consuming, result }) => [name, `${consuming} ${result.damlType}`]),
    );

  test("each form of choice", async () => {
    const { Main } = await compile(`
template T with p : Party; n : Int where
  let twice = n * 2; other = 3
  ensure n > 0
  signatory p; observer p
  agreement "choice Not : ()"
  choice A : () controller p do pure ()
  nonconsuming choice B : Int with x : Int observer p controller p do pure x
  preconsuming choice C : [Text]
    with
    controller p
    do pure []
  postconsuming choice D : ContractId T with
      observer : Party
    where
      controller p
      observer observer
    do create this
  controller [p, p], p can
    E : Bool
      with y, z : Text
      do pure True
    nonconsuming F : () do pure ()
  key (p, (n : Int)) : Key
  maintainer key._1
type Key = (Party, Int)`);
    expect(kinds(Main.T)).toEqual({
      Archive: "true ()",
      A: "true ()",
      B: "false Int",
      C: "false [Text]",
      D: "false ContractId T",
      E: "true Bool",
      F: "false ()",
    });
    expect([Main.A, Main.B, Main.D, Main.E].map(outline)).toEqual([
      "record",
      "record x: Int",
      "record observer: Party",
      "record y: Text, z: Text",
    ]);
    expect(Main.T.B.argument).toBe(Main.B);
    expect(fieldTypes(Main.T.key)).toEqual({ _1: "Party", _2: "Int" });
  });

  test("an interface has its view and choices, and no methods", async () => {
    const { Main } = await compile(`
data V = V with a : Int
interface Base where viewtype V
interface I requires Base where
  viewtype V
  choice : Int -> Update ()
  a, b : Text
  nonconsuming choice Look : V controller [] do pure (view this)`);
    expect(kinds(Main.I)).toEqual({ Archive: "true ()", Look: "false V" });
    expect(Main.I.view).toBe(Main.V);
  });

  test("the header of Daml 1.2 is read", async () => {
    expect(outline((await compile("daml 1.2\nmodule Main where\ndata T = A | B", "sdk-version: 0.13.22")).Main.T)).toBe(
      "enum A, B",
    );
  });
});

test.each([
  ["2.1", "record old: Int"],
  ["2.3", "record new: Text"],
])("the preprocessor follows target %s", async (target, expected) => {
  const source = `{-# LANGUAGE CPP #-}
module Main where
#define NEW Text
#define OF(t) t
data T = T with
#if defined(DAML_CONTRACT_KEYS) && !defined(NOTHING)
  new : NEW
#elif 2 > 1
#ifndef DAML_INTERFACE
  never : Int
#endif
  old : OF(Int)
#else
#error unreachable
#endif`;
  expect(outline((await compile(source, `build-options: [--target, "${target}"]`)).Main.T)).toBe(expected);
});

test("a stray #endif passes, as in the compiler", async () => {
  const { Main } = await compile("{-# LANGUAGE CPP #-}\nmodule Main where\n#endif\ndata T = T with n : Int");
  expect(outline(Main.T)).toBe("record n: Int");
});

test("a pragma in a comment does not switch the preprocessor on", async () => {
  const { Main } = await compile({
    Main: '{-# OPTIONS -w #-} {-\n{-# LANGUAGE CPP #-}\n#include "x.h"\n-}\nmodule Main where\ndata T = T {}',
  });
  expect(outline(Main.T)).toBe("record");
});

test("an operator keeps its fixity through import and export lists", async () => {
  const { Main } = await compile({
    Sums: "module Sums (type (:+:)(..)) where\ninfixr 5 :+:\ndata a :+: b = L a | R b",
    Main: "import Sums ((:+:))\ndata T = T with sum : Int :+: Text :+: Bool",
  });
  const json = { sum: { tag: "R", value: { tag: "R", value: true } } };
  expect(Main.T.decode(json)).toEqual(json);
});

describe("names", () => {
  const library = {
    A: "data X = X with a : Int\ndata OnlyA = OnlyA {}",
    B: "data X = X with b : Int",
    Hidden:
      "module Hidden (Shown(..), f) where\ndata Shown = Shown with s : Secret\ndata Secret = Secret {}\ndata X = X {}\nf = 1",
    Facade:
      "module Facade (module Facade, module E, B.X) where\nimport A as E hiding (X)\nimport qualified B\nimport qualified Hidden as E\ndata Own = Own {}",
  };
  const fieldOf = async (imports, type) => {
    const { Main } = await compile({ ...library, Main: `${imports}\ndata T = T with x : ${type}` });
    return Main.T.shape.members().x.shape.name;
  };

  test.each([
    ["import A\nimport qualified B", "X", "demo:A:X"],
    ["import A\nimport B qualified as Q", "Q.X", "demo:B:X"],
    ["import A hiding (X)\nimport B", "X", "demo:B:X"],
    ["import A (OnlyA(..))\nimport B (X, )", "X", "demo:B:X"],
    ["import A\nimport Hidden", "X", "demo:A:X"],
    ["import Facade", "X", "demo:B:X"],
    ["import Facade\nimport A (OnlyA)", "OnlyA", "demo:A:OnlyA"],
    ["import qualified Facade as F", "F.Own", "demo:Facade:Own"],
    ["import A\ndata X = X {}", "Main.X", "demo:Main:X"],
    ["import Prelude hiding (Date)\ndata Date = Date {}", "Date", "demo:Main:Date"],
    ['import "this" A', "X", "demo:A:X"],
  ])("%j gives %s from %s", async (imports, type, expected) => {
    expect(await fieldOf(imports, type)).toBe(expected);
  });

  test.each([
    ["import A\nimport B", "X", "AMBIGUOUS_NAME"],
    ["import A\ndata X = X {}", "X", "AMBIGUOUS_NAME"],
    ["import qualified A", "X", "UNKNOWN_TYPE"],
    ["import A as Q", "A.X", "UNKNOWN_TYPE"],
    ["import Hidden", "Secret", "UNKNOWN_TYPE"],
    ["import Facade", "Shown", "UNKNOWN_TYPE"],
    ["import Prelude (Int)", "Text", "UNKNOWN_TYPE"],
    ["import Nowhere", "X", "UNKNOWN_MODULE"],
  ])("%j refuses %s", async (imports, type, code) => {
    expect(await errorsOf(fieldOf(imports, type))).toMatchObject([{ code }]);
  });
});

test("every serializable type of the standard library is known, and only those in use come out", async () => {
  const modules = "Time Date Set NonEmpty Monoid Semigroup Validation Logic Random Stack Exception TextMap Map".split(
    " ",
  );
  const types =
    `RelTime,DayOfWeek,Month,Set Int,NonEmpty Int,All,Any,Sum Int,Product Int,Min Int,Max Int,Validation Text Int,Formula Int,Minstd,SrcLoc,GeneralError,ArithmeticError,AssertionFailed,PreconditionFailed,TextMap Int,Map Int Int,Ordering,Down Int,Archive,Either Int Int`.split(
      ",",
    );
  const imports = `${modules.map((name) => `import DA.${name}`).join("\n")}\nimport qualified DA.Next.Map as N\nimport qualified DA.Next.Set as N`;
  const source = `${imports}\ndata T = T with\n${types.map((type, index) => `  f${index} : ${type}`).join("\n")}\ndata U = U with m : N.Map Party Int; s : N.Set Party`;
  const { Main, module } = await compile(source, "sdk-version: 1.18.3");
  expect(Object.values(fieldTypes(Main.T))).toEqual(types);
  expect(Main.U.decode({ m: { textMap: { a: "1" } }, s: { textMap: { a: {} } } })).toEqual({
    m: { textMap: { a: "1" } },
    s: { textMap: { a: {} } },
  });
  expect(Object.keys(await module("daml-stdlib", "DA.Types"))).toEqual(["Either"]);
});

test("packages on Daml-LF 1 and 2 share one standard library", async () => {
  const source = { Main: "data T = T (Int, Int)" };
  const files = {
    ...project("old", damlYaml("old", "1.0.0", "sdk-version: 2.10.0"), source),
    ...project("new", damlYaml("new"), source),
  };
  expect((await generateFrom(files)).packages).toEqual(["daml-stdlib", "new-1.0.0", "old-1.0.0"]);
});
