// In a fresh clone, a module may be a link into a submodule that is not checked out.
import { join } from "node:path";
import { damlYaml, link, project, scratch } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { loadIn, template } from "./loading.js";

function withBrokenLink(main) {
  const folder = scratch(project(".", damlYaml("orchard"), { Main: main }));
  link("vendor/units/Units.daml", join(folder, "Units.daml"));
  return folder;
}

describe.each([
  ["that is imported", `import Units\n${template("Tree")}${template("Crop", "Weight")}`],
  ["that nothing imports", template("Tree")],
])("a module %s, whose link leads nowhere,", (_how, main) => {
  const message = expect.stringContaining("cannot find Units.daml (a broken link)");

  test("is one error that names the link and the flag", async () => {
    expect(await errorsOf(loadIn(withBrokenLink(main)))).toMatchObject([
      { code: "MISSING_DEPENDENCY", message, hint: expect.stringContaining("--allow-missing") },
    ]);
  });

  test("is left out with a warning under --allow-missing", async () => {
    const { packageOf, warnings, said } = await loadIn(withBrokenLink(main), { allowMissing: true });
    expect(packageOf("orchard-1.0.0").modules[0].templates.map(({ name }) => name)).toEqual(["Tree"]);
    expect([warnings, said]).toMatchObject([[{ message }], expect.stringContaining("all that Units.daml declares")]);
  });
});
