import { join } from "node:path";
import { contentsOf, damlYaml, project, scratch, writeFiles } from "../support/files.js";
import { compile, errorsOf, generateFrom, generateIn } from "../support/generated.js";
import { codegen } from "../support/processes.js";

const template = (body) => `template T with p : Party where\n  signatory p\n${body}`;

// Line 1 is the module header.
test.each([
  ["data T = T with\n  cells = [Text]", "SYNTAX", "3:9", "`cells : Type`"],
  ["data T = T with\n  a :: Int", "SYNTAX", "3:5", "one colon"],
  ["data T = T with\n    a : Int\n  b : Int", "SYNTAX", "4:3", "same column"],
  ["data T = T with\n  a : Int\n    b : Int", "SYNTAX", "4:7", "own line"],
  ["data T = T with a : (Int", "SYNTAX", "2:22", "indentation"],
  ["tempalte T with p : Party where signatory p", "SYNTAX", "2:1", "`template`"],
  [template("  choise C : () controller p do pure ()"), "SYNTAX", "4:3", "`choice`"],
  [template("    choice C : () controller p do pure ()"), "SYNTAX", "4:5", "same column"],
  [template("  key p\n  maintainer key"), "SYNTAX", "4:3", "key expression : Type"],
  ["template Template a => Offer a with p : Party where signatory p", "SYNTAX", "2:1", "one template for each type"],
  ["template (Eq a, Show b) => Offer a b\n  with\n    p : Party", "SYNTAX", "2:1", "one template for each type"],
  ["template Offer a\n  with\n    p : Party", "SYNTAX", "2:1", "one template for each type"],
  ["template instance SeedOffer = Offer Seed", "SYNTAX", "2:1", "one template for each type"],
  ["template Offer\n    p : Party\n  where\n    signatory p", "SYNTAX", "3:5", "follow `with`"],
  ["f = 1\n  data T = T {}", "SYNTAX", "3:3", "same column"],
  ["f = g {\ndata T = T", "SYNTAX", "2:7", "closing"],
  ['f = "open\ndata T = T {}', "SYNTAX", "2:5", "closing"],
  ["{- open\ndata T = T {}", "SYNTAX", "2:1", "closing"],
  ["data T = T with a : Txet", "UNKNOWN_TYPE", "2:21", "Did you mean Text?"],
  ["data T = T with a : Map Int Int", "UNKNOWN_TYPE", "2:21", "import DA.Map (Map)"],
  ["data T = T with a : Set.Set Int", "UNKNOWN_TYPE", "2:21", "import qualified DA.Set as Set"],
  ["data T = T with a : text", "UNKNOWN_TYPE", "2:21", "capital"],
  ["type A = [B]\ntype B = (A, Int)", "CYCLE", "2:6", "`data`"],
  ["data T = T Int Int", "BAD_DECLARATION", "2:10", "tuple"],
  ["data T a = T", "BAD_DECLARATION", "2:12", "T {}"],
  ["data T = T with a : Optional", "BAD_DECLARATION", "2:17", "number"],
  ["data T = T with a : Numeric 38", "BAD_DECLARATION", "2:17", "0 to 37"],
  ["data T = T with a : Int; a : Text", "DUPLICATE_NAME", "2:26", "Rename"],
  ["data T = A\ndata T = B", "DUPLICATE_NAME", "3:6", "Rename"],
  [template("  choice C : Int -> Int controller p do pure id"), "NOT_SERIALIZABLE", "4:10", "no functions"],
  [template("  interface instance T for T where"), "BAD_DECLARATION", "4:22", "import"],
  [template("  key p : Party\n  key [p] : [Party]"), "DUPLICATE_NAME", "5:3", "only one"],
  ["interface I where\n  viewtype ()\n  viewtype Int", "DUPLICATE_NAME", "4:3", "only one"],
  [template("  interface instance I for Other where"), "BAD_DECLARATION", "4:28", "Move it into Other"],
  ["type Pair a = (a, a)\ntemplate T with p : Pair where signatory []", "BAD_DECLARATION", "3:21", "takes 1"],
  ["template T with p : Party --^ who\n  where signatory p", "NOT_SERIALIZABLE", "2:27", "and a space"],
])("%j is a located error", async (source, code, place, hint) => {
  const errors = await errorsOf(compile(source));
  expect(errors.map((found) => `${found.code} ${found.line}:${found.column}`)).toEqual([`${code} ${place}`]);
  expect(errors[0].hint).toContain(hint);
});

