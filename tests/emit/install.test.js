// The generator and its output, installed as users install them.
// `npm run test:apps` installs the single layout with each package manager, so only the other layouts are tried here.
import { join } from "node:path";
import { generateJs } from "../../dist/index.js";
import { repository, scratch, writeFiles } from "../support/files.js";
import { generateIn } from "../support/generated.js";
import { install, managers } from "../support/installers.js";
import { run, runScript } from "../support/processes.js";

const sample = join(repository, "sample-projects/tickets");
const seatId = "#tickets-venue:Tickets.Venue:Seat";

async function installAndRun(manager, folder, dependencies, script) {
  writeFiles(folder, { "package.json": JSON.stringify({ name: "app", private: true, type: "module", dependencies }) });
  expect(await install(manager, folder)).toMatchObject({ code: 0 });
  return runScript(folder, "main.js", script);
}

describe.each(managers)("with %s", (manager) => {
  test("the packages layout installs and imports", async () => {
    const { folder } = await generateIn(scratch(), { input: [sample], layout: "packages" });
    const script =
      'import { Tickets } from "@daml.js/venue";\nconsole.log(Tickets.Venue.Seat.templateId, Tickets.Venue.Seat.Archive.argument.decode({}));';
    expect(await installAndRun(manager, folder, { "@daml.js/venue": "file:out/tickets-venue-1.0.0" }, script)).toBe(
      `${seatId} {}`,
    );
  });

  test("the output of codegen js registers with the application's own @daml/types", async () => {
    // A bundle stands in for the registry's package, so that the test needs no network.
    const folder = scratch({ "types/package.json": '{ "name": "@daml/types", "version": "2.10.4" }' });
    const { build } = await import("esbuild");
    await build({
      entryPoints: ["@daml/types"],
      absWorkingDir: repository,
      bundle: true,
      format: "cjs",
      outfile: join(folder, "types/index.js"),
    });
    await generateJs({ cwd: folder, input: [sample], output: "daml.js" });
    const dependencies = { "@daml.js/venue": "file:daml.js/tickets-venue-1.0.0", "@daml/types": "file:types" };
    const script = `
      import damlTypes from "@daml/types";
      import { Seat } from "@daml.js/venue/lib/Tickets/Venue";
      console.log(damlTypes.lookupTemplate("${seatId}") === Seat);`;
    expect(await installAndRun(manager, folder, dependencies, script)).toBe("true");
  });
});

test("the packed generator installs, and runs as `npx codegen` and as a function", async () => {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  const { stdout } = await run("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], repository);
  expect(
    await run("npm", ["install", "--prefer-offline", "--no-audit", `./${stdout.trim().split("\n").at(-1)}`], folder),
  ).toMatchObject({ code: 0 });
  expect(await run("npx", ["--no", "--", "codegen", sample, "-o", "out"], folder)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Generated 3 packages"),
  });
  const script = `
    import { generate } from "daml-ts-codegen";
    import { daml } from "daml-ts-codegen/vite";
    console.log((await generate({ input: [${JSON.stringify(sample)}], check: true })).stale.length, daml().name);`;
  expect(await runScript(folder, "main.js", script)).toBe("0 daml-ts-codegen");
});
