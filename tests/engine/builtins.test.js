import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { arithmeticError, fails, testExpressions } from "./expressions.js";

const definitions = `
  variant Shape = Square Int | Dot | Circle Int
  enum Colour = Red | Green | Blue
  record Pair a b { zebra: a, ant: b }
  val mapOf : [k] -> Map k Int = \\keys -> FOLDL (\\map k -> GENMAP_INSERT k (GENMAP_SIZE map) map) GENMAP_EMPTY keys
  val sorted : [k] -> [k] = \\keys -> GENMAP_KEYS (mapOf keys)
  val labels : TextMap Int = TEXTMAP_INSERT "b" 1 (TEXTMAP_INSERT "__proto__" 2 (TEXTMAP_INSERT "10" 3 (TEXTMAP_INSERT "9" 4 TEXTMAP_EMPTY)))
  val first : [a] -> a = \\items -> case items of { item :: _ -> item | [] -> ERROR "empty" }`;

const dot = { tag: "Dot", value: {} };

const common = [
  // Text is a sequence of code points, whatever JavaScript makes of it.
  ['EXPLODE_TEXT "a😀é"', "[Text]", ["a", "😀", "é"]],
  ['IMPLODE_TEXT ["a", "", "😀"] <> "!"', "Text", "a😀!"],
  ['TEXT_TO_CODE_POINTS "a😀"', "[Int]", ["97", "128512"]],
  ["CODE_POINTS_TO_TEXT [97, 1114111]", "Text", "a\u{10ffff}"],
  // Canton answers these with an internal error, whose code is NA.
  ...["55296", "1114112", "-1"].map((point) => [
    `CODE_POINTS_TO_TEXT [${point}]`,
    "Text",
    fails("(NA|SANDBOX_UNSUPPORTED)"),
  ]),
  ['sorted ["😀", "ﬁ", "a", "B", ""]', "[Text]", ["", "B", "a", "ﬁ", "😀"]],
  ['SHA256_TEXT "naïve 😀"', "Text", createHash("sha256").update("naïve 😀").digest("hex")],
  ['TEXT_TO_PARTY "a b:c_d-e"', "Optional Party", "a b:c_d-e"],
  ...["", "José", "a".repeat(256)].map((text) => [`TEXT_TO_PARTY "${text}"`, "Optional Party", null]),
  ["TEXT_TO_PARTY (PARTY_TO_TEXT owner) == Some owner", "Bool", true],
  ["CONTRACT_ID_TO_TEXT self", "Optional Text", null],

  [
    '[DATE_TO_UNIX_DAYS (Date "1969-12-31"), TIMESTAMP_TO_UNIX_MICROSECONDS (Time "1969-12-31T23:59:59.999999Z")]',
    "[Int]",
    ["-1", "-1"],
  ],
  [
    "[UNIX_DAYS_TO_DATE -719162, UNIX_DAYS_TO_DATE 11016, UNIX_DAYS_TO_DATE 2932896]",
    "[Date]",
    ["0001-01-01", "2000-02-29", "9999-12-31"],
  ],
  ["UNIX_DAYS_TO_DATE 2932897", "Date", arithmeticError],
  ["UNIX_DAYS_TO_DATE -719163", "Date", arithmeticError],
  ["UNIX_MICROSECONDS_TO_TIMESTAMP 253402300799999999", "Time", "9999-12-31T23:59:59.999999Z"],
  ["UNIX_MICROSECONDS_TO_TIMESTAMP 253402300800000000", "Time", arithmeticError],
  [
    `[${[0, 500_000, 120, -1].map((micros) => `TIMESTAMP_TO_TEXT (UNIX_MICROSECONDS_TO_TIMESTAMP ${micros})`)}]`,
    "[Text]",
    ["1970-01-01T00:00:00Z", "1970-01-01T00:00:00.500Z", "1970-01-01T00:00:00.000120Z", "1969-12-31T23:59:59.999999Z"],
  ],
  ['DATE_TO_TEXT (Date "0099-03-04")', "Text", "0099-03-04"],

  // Values compare by the order of their declaration, not of their names.
  ["sorted [Blue, Red, Green]", "[Colour]", ["Red", "Green", "Blue"]],
  [
    "sorted [Circle 1, Dot, Square 2, Square -1]",
    "[Shape]",
    [{ tag: "Square", value: "-1" }, { tag: "Square", value: "2" }, dot, { tag: "Circle", value: "1" }],
  ],
  ["Pair { zebra = 1, ant = 9 } < Pair { zebra = 2, ant = 0 }", "Bool", true],
  ["struct { zebra = 1, ant = 9 } < struct { zebra = 2, ant = 0 }", "Bool", false],
  ["sorted [[2], [1, 5], [], [1]]", "[[Int]]", [[], ["1"], ["1", "5"], ["2"]]],
  ["sorted [Some 10, None, Some 9]", "[Optional Int]", [null, "9", "10"]],
  ["sorted [10.0, -0.5, 9.0]", "[Numeric 1]", ["-0.5", "9.0", "10.0"]],
  [
    "[False < True, () <= (), 2 > 10, 2 >= 2, mapOf [1, 2] < mapOf [2], mapOf [1] == mapOf [1, 1]]",
    "[Bool]",
    [true, true, false, true, true, false],
  ],
  [
    "[typeRep @Shape == typeRep @Shape, typeRep @Shape == typeRep @Colour, toAny Red == toAny Red, toAny Red == toAny Blue]",
    "[Bool]",
    [true, false, true, false],
  ],
  ["(\\(x: Int) -> x) == (\\x -> x)", "Bool", fails("NON_COMPARABLE_VALUES")],
  ["GENMAP_SIZE (mapOf [\\(x: Int) -> x])", "Int", fails("NON_COMPARABLE_VALUES")],
  ["Pair { zebra = 1, ant = \\(x: Int) -> x } == Pair { zebra = 2, ant = \\x -> x }", "Bool", false],

  [
    "mapOf [30, 10, 20, 10]",
    "Map Int Int",
    [
      ["10", "3"],
      ["20", "2"],
      ["30", "0"],
    ],
  ],
  ["GENMAP_VALUES (mapOf [30, 10, 20])", "[Int]", ["1", "2", "0"]],
  [
    "let map = mapOf [1, 2] in [GENMAP_LOOKUP 2 (GENMAP_DELETE 2 map), GENMAP_LOOKUP 2 map, GENMAP_LOOKUP 1 (GENMAP_DELETE 7 map)]",
    "[Optional Int]",
    [null, "1", "0"],
  ],
  ['FOLDL (\\text entry -> text <> entry.key <> " ") "" (TEXTMAP_TO_LIST labels)', "Text", "10 9 __proto__ b "],
  [
    '[TEXTMAP_LOOKUP "__proto__" labels, TEXTMAP_LOOKUP "toString" labels, Some (TEXTMAP_SIZE (TEXTMAP_DELETE "b" labels))]',
    "[Optional Int]",
    ["2", null, "3"],
  ],
  ["labels", "TextMap Int", JSON.parse('{"b": "1", "__proto__": "2", "10": "3", "9": "4"}')],

  ['FOLDL (\\text item -> "(" <> text <> item <> ")") "" ["a", "b"]', "Text", "((a)b)"],
  ['FOLDR (\\item text -> "(" <> item <> text <> ")") "" ["a", "b"]', "Text", "(a(b))"],
  [
    "let same = EQUAL_LIST (\\a b -> a % 2 == b % 2) in [same [1, 2] [3, 4], same [1, 2] [3, 5], same [1] [1, 2]]",
    "[Bool]",
    [true, false, false],
  ],
  ["[fromAny @Colour (toAny Red), fromAny @Colour (toAny Dot)]", "[Optional Colour]", ["Red", null]],
  ["first []", "Int", fails("INTERPRETATION_USER_ERROR", "empty")],
];

