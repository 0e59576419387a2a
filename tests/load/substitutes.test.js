// Which package is used for an entry whose path leads nowhere, and what is said about it.
import { upgradeCheck } from "../../dist/index.js";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project, scratch } from "../support/files.js";
import { errorsOf } from "../support/generated.js";
import { depending, loadFrom, record, template } from "./loading.js";

const compiled = (more) =>
  dalf({ name: "units", modules: { Units: { types: { Span: { record: { x: "Int" } } } } }, ...more });
const source = (folder, name = "units", version = "1.0.0") =>
  project(folder, damlYaml(name, version), { Units: record("Span") });
const app = (...entries) => depending("app", entries, { Main: `import Units\n${template("Rope", "Span")}` });
const inApp = { input: ["app"] };
const textOf = async (running) => (await errorsOf(running)).map(({ message, hint }) => `${message}\n${hint}`).join();

test.each([
  "oci://registry.example:5000/dars/units:1.0.0",
  `oci://registry.example/units:1.0.0@sha256:${"0".repeat(64)}`,
  "oci://registry.example/units:latest",
  "@shared/units:1.0.0",
  "git:example.com/acme/tools#main?path=dars/units-1.0.0.dar",
  "git:example.com/acme/tools?release=v7&asset=units-1.0.0.dar",
  "units:1.0.0",
  "../dist/Units_v1.0.0.dar",
  "../dist/units-current.dar",
])("%s is served by the input of that name", async (entry) => {
  const { keys, warnings } = await loadFrom({ ...app(entry), ...source("lib") });
  expect(keys).toEqual(["app-1.0.0", "units-1.0.0"]);
  expect(warnings).toMatchObject([{ line: 5, message: `units-1.0.0 (lib) is used in place of ${entry}` }]);
});

test.each([
  ["under another file name", "gone/units-1.0.0.dar", "app/vendor/download.dar"],
  ["in a dot folder", "gone/units-1.0.0.dar", "app/.lib/sub/units-1.0.0.dar"],
  ["for a name with no version", "gone/units.dar", "app/dars/units-1.0.0.DAR"],
  ["by its file name alone", "gone/nightly.dar", "app/dars/nightly.dar"],
])("a DAR below the input is found %s", async (_how, entry, path) => {
  const library = compiled();
  const files = { ...app(entry), [path]: dar(library), "app/z/copy.dar": dar(library), "app/junk.dar": "not a zip" };
  const { packageOf, said } = await loadFrom(files, inApp);
  expect(packageOf("units-1.0.0").id).toBe(library.id);
  expect(said).toContain(`is used in place of ${entry}`);
});

test("a package that is packed in a DAR is taken without the rest of that DAR", async () => {
  const library = compiled();
  const bundle = dalf({ name: "bundle", modules: { B: { types: { T: { record: {} } } } } });
  const { keys, said } = await loadFrom({ ...app("units-1.0.0.dar"), "app/old.dar": dar(bundle, [library]) }, inApp);
  expect(keys).toEqual(["app-1.0.0", "units-1.0.0"]);
  expect(said).toContain("units-1.0.0 (inside app/old.dar) is used");
});

test("the right version wins over the source at the entry's path", async () => {
  const files = {
    ...app("../lib/.daml/dist/units-1.0.0.dar"),
    ...source("lib", "units", "2.0.0"),
    "app/releases/first.dar": dar(compiled()),
  };
  expect((await loadFrom(files, inApp)).keys).toEqual(["app-1.0.0", "units-1.0.0"]);
});

test("main-package-id picks among builds", async () => {
  const [first, second] = [compiled(), compiled({ salt: "again" })];
  const builds = { "app/a.dar": dar(first), "app/b.dar": dar(second) };
  const value = "oci://registry.example/units:1.0.0";
  const { packageOf } = await loadFrom({ ...app({ value, "main-package-id": second.id }), ...builds }, inApp);
  expect(packageOf("units-1.0.0").id).toBe(second.id);
  expect(await textOf(loadFrom({ ...app(value), ...builds }, inApp))).toMatch(/any of .*a\.dar.*b\.dar/);
});

test("several that could be meant are an error that lists them", async () => {
  const files = { ...app("units.dar"), ...source("v1"), ...source("v2", "units", "2.0.0") };
  expect(await textOf(loadFrom(files))).toContain("it could be any of units-1.0.0 (v1), units-2.0.0 (v2)");
});

