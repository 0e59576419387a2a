import { fails, testExpressions } from "./expressions.js";

const definitions = `
  record Point { x: Int, y: Int }
  variant Chain = End | Link { rest: Chain }
  variant Shape = Dot | Circle Int
  val stop : Text -> a = \\why -> ERROR why
  val never : Int = stop "a value that nobody uses"
  val adder : Int -> Int -> Int = \\a -> let doubled = a * 2 in \\b -> doubled + b
  val twice : (a -> a) -> a -> a = \\f x -> f (f x)
  val isEven : Int -> Bool = \\n -> n == 0 || isOdd (n - 1)
  val isOdd : Int -> Bool = \\n -> n /= 0 && isEven (n - 1)
  val chain : Int -> Chain = \\n -> if n == 0 then End else Link { rest = chain (n - 1) }`;

const stopsAt = (why) => fails("INTERPRETATION_USER_ERROR", `: ${why}\\b`);

const cases = [
  ["let add = adder 10 in [add 1, add 2, adder 1 1, twice twice add 0]", "[Int]", ["21", "22", "3", "80"]],
  ["let x = 1; f = \\y -> x + y; x = 10 in f x", "Int", "11"],
  ["FOLDL (\\sum f -> sum * 10 + f 0) 0 (FOLDR (\\n rest -> (\\z -> z + n) :: rest) [] [1, 2, 3])", "Int", "123"],
  // From Daml-LF 2.2 these two bodies are one node, in which x and y have other places.
  ["[(\\x y -> x - y) 5 3, (\\y x -> x - y) 5 3]", "[Int]", ["2", "-2"]],
  [
    "let p = Point { x = 1, y = 2 } in [p with { y = 3 }, p]",
    "[Point]",
    [
      { x: "1", y: "3" },
      { x: "1", y: "2" },
    ],
  ],
  ["let s = struct { b = 1, a = 2 } in [(s with { b = 5 }).b, s.b, s.a]", "[Int]", ["5", "1", "2"]],
  ["case Circle 2 of { Dot -> 0 | _ -> 1 | Circle r -> r }", "Int", "1"],
  ["[Some (Some 1), Some None, None]", "[Optional (Optional Int)]", [[["1"]], [[]], []]],
  ["isEven 1001", "Bool", false],

  // Evaluation is strict.
  ["if True then 1 else never", "Int", "1"],
  ['let unused = (stop "let" : Int) in 1', "Int", stopsAt("let")],
  ['FOLDR (\\item _ -> stop item) 0 ["first", "last"]', "Int", stopsAt("last")],
  ['FOLDL (\\_ item -> stop item) 0 ["first", "last"]', "Int", stopsAt("first")],
  ['EQUAL_LIST (\\a b -> if a + b == 1 then False else stop "compared") [1, 2] [0, 3]', "Bool", false],
  // Canton gives the function the first items swapped, the second in order, and so on.
  ["[EQUAL_LIST LESS [2, 1, 2] [1, 2, 1], EQUAL_LIST LESS [1] [2]]", "[Bool]", [true, false]],

  // A ledger takes values only up to a depth of 100.
  ["chain 2", "Chain", { tag: "Link", value: { rest: { tag: "Link", value: { rest: { tag: "End", value: {} } } } } }],
  ["chain 60", "Chain", fails("VALUE_NESTING")],
];

/** The order decides which of two exceptions a `catch` meets, so it can change what commits. */
const order = (side) =>
  [
    ['Point { x = stop "left", y = stop "right" }', "Point"],
    ['(struct { a = (stop "left" : Int), b = (stop "right" : Int) }).a', "Int"],
    ['[stop "left", stop "right"]', "[Int]"],
    ['stop "left" :: stop "right"', "[Int]"],
    ['stop "left" + stop "right"', "Int"],
    ['adder (stop "left") (stop "right")', "Int"],
    ['(stop "left" : Int -> Int) (stop "right")', "Int"],
    ['FOLDR (\\item -> (stop item : Int -> Int)) 0 ["left", "right"]', "Int"],
    ['(stop "left" : Point) with { x = stop "right" }', "Point"],
  ].map(([expression, type]) => [expression, type, stopsAt(side)]);

testExpressions("evaluation", [...cases, ...order("left")], { lf: "1.15", definitions });
for (const lf of ["2.1", "2.2"]) testExpressions("evaluation", [...cases, ...order("right")], { lf, definitions });