for (const lf of ["1.14", "2.1", "2.3"]) testExpressions("builtins", common, { lf, definitions });

const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "secp256k1" });
const key = publicKey.export({ type: "spki", format: "der" }).toString("hex");
const message = Buffer.from("pay 10").toString("hex");
const digest = createHash("sha256").update("pay 10").digest("hex");
const signature = sign("sha256", Buffer.from("pay 10"), privateKey).toString("hex");
const malformed = (what) => fails(`INTERPRETATION_CRYPTO_ERROR_MALFORMED_${what}`);

testExpressions(
  "crypto",
  [
    // SHA3-256 would give a7ffc6f8….
    ['KECCAK256_TEXT ""', "Text", "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470"],
    ['KECCAK256_TEXT "0g"', "Text", malformed("BYTE_ENCODING")],
    [`SHA256_HEX "${message}"`, "Text", digest],
    ['SHA256_HEX "abc"', "Text", malformed("BYTE_ENCODING")],
    ['[TEXT_TO_HEX "é😀", HEX_TO_TEXT "c3a9f09f9880"]', "[Text]", ["c3a9f09f9880", "é😀"]],
    ['HEX_TO_TEXT "C3A9"', "Text", malformed("BYTE_ENCODING")],
    [`SECP256K1_BOOL "${signature}" "${message}" "${key}"`, "Bool", true],
    [`SECP256K1_BOOL "${signature}" "${message}00" "${key}"`, "Bool", false],
    [`SECP256K1_WITH_ECDSA_BOOL "${signature}" "${digest}" "${key}"`, "Bool", true],
    [`SECP256K1_WITH_ECDSA_BOOL "${signature}" "${message}" "${key}"`, "Bool", false],
    [`SECP256K1_BOOL "${signature}" "${message}" "0102"`, "Bool", malformed("KEY")],
    [`SECP256K1_BOOL "0102" "${message}" "${key}"`, "Bool", malformed("SIGNATURE")],
    [`SECP256K1_VALIDATE_KEY "${key}"`, "Bool", true],
  ],
  { lf: "2.3" },
);
