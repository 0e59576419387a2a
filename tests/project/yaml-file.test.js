import { damlYaml, project } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { loadFrom, record } from "../load/loading.js";

const loadWith = (more) => loadFrom(project(".", damlYaml("shop", "1.0.0", more), { Shop: record("Till") }));

test.each([
  ["at the top", "name: other", [5]],
  ["in a nested mapping", "module-prefixes:\n  a-1.0.0: A\n  'a-1.0.0': B", [7]],
  ["in a list", "other:\n  - { a: 1, a: 2 }\n  - { a: 1, b: 2, b: 3 }", [6, 7]],
])("a repeated key %s is an error at its line", async (_where, more, lines) => {
  const expected = lines.map((line) => ({ code: "BAD_YAML", line, message: expect.stringContaining("appears twice") }));
  expect(await errorsOf(loadWith(more))).toMatchObject(expected);
});

test("a key may override one that is merged in", async () => {
  const more = "one: &one { a: 1 }\ntwo: &two { b: 1 }\nboth:\n  <<: *one\n  <<: *two\n  a: 2";
  expect((await loadWith(more)).keys).toEqual(["shop-1.0.0"]);
});

test("a file of very many keys is read to its end", async () => {
  const keys = Array.from({ length: 50_000 }, (_, index) => `key${index}: value\n`).join("");
  expect(await errorsOf(loadWith(`${keys}key0: again`))).toMatchObject([{ code: "BAD_YAML", line: 50_005 }]);
});
