// The layout rule, as the token cursor applies it.
import { TokenCursor } from "../../dist/frontend/daml/cursor.js";
import { tokenize } from "../../dist/frontend/daml/lexer.js";

const describeAt = (_code, message, { line, column }) => ({ message: `${line}:${column} ${message}` });
const cursorOf = (text) => new TokenCursor(tokenize(text, () => {}).tokens, describeAt);

/** Writes a block out with braces and semicolons. An item is names, and `with` opens a block in it. */
function explicit(cursor) {
  const items = [];
  cursor.block(() => {
    const parts = [];
    while (cursor.peek()?.kind === "lower" && !cursor.is("end"))
      parts.push(cursor.accept("with") ? explicit(cursor) : cursor.next().text);
    return parts.length > 0 && items.push(parts.join(" ")) > 0;
  });
  return `{${items.join("; ")}}`;
}

test.each([
  ["a\nb\n c", "{a; b c}"],
  ["a with b\n       c\n  d\ne", "{a {b; c} d; e}"],
  ["a with\n  b with\n    c\n  d\ne", "{a {b {c}; d}; e}"],
  ["a with\nb", "{a {}; b}"],
  ["a; b;; c\nd", "{a; b; c; d}"],
  ["a with b; c\nd", "{a {b; c}; d}"],
  ["a with {\nb\nc; d } e", "{a {b c; d} e}"],
  ["a with\n\tb\n        c", "{a {b; c}}"],
  ["  a\n b", "{a}"],
])("%j is %s", (text, expected) => {
  expect(explicit(cursorOf(text))).toBe(expected);
});

test("a block ends at the first token that cannot continue it", () => {
  const cursor = cursorOf("a with b end");
  expect([explicit(cursor), cursor.next().text]).toEqual(["{a {b}}", "end"]);
});

describe("walking over an item", () => {
  function walk(text, watch = () => false) {
    const cursor = cursorOf(text);
    const firsts = [];
    cursor.block(() => {
      firsts.push(cursor.at(0).text);
      cursor.walk(watch);
      return true;
    });
    return firsts.join(" ");
  }

  test.each([
    "a = do x; y\nb",
    "a = let x = 1; y = 2 in x; b",
    "a = (do x; y); b",
    "a = case x of {\ny -> 1;\nz -> 2 }\nb",
    "a = \\case x -> 1; y -> 2\nb",
    "a = do\n  x\n where y = 1\nb",
  ])("%j has two", (text) => {
    expect(walk(text)).toBe("a b");
  });

  test("each token comes with its place", () => {
    const places = {};
    walk("a (b) do c\n  d", ({ text }, place) => void (places[text] = place));
    expect(places).toMatchObject({ a: "item", b: "brackets", c: "block", d: "item" });
  });

  test.each([
    ["a (x\nb", "1:3 this `(` is never closed"],
    ["a [(x]\nb", "1:4 this `(` is never closed"],
    ["a {\nb", "1:3 this `{` is never closed"],
  ])("%j is refused", (text, message) => {
    expect(() => walk(text)).toThrow(message);
  });

  test("deep nesting needs no recursion", () => {
    expect(walk(`a ${"(do ".repeat(20_000)}${")".repeat(20_000)}\nb`)).toBe("a b");
  });
});
