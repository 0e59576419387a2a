import { EngineError, locationsOf } from "../../dist/engine/errors.js";
import { defaultStepLimit, Machine } from "../../dist/engine/machine.js";
import { showValue } from "../../dist/engine/values/show.js";
import { assemble, dar } from "../../build/lf-text/index.js";
import { dalf } from "../support/archives.js";
import { scratch } from "../support/files.js";
import { node } from "../support/processes.js";
import { expectedAtGreatSizes, greatSizes } from "./great-sizes.js";
import { darWithPayload, load } from "./machine.js";

const run = (text, options) => load(dar(assemble(text, options)));

function thrownBy(work) {
  try {
    work();
  } catch (thrown) {
    return thrown;
  }
  throw new Error("Nothing was thrown.");
}

describe("on Node's default stack", () => {
  const { evaluate } = run(greatSizes);

  test.each(expectedAtGreatSizes)("%s of a great size", (name, expected) => expect(evaluate(name)).toBe(expected));

  test("a deep value can be shown", () => expect(showValue(evaluate("deep"))).toMatch(/^Link \(Link \(Link/));
});

describe("a run that cannot end", () => {
  const { evaluate } = run(`val spin : Int -> Int = \\n ->
      spin (n + 0)
    val loop : Int = spin 0
    val itself : Int = itself + 1
    variant Tree = Leaf | Fork { left: Tree, right: Tree }
    val grow : Int -> Tree = \\n -> if n == 0 then Leaf else let half = grow (n - 1) in Fork { left = half, right = half }
    val comparison : Bool = grow 60 == grow 60
    val double : Int -> Text -> Text = \\n text -> if n == 0 then text else double (n - 1) (text <> text)
    val text : Text = double 60 "x"`);

  test("stops at the limit of steps, and says where it was", () => {
    const error = thrownBy(() => evaluate("loop", { stepLimit: 10_000 }));
    expect(error).toMatchObject({ kind: "limit", message: expect.stringContaining("10,000 steps") });
    expect(locationsOf(error)[0]).toMatchObject({ module: "Main", line: 2 });
  });

  test.each(["itself", "comparison", "text"])("is stopped by the engine: %s", (name) =>
    expect(thrownBy(() => evaluate(name, { stepLimit: 100_000 }))).toBeInstanceOf(EngineError),
  );
});

test.each([
  ["a list", "[Int]", "[]", "n :: all"],
  ["a text", "Text", '""', 'all <> "x"'],
  ["a closure", "(Int -> Int)", "(\\x -> x)", "\\x -> all x"],
  ["a partial application", "(Int -> Int)", "(\\x -> x)", "apply all"],
])("an endless loop that builds %s reaches the limit of steps before memory ends", async (_, type, first, next) => {
  const text = `val apply : (Int -> Int) -> Int -> Int = \\f x -> f x
    val go : Int -> ${type} -> Int = \\n all -> go n (${next})
    val it : Int = go 0 ${first}`;
  const folder = scratch({ "loop.dar": dar(assemble(text)) });
  const script = `import { readFileSync } from "node:fs";
    const { load } = await import(${JSON.stringify(new URL("machine.js", import.meta.url))});
    load(readFileSync("loop.dar")).evaluate("it", { stepLimit: ${defaultStepLimit / 20} });`;
  // The heap is a twentieth of 2 GB, as the limit is a twentieth of the default.
  const { stderr } = await node(["--max-old-space-size=100", "--input-type=module", "--eval", script], folder);
  expect(stderr).toContain("It may be in an endless loop.");
});

describe("what the engine lacks is refused by name", () => {
  test.each(["1.11", "1.16", "2.4", "2.dev"])("Daml-LF %s", (lf) =>
    expect(() => run("val one : Int = 1", { lf })).toThrow(lf),
  );

  test.each([
    ["EXTERNAL_CALL", 'val it : Update Text = EXTERNAL_CALL "a" "b" "c" "d"'],
    ["TYPE_REP_TYCON_NAME", "val it : Optional Text = TYPE_REP_TYCON_NAME (typeRep @Int)"],
  ])("%s", (name, text) => {
    const error = thrownBy(() => run(text).evaluate("it"));
    expect(error).toMatchObject({ kind: "unsupported", message: expect.stringContaining(name) });
  });
});

describe("code that is not well typed yields no value", () => {
  test.each([
    'ADD_INT64 (cast "1") 1',
    'APPEND_TEXT (cast 1) "1"',
    "if cast 1 then 1 else 0",
    "(cast 1 : Int -> Int) 1",
    "(cast Wide { a = 1, b = 2 } : Narrow).b",
    "ADD_NUMERIC (cast (1.0 : Numeric 1)) (1.0 : Numeric 2)",
    "case Some 1 of { None -> 0 }",
  ])("%s", (expression) => {
    const { evaluate } = run(
      `record Wide { a: Int, b: Int } record Narrow { b: Int } val it : Int = cast (${expression})`,
    );
    expect(thrownBy(() => evaluate("it"))).toBeInstanceOf(EngineError);
  });
});

test("an interned expression that contains itself is refused", () => {
  const original = assemble("val it : Int -> Int = \\x -> x", { lf: "2.2" });
  // The function is the second interned expression, and its body refers to the first.
  const payload = Buffer.from(original.payload);
  payload[payload.lastIndexOf("e00200", undefined, "hex") + 2] = 1;
  expect(() => load(darWithPayload(original, payload)).evaluate("it")).toThrow("refers to itself");
});

test("a package is decoded only as far as it is used", () => {
  const broken = dalf({ name: "broken", modules: { Main: { exports: [] } } });
  const { store, evaluate } = load(dar(assemble("val one : Int = 1"), [broken]));
  expect(evaluate("one")).toBe(1n);
  const [unreadable] = store.package(broken.id).module("Main").values.values();
  expect(thrownBy(() => new Machine(store).evaluate(unreadable))).toMatchObject({ kind: "damaged" });
});

test("only the standard library's isPrefixOf is replaced by the engine's own", () => {
  const outcomeWith = (name) => {
    const library = assemble('module DA.Text val isPrefixOf : Text -> Text -> Bool = \\a b -> a == "never"', { name });
    const text =
      'val it : [Bool] = [isPrefixOf "" "", isPrefixOf "a😀" "a😀b", isPrefixOf "ab" "a", isPrefixOf "b" "ab"]';
    return showValue(run(text, { dependencies: [library] }).evaluate("it"));
  };
  expect(outcomeWith("daml-stdlib")).toBe("[True, True, False, False]");
  expect(outcomeWith("my-texts")).toBe("[False, False, False, False]");
});

test("a top-level value is evaluated once, and a trace gives its place", () => {
  const { evaluate } = run(`val noisy : Int =
    TRACE "hello" 1
    val twice : Int = noisy + noisy`);
  const heard = [];
  expect(evaluate("twice", { onTrace: (message, { line }) => heard.push([message, line]) })).toBe(2n);
  expect(heard).toEqual([["hello", 2]]);
});
