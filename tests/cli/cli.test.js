import { scratch } from "../support/files.js";
import { codegen } from "../support/processes.js";

test.each([
  [["--nope"]],
  [["--layout", "flat"]],
  [["-o"]],
  [["-s", "Not A Scope"]],
  [["--prefix", "foo-1.0.0"]],
  [["--package-id", "foo-1.0.0=abc"]],
  [["--check", "--watch"]],
  [["inspect"]],
  [["upgrade-check", "old"]],
  [["js", "-V", "9"]],
])("%j is a wrong call", async (args) => {
  expect(await codegen(args, scratch())).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(/^error: /),
  });
});

test("--help and --version succeed", async () => {
  expect(await codegen(["--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("upgrade-check") });
  expect(await codegen(["--version"])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
});