test("modules that import each other are an error", async () => {
  expect(await errorsOf(compile({ Main: "import A", A: "import Main" }))).toMatchObject([
    { code: "CYCLE", message: expect.stringContaining("A → Main → A") },
  ]);
});

test.each([
  ["name: [open\nversion: 1.0.0\n", "BAD_YAML", 2],
  ["name: a\n<<<<<<< HEAD\nversion: 1.0.0\n=======\nversion: 2.0.0\n>>>>>>> topic\n", "BAD_YAML", 2],
  ["name: a\nname: b\n", "BAD_YAML", 2],
  ["- a list\n", "BAD_PROJECT", 1],
  ["name: demo\nsource: .\n", "BAD_PROJECT", 1],
  [damlYaml("../up"), "BAD_PROJECT", 2],
  [damlYaml("demo", "one"), "BAD_PROJECT", 3],
  [damlYaml("${NOT_SET_ANYWHERE}"), "BAD_PROJECT", 2],
  [damlYaml("demo").replace("source: .", "source: nowhere"), "BAD_PROJECT", 4],
  [damlYaml("demo", "1.0.0", "build-options:\n  - --target=3.1"), "LF_VERSION", 6],
  [damlYaml("demo", "1.0.0", "module-prefixes:\n  a-1.0.0: lower"), "BAD_PROJECT", 6],
])("daml.yaml %j is a located error", async (yaml, code, line) => {
  expect(await errorsOf(generateFrom(project(".", yaml, { Main: "" })))).toMatchObject([
    { code, line, file: expect.stringMatching(/daml\.yaml$/) },
  ]);
});

test("one run reports every problem, each with its line, a caret and the way out", async () => {
  const folder = scratch(
    project(".", damlYaml("demo"), {
      A: "data T = T with\n\tcells = [Text]\ndata U = U with t : T; n : Itn",
      B: "data V = V Boll",
    }),
  );
  expect(await codegen([], folder)).toEqual({
    code: 1,
    stdout: "",
    stderr: [
      "A.daml:3:8: error SYNTAX: expected `:`, found `=`",
      "  \tcells = [Text]",
      "  \t      ^",
      "  A field is written `cells : Type`, with one colon.",
      "A.daml:4:28: error UNKNOWN_TYPE: unknown type Itn",
      "  data U = U with t : T; n : Itn",
      "                             ^",
      "  Did you mean Int?",
      "B.daml:2:12: error UNKNOWN_TYPE: unknown type Boll",
      "  data V = V Boll",
      "             ^",
      "  Did you mean Bool?\n",
    ].join("\n"),
  });
  expect(Object.keys(contentsOf(folder))).toEqual(["A.daml", "B.daml", "daml.yaml"]);
});

test("source text cannot control the terminal", async () => {
  const { stderr } = await codegen([], scratch(project(".", damlYaml("demo"), { A: "data T = T Txt -- \x1b[2J" })));
  expect(stderr).toContain("Txt -- \ufffd[2J");
});

describe("files as editors save them", () => {
  const files = project(".", damlYaml("demo"), {
    Main: "-- | Un café à 2 €.\ndata T = T with\n        a : Int\n        b : Text\n          -- ^ Größe\n",
  });
  const windows1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const codeOf = (folder) =>
    Object.entries(contentsOf(join(folder, "out"))).filter(([path]) => !/\.map$|^\.daml-codegen/.test(path));

  test.each([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["a tab beside spaces", (text) => text.replace("        b", "\tb")],
    ["UTF-16 LE", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16 BE", (text) => utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 without a mark", utf16],
    ["Windows-1252", windows1252],
  ])("%s gives the same code", async (_name, save) => {
    const clean = await generateFrom(files);
    const folder = writeFiles(
      scratch(),
      Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])),
    );
    await generateIn(folder);
    expect(codeOf(folder)).toEqual(codeOf(clean.folder));
  });
});
