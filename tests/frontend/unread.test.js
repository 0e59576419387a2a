// What the parser cannot read stops a run only where a contract needs it.
import { compile, errorsOf } from "../support/generated.js";

const gadt = "data G a where\n  I : Int -> G Int\n";
const including = (name, body) => `{-# LANGUAGE CPP #-}\nmodule ${name} where\n#include "more.h"\n${body}\n`;
const needing = (type) => `template T with p : Party; x : ${type} where signatory p`;
const others = (type) => `data Holder = Holder with x : ${type}\ndata Fine = Fine {}`;

test.each([
  ["a type in GADT syntax", { Main: gadt + others("G Int") }, /G is in GADT syntax/],
  ["an #include", { Main: including("Main", others("More")) }, /#include "more.h" is not read/],
  ["an imported #include", { A: including("A", ""), Main: `import A\n${others("More")}` }, /#include "more.h"/],
  ["a list of two types", { Main: others("[Int, Text]") }, /cannot be used as the type of a value/],
  ["a class", { Main: others("(Eq, Show)") }, /cannot be used as the type of a value/],
  ["a synonym without its argument", { Main: `type Act a = Update a\n${others("Act")}` }, /Act lacks an argument/],
  ["such a synonym in another", { Main: `type A a = Update a\ntype B = A\n${others("B Int")}` }, /A lacks an argument/],
  ["a type of Daml Script", { Main: `import Daml.Script\n${others("UserId")}` }, /comes from Daml.Script/],
])("%s leaves out the types that use it, and says so", async (_name, modules, reason) => {
  const { Main, warnings } = await compile(modules);
  const text = warnings.map(({ message }) => message).join("\n");
  expect(Object.keys(Main)).toEqual(["Fine"]);
  expect(text).toMatch(reason);
  expect(text).toContain("Holder");
});

test.each([
  [gadt + needing("G Int"), "GADT syntax"],
  [including("Main", needing("More")), '#include "more.h"'],
])("%j is an error", async (source, reason) => {
  expect(await errorsOf(compile(source))).toMatchObject([{ message: expect.stringContaining(reason) }]);
});
