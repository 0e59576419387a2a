import { join } from "node:path";
import { damlYaml, project, read, scratch, writeFiles } from "../support/files.js";
import { codegen } from "../support/processes.js";

const record = (name) => `data ${name} = ${name} with n : Int`;

describe("init", () => {
  const model = project("repo/daml model", damlYaml("demo"), { Main: record("M") });

  test("finds the project beside a front-end, and keeps package.json's style", async () => {
    const folder = join(
      scratch({
        ...model,
        "repo/ui/package.json": '{\r\n\t"name": "ui",\r\n\t"scripts": { "build": "vite build" }\r\n}',
      }),
      "repo/ui",
    );
    expect((await codegen(["init"], folder)).stdout).toContain("Wrote package.json and daml-codegen.yaml.");
    expect(read(folder, "package.json")).toBe(
      '{\r\n\t"name": "ui",\r\n\t"scripts": {\r\n\t\t"build": "vite build",\r\n\t\t"codegen": "codegen"\r\n\t}\r\n}\r\n',
    );
    expect((await codegen([], folder)).stdout).toContain("Generated 1 package in out");

    writeFiles(folder, { "daml-codegen.yaml": "# mine\n" });
    expect([(await codegen(["init"], folder)).stdout, read(folder, "daml-codegen.yaml")]).toEqual([
      expect.stringContaining("Already"),
      "# mine\n",
    ]);
  });

  test("asks which of several projects is meant", async () => {
    const folder = join(
      scratch({ ...model, ...project("repo/other", damlYaml("other"), {}), "repo/ui/index.html": "" }),
      "repo/ui",
    );
    expect(await codegen(["init"], folder)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("../daml model, ../other"),
    });
    await codegen(["init", "../other"], folder);
    expect(read(folder, "daml-codegen.yaml")).toContain('- "../other"');
  });
});
