import { applied, block, code, daml, importsOf } from "../../dist/emit/code.js";
import * as printer from "../../dist/emit/printer.js";

const owner = { package: "shop-1.0.0", module: "Shop", name: "Owner" };
const ownerType = { text: "Owner", imports: [owner] };
const field = { name: "owner", type: applied(daml("Optional"), ownerType), docs: ["Who has it."] };

describe("a piece of code", () => {
  test("carries the imports of its parts, each once", () => {
    const piece = block("[", [code`${daml("Int")},`, code`${ownerType},`, daml("Text")], "]");
    expect(piece).toEqual({ text: "[\n  daml.Int,\n  Owner,\n  daml.Text\n]", imports: ["runtime", owner] });
  });

  test("needs no import for text that only looks like a use", () => {
    expect(printer.constant("name", '"daml.Int"', true).imports).toEqual([]);
  });

  test.each([
    ["an alias", () => printer.typeAlias({ name: "Till" }, printer.objectType([field]))],
    ["an interface", () => printer.interfaceDeclaration({ name: "Till" }, [], [field])],
    ["a namespace", () => printer.namespace({ name: "Till" }, [printer.typeAlias({ name: "Key" }, field.type)])],
    ["a constant", () => printer.declaredConstant({ name: "Till" }, printer.withMembers(code`object`, [field]))],
  ])("keeps its imports inside %s", (_, statement) => {
    expect(importsOf([statement()])).toEqual(["runtime", owner]);
  });
});

describe("the printer", () => {
  test("gives a value of several lines no hanging indent", () => {
    const value = block("f({", [block("a: [", ["1,"], "],")], "})");
    expect(printer.constant("x", value, true).text).toBe("export const x = f({\n  a: [\n    1,\n  ],\n});");
  });

  test("leaves no space before a union that starts on the next line", () => {
    const { text } = printer.typeAlias({ name: "Side", typeParameters: ["a"] }, '\n  | "Buy"\n  | a');
    expect(text).toBe('export type Side<a> =\n  | "Buy"\n  | a;');
  });

  test("indents the comments and members of a type in a namespace", () => {
    const alias = printer.typeAlias({ name: "Full", docs: ["It's full.\n\nVery."] }, printer.objectType([field]));
    expect(printer.namespace({ name: "Box" }, [alias]).text.split("\n")).toEqual([
      "export declare namespace Box {",
      "  /**",
      "   * It's full.",
      "   *",
      "   * Very.",
      "   */",
      "  export type Full = {",
      "    /** Who has it. */",
      "    owner: daml.Optional<Owner>;",
      "  };",
      "}",
    ]);
  });

  test("puts a function type in brackets before it adds members", () => {
    const { text } = printer.withMembers(code`() => void`, [{ name: "a", type: "1", isReadonly: true }]);
    expect(text).toBe("(() => void) & {\n  readonly a: 1;\n}");
  });

  test("prints an import in both module formats", () => {
    const clause = { from: "./a.js", binding: [{ name: "A" }, { name: "B", alias: "X$B" }] };
    expect(printer.importDeclaration(clause, true)).toBe('import type { A, B as X$B } from "./a.js";');
    expect(printer.requireStatement(clause).text).toBe('const { A, B: X$B } = require("./a.js");');
  });

  test("parts groups with one blank line, and skips empty ones", () => {
    expect(printer.printFile([[], ["a;", "b;"], [], [code`c;`]])).toBe("a;\nb;\n\nc;\n");
  });

  test("changes no character of a literal", () => {
    expect(printer.constant("x", '"a\u2028b"', false).text).toBe('const x = "a\u2028b";');
  });
});
