import { damlYaml, project, scratch } from "../support/files.js";
import { codegen } from "../support/processes.js";

const red = "\x1b[31m\x9b0m";
const folder = scratch({
  ...project("v1", damlYaml("demo"), { Main: "data T = A" }),
  ...project(`v2${red}`, damlYaml("demo", "2.0.0"), { Main: "data T = A | B" }),
  "daml-codegen.yaml": `input: [v1]\noutput: ${JSON.stringify(`out${red}`)}\n`,
});

test.each([
  ["the report of --check", ["--check"]],
  ["the summary", []],
  ["a wrong value", ["--scope", red]],
  ["an unknown flag", [`--${red}`]],
  ["an absent input", [red]],
  ["an upgrade report", ["upgrade-check", "v1", `v2${red}`]],
])("%s holds no escape code", async (_name, args) => {
  const { stdout, stderr } = await codegen(args, folder);
  expect(stdout + stderr).toContain("\ufffd");
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
});

test("JSON keeps the text, as escapes", async () => {
  const { stdout } = await codegen(["upgrade-check", "--json", "v1", `v2${red}`], folder);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  expect(JSON.parse(stdout).changes[0].file).toBe(`v2${red}/Main.daml`);
});