test.each([
  ["two DARs of its file name", { "a/units.dar": dar(compiled()), "b/units.dar": dar(compiled({ version: "2.0.0" })) }],
  ["a project and a DAR", { ...source("a"), "b/units-2.0.0.dar": dar(compiled({ version: "2.0.0" })) }],
])("%s among the inputs are ambiguous too", async (_what, files) => {
  const running = loadFrom({ ...app("units.dar"), ...files }, { input: ["app", "a", "b"] });
  expect(await textOf(running)).toMatch(/it could be any of units-1\.0\.0 \(a.*units-2\.0\.0 \(b/);
});

test.each(["units-2.0.0.dar", "oci://registry.example/units:2.0.0"])(
  "another version does not serve %s",
  async (entry) => {
    const running = loadFrom({ ...app(entry), ...source("lib") }, { input: ["app", "lib"] });
    expect(await textOf(running)).toContain("Did not use units-1.0.0 (lib), because the entry asks for version 2.0.0");
  },
);

describe("an entry whose name matches nothing", () => {
  test.each([
    ["a project", "measures-nightly.dar", source("lib"), []],
    ["a DAR", "measures-nightly.dar", { "lib.dar": dar(compiled()) }, []],
    ["a project that the user names, whatever the entry's version", "measures-9.1.dar", source("lib"), ["app", "lib"]],
  ])("is served by the one package with the imported modules: %s", async (_kind, entry, files, input) => {
    const { keys, said } = await loadFrom({ ...app(entry), ...files }, { input });
    expect(keys).toEqual(["app-1.0.0", "units-1.0.0"]);
    expect(said).toContain(`is used in place of ${entry}, because no other package has Units`);
  });

  test("is served by a package of a like name, even while other modules are missing", async () => {
    const modules = { Main: `import Units\nimport Gone ()\n${template("Rope", "Span")}` };
    const files = {
      ...depending("app", ["gone.dar", "acme-units.dar"], modules),
      ...source("lib", "acme-metric-units"),
    };
    expect((await loadFrom(files)).said).toMatch(/cannot find gone\.dar;/);
  });

  test("is not served by a package that a search happens on, if it claims a version", async () => {
    expect(await textOf(loadFrom({ ...app("measures-9.1.dar"), ...source("mock") }))).toMatch(
      /units-1\.0\.0 \(mock\) has Units\.\nTo use one of these/,
    );
  });

  test.each([
    ["units-v1.dar", "units-v2"],
    ["units-v2.dar", "units"],
    ["units-old.dar", "units"],
    ["units-1.0.0.dar", "units-mock"],
    ["measures.dar", "stub-units"],
  ])("as %s, is not served by its variant %s unless the user names that", async (entry, name) => {
    const files = { ...app(entry), ...source("lib", name) };
    expect(await textOf(loadFrom(files))).toContain(`${name}-1.0.0 (lib) has Units.`);
    expect((await loadFrom(files, { input: ["app", "lib"] })).said).toContain(`is used in place of ${entry}`);
  });

  test("is not served where two packages have the module", async () => {
    const files = { ...app("nightly.dar"), ...source("a", "inches"), ...source("b", "metres") };
    expect(await textOf(loadFrom(files))).toMatch(/inches-1\.0\.0 \(a\) has Units[^]*metres-1\.0\.0 \(b\) has Units/);
  });
});

describe("an entry with a main-package-id", () => {
  const [right, other] = [compiled(), compiled({ salt: "again" })];
  const pinned = (value) => app({ value, "main-package-id": right.id });
  const bothIds = `its id is ${other.id}, and the entry asks for ${right.id}`;
  const inLib = "../lib/.daml/dist/units-1.0.0.dar";

  test.each([
    ["at its path", "units-1.0.0.dar", { "app/units-1.0.0.dar": dar(other) }, ["app"]],
    ["among the inputs", "gone/units-1.0.0.dar", { "units-1.0.0.dar": dar(other) }, ["app", "units-1.0.0.dar"]],
    ["that a search finds", "gone/units-1.0.0.dar", { "app/dars/a.dar": dar(other) }, ["app"]],
    ["that a project built", inLib, { ...source("lib"), [inLib.slice(3)]: dar(other) }, ["app", "lib"]],
  ])("refuses a DAR with another id %s, and shows both", async (_where, value, files, input) => {
    expect(await textOf(loadFrom({ ...pinned(value), ...files }, { input }))).toContain(bothIds);
  });

  test("takes the DAR with that id at its path without a word", async () => {
    const { packageOf, warnings } = await loadFrom({ ...pinned("any.dar"), "app/any.dar": dar(right) }, inApp);
    expect([packageOf("units-1.0.0").id, warnings]).toEqual([right.id, []]);
  });

  test("prefers a DAR with that id to source", async () => {
    const files = { ...pinned(inLib), ...source("lib"), "app/dars/a.dar": dar(right) };
    expect((await loadFrom(files, inApp)).packageOf("units-1.0.0").id).toBe(right.id);
  });

  test("warns of source whose id is not known, and compares one that is", async () => {
    const withId = (id) =>
      loadFrom({ ...pinned(inLib), ...source("lib") }, { ...inApp, packageId: id && { "units-1.0.0": id } });
    expect((await withId()).said).toContain(`its id is not known, and the entry asks for ${right.id}`);
    expect((await withId(right.id)).warnings).toEqual([]);
    expect(await textOf(withId(other.id))).toContain(bothIds);
  });
});

describe("a path into the .daml/dist of a project that would never build that file", () => {
  const cases = [
    ["units-1.0.0-rc1.dar", "units", "version 1.0.0"],
    ["units-v1.0.0.dar", "units", "version 1.0.0"],
    ["units.dar", "units-mock", "a package named units"],
    ["units.dar", "inches", "a package named units"],
  ];
  const filesFor = (file, name) => ({ ...app(`../lib/.daml/dist/${file}`), ...source("lib", name, "2.0.0") });

  test.each(cases)("%s gets the source of %s with a warning", async (file, name, asked) => {
    const message = `${name}-2.0.0 (lib) is used in place of ../lib/.daml/dist/${file}, although the entry asks for ${asked}`;
    expect((await loadFrom(filesFor(file, name), inApp)).warnings).toMatchObject([{ message }]);
  });

  test.each(cases)("%s gets a package that fits in preference to %s", async (file, name) => {
    const files = { ...filesFor(file, name), "app/dars/a.dar": dar(compiled()) };
    expect((await loadFrom(files, inApp)).keys).toEqual(["app-1.0.0", "units-1.0.0"]);
  });

  test("gets a note where the name fits and there is no version", async () => {
    const { warnings, notes } = await loadFrom(filesFor("units-current.dar", "units"), inApp);
    expect([warnings, notes]).toEqual([[], ["Used lib for units-current.dar."]]);
  });
});

test("an input with the entry's file name but another version inside is named in a warning", async () => {
  const files = { ...app("gone/units-1.0.0.dar"), "units-1.0.0.dar": dar(compiled({ version: "2.0.0" })) };
  const { warnings } = await loadFrom(files, { input: ["app", "units-1.0.0.dar"] });
  expect(warnings).toMatchObject([{ code: "VERSION_MISMATCH", message: expect.stringContaining("units-2.0.0") }]);
});

describe("two projects that build to one path", () => {
  const building = (folder, version) =>
    project(folder, damlYaml("units", version, "build-options: [--output=../dist/units.dar]"), {
      Units: record("Span"),
    });
  const files = { ...app("../dist/units.dar"), ...building("a", "1.0.0"), ...building("b", "2.0.0") };

  test.each([
    ["as inputs", {}, []],
    ["in a multi-package.yaml", { "multi-package.yaml": "packages: [app, a, b]" }, ["app"]],
  ])("%s are both listed, and neither is taken", async (_where, more, input) => {
    expect(await textOf(loadFrom({ ...files, ...more }, { input }))).toContain(
      "any of units-1.0.0 (a), units-2.0.0 (b)",
    );
  });

  test("are told apart by naming one as an input", async () => {
    expect((await loadFrom(files, { input: ["app", "a"] })).keys).toEqual(["app-1.0.0", "units-1.0.0"]);
  });
});

describe("an `upgrades` key", () => {
  const check = (file, files) => {
    const newer = project("new", damlYaml("units", "3.0.0", `upgrades: ${file}`), { Units: record("Span") });
    return upgradeCheck({ cwd: scratch({ ...newer, ...files }), new: "new" });
  };

  test("names source of another version in a warning", async () => {
    const { warnings } = await check("../old/.daml/dist/units-v1.0.0.dar", source("old", "units", "2.0.0"));
    expect(warnings).toMatchObject([
      { code: "VERSION_MISMATCH", message: expect.stringContaining("units-2.0.0 is used") },
    ]);
  });

  test("takes neither of two projects that build its path", async () => {
    const building = (folder, version) =>
      project(folder, damlYaml("units", version, "build-options: [--output=../old.dar]"), { Units: record("Span") });
    const files = {
      ...building("a", "1.0.0"),
      ...building("b", "2.0.0"),
      "multi-package.yaml": "packages: [new, a, b]",
    };
    expect(await textOf(check("../old.dar", files))).toContain("several projects build ../old.dar");
  });
});
