import { tokenize } from "../../dist/frontend/daml/lexer.js";

function lex(text) {
  const complaints = [];
  const { tokens, pragmas } = tokenize(text, (message, { line, column }) =>
    complaints.push(`${line}:${column} ${message}`),
  );
  return { tokens: tokens.slice(0, -1), pragmas, complaints };
}

const textsOf = (text) => lex(text).tokens.map((token) => token.text);

test.each([
  ["a' _b Éa größe", ["lower a'", "lower _b", "upper Éa", "lower größe"]],
  ["1_000 0xFF 1.5e-3", ["number 1_000", "number 0xFF", "number 1.5e-3"]],
  [String.raw`"a\"{-" '"' '\''`, [String.raw`string "a\"{-"`, `char '"'`, String.raw`char '\''`]],
  ["(:+:) `x`", ["special (", "operator :+:", "special )", "special `", "lower x", "special `"]],
  ["--> --| → ∷", ["operator -->", "operator --|", "operator ->", "operator :"]],
  ["a -- b\n--- c\n{- d {- e -} f -} g", ["lower a", "lower g"]],
])("%j", (text, expected) => {
  expect(lex(text).tokens.map(({ kind, text }) => `${kind} ${text}`)).toEqual(expected);
});

test("a qualifier is kept apart, and a record's dot is an operator", () => {
  expect(lex("A.B.C A.f r.x").tokens.map(({ qualifier, text }) => [qualifier, text])).toEqual([
    ["A.B", "C"],
    ["A", "f"],
    [undefined, "r"],
    [undefined, "."],
    [undefined, "x"],
  ]);
});

test("a tab moves the indentation to the next multiple of 8, and any other space by one", () => {
  expect(lex('  \ta b\n\u00a0c "x\\\n \\y" d').tokens).toMatchObject([
    { line: 1, column: 4, indent: 9, startsLine: true },
    { line: 1, column: 6, indent: 11, startsLine: false },
    { line: 2, column: 2, indent: 2, startsLine: true },
    { kind: "string", line: 2 },
    { line: 3, column: 6, startsLine: false },
  ]);
});

test("doc comments ride on their neighbours, and pragmas are collected", () => {
  const { tokens, pragmas } = lex("{-# LANGUAGE CPP #-}\n-- | One\n-- two\na -- ^ Three\n{- | Four -} b");
  expect(tokens).toMatchObject([{ docBefore: "One\ntwo", docAfter: "Three" }, { docBefore: "Four" }]);
  expect(pragmas).toEqual(["LANGUAGE CPP"]);
});

test.each([
  ['a "b\nc', "1:3 this string is never closed"],
  ["a {- {- -}", "1:3 this comment is never closed"],
  ["\u200bdata", "1:1 unexpected character U+200B"],
  ["a\n\ufeffdata", "2:1 unexpected character U+FEFF"],
  ["data\u3164T", "1:5 unexpected character U+3164"],
  ["a\u2028b", "1:2 unexpected character U+2028"],
  ["a \x1b", "1:3 unexpected character U+001B"],
  ["a “b", "1:3 unexpected character “ (U+201C)"],
])("%j is refused", (text, complaint) => {
  expect(lex(text).complaints).toEqual([complaint]);
});

describe("merge conflicts", () => {
  const conflict = "<<<<<<< it's \"HEAD\nours\n||||||| base\nbase\n=======\ntheirs\n>>>>>>> topic\n";

  test("each is reported once, and its first side is read", () => {
    const text = `a\n${conflict}b\n${conflict}`;
    expect(lex(text).complaints).toEqual(["2:1", "10:1"].map((at) => `${at} this is the marker of a merge conflict`));
    expect(textsOf(text)).toEqual(["a", "ours", "b", "ours"]);
  });

  test.each(["=======", ">>>>>>> topic", "  <<<<<<< HEAD"])("%j is reported on its own", (marker) => {
    expect(lex(`a\n${marker}\nb`).complaints).toHaveLength(1);
    expect(textsOf(`a\n${marker}\nb`)).toEqual(["a", "b"]);
  });

  test("a rule in a comment is none", () => {
    expect(lex("{-\nTitle\n=======\n-}\n-- =======").complaints).toEqual([]);
  });
});
